"""The `planning` command. Commands import what they need when run, so `--help` answers at once."""

import atexit
import gc
import logging
import signal
import sys
import traceback
from types import FrameType

import typer

from planning import __version__
from planning.cli import plans, reports, setup, studies
from planning.cli.console import spell_in_any_encoding
from planning.errors import InputError, SettingsError, SourceError
from planning.reports.terminal import printable
from planning.text.urls import redact

WRONG_CALL, INPUT_REFUSED, FAILED = 2, 3, 1

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (
    setup.demo,
    setup.init,
    setup.check,
    plans.run,
    plans.backfill,
    plans.withdraw,
    plans.upgrade,
    reports.explain,
    reports.export,
    reports.report,
    studies.backtest,
    studies.study,
):
    app.command()(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(__version__)
        raise typer.Exit


@app.callback()
def _planning(
    version: bool = typer.Option(False, "--version", callback=_show_version, help="Show it."),
) -> None:
    """What to buy, and when to visit each customer's tank.

    Exit status: 0 done, 2 wrong call or settings, 3 input refused, 1 anything else.
    """


NEW_OBJECTS_PER_COLLECTION = 100_000
"""At Python's default of 700, importing and reading rows are held up by needless collections."""


def main(arguments: list[str] | None = None) -> None:
    """Run one command and exit. No message or traceback shows a password."""
    logger = logging.getLogger("planning")
    logger.handlers = [_Stderr()]
    logger.setLevel(logging.WARNING if sys.stderr.isatty() else logging.INFO)  # or else bars tell
    spell_in_any_encoding()
    gc.set_threshold(NEW_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)  # Leaving needs no last collection.
    signal.signal(signal.SIGTERM, _terminate)
    try:
        app(arguments, prog_name="planning")
    except SettingsError as error:
        _exit(WRONG_CALL, str(error))
    except SourceError as error:
        _exit(error.exit_status or INPUT_REFUSED, f"The source is unavailable. {error}")
    except InputError as error:
        _exit(INPUT_REFUSED, str(error))
    except OSError as error:
        _exit(FAILED, str(error))
    except Exception:
        _exit(FAILED, traceback.format_exc())


def _terminate(number: int, frame: FrameType | None) -> None:
    """Unwind, so that the run is recorded as failed."""
    raise SystemExit("Stopped by SIGTERM.")


def _exit(status: int, message: str) -> None:
    _say(f"Error: {message}")
    sys.exit(status)


def _say(message: str) -> None:
    print(*map(printable, redact(message).splitlines()), sep="\n", file=sys.stderr)


class _Stderr(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        _say("Warning: " * (record.levelno >= logging.WARNING) + self.format(record))

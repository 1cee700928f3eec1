"""Results go to stdout; progress goes to stderr, and only if that is a terminal."""

import codecs
import io
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from planning.progress import Progress, Step, silent

_PIPED_WIDTH = 160
_IN_ASCII = dict(zip("▁▂▃▄▅▆▇█−–—×’“”…", '_.:-=+*#---x\'"".', strict=True))


def spell_in_any_encoding() -> None:
    """Print the nearest ASCII, or `?`, for what the encoding of redirected output lacks."""

    def nearest(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        lacking = error.object[error.start : error.end]
        bare = (_IN_ASCII.get(sign, unicodedata.normalize("NFKD", sign)[0]) for sign in lacking)
        return "".join(bare).encode("ascii", "replace").decode(), error.end

    codecs.register_error("nearest_ascii", nearest)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="nearest_ascii")


def show(*renderables: object) -> None:
    """Print without markup, so that the source's text stays text."""
    from rich.console import Console

    width = None if sys.stdout.isatty() else _PIPED_WIDTH
    console = Console(markup=False, highlight=False, emoji=False, width=width)
    for renderable in renderables:
        console.print(renderable, soft_wrap=isinstance(renderable, str))


@contextmanager
def progress_bars() -> Iterator[Progress]:
    """A bar for each loop under way."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich import progress as rich
    from rich.console import Console

    columns = (
        rich.SpinnerColumn(),
        rich.TextColumn("{task.description}", markup=False),
        rich.BarColumn(),
        rich.MofNCompleteColumn(),
        rich.TimeElapsedColumn(),
    )
    with rich.Progress(*columns, console=Console(stderr=True), transient=True) as bars:

        def track(steps: Sequence[Step], label: str) -> Iterable[Step]:
            bar = bars.add_task(label, total=len(steps))
            for step in steps:
                yield step
                bars.advance(bar)

        yield track

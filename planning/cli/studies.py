"""The commands that test the methods on the user's own history."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from planning.cli import options
from planning.cli.console import progress_bars, show

if TYPE_CHECKING:
    from planning.studies.finding import Finding

_NAMES = "metrics, selection, policies, fitting, usage, visit-dates, borrowing or sensors."


def backtest(
    first: options.First,
    last: options.Last,
    out: options.OutFolder,
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Replay the plans against what happened."""
    settings = options.settings_from(config, source, warehouse)
    from planning.job import evidence

    with progress_bars() as progress:
        finding = evidence.backtest(settings, first, last, out, progress)
    _show_answer(finding, out)


def study(
    name: Annotated[str, typer.Argument(help=_NAMES)],
    out: options.OutFolder,
    as_of: options.AsOf = None,
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Repeat a paper's experiment on your data."""
    settings = options.settings_from(config, source, warehouse)
    from planning.job import evidence

    with progress_bars() as progress:
        finding = evidence.study(name, settings, options.morning(as_of, settings), out, progress)
    _show_answer(finding, out)


def _show_answer(finding: "Finding", out: Path) -> None:
    from planning.reports.terminal import printable
    from planning.studies.page import PAGE

    setting = [f"Setting to change: {finding.setting}"] if finding.setting else []
    answer = map(printable, finding.answer.split("\n"))
    show(finding.question, "", *answer, *setting, "", f"Wrote {out / PAGE}")

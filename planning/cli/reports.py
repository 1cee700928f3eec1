"""The commands that read the current plan."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from planning.cli import options
from planning.cli.console import show

if TYPE_CHECKING:
    from planning.warehouse import Warehouse


def explain(
    subject: Annotated[str, typer.Argument(metavar="ID", help="An item or a site.")],
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Show how one item's or site's figures came about."""
    from planning.reports.explain import explain as account

    show(account(_warehouse(config, source, warehouse), subject))


def export(
    out: Annotated[Path, typer.Option(metavar="FILE", dir_okay=False, help="An .xlsx or .csv.")],
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Write the buyers' workbook, or CSV files."""
    from planning.reports.workbook import export as write

    show(*(f"Wrote {path}" for path in write(_warehouse(config, source, warehouse), out)))


def report(
    out: Annotated[Path, typer.Option(metavar="FILE", dir_okay=False, help="An .html file.")],
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Write the plan as one page that works offline."""
    from planning.reports.page import write_report

    write_report(_warehouse(config, source, warehouse), out)
    show(f"Wrote {out}")


def _warehouse(config: Path | None, source: str | None, url: str | None) -> "Warehouse":
    from planning.warehouse import Warehouse

    return Warehouse(options.settings_from(config, source, url).warehouse)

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
    out: Annotated[
        Path, typer.Option(metavar="FILE", dir_okay=False, help="An .xlsx, .csv or .geojson.")
    ],
    erp: Annotated[
        str | None,
        typer.Option("--for", metavar="ERP", help="Write draft orders for odoo or erpnext."),
    ] = None,
    with_review: Annotated[
        bool, typer.Option("--with-review", help="With --for: also the lines marked for review.")
    ] = False,
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Write the workbook, CSV files, routes as GeoJSON, or draft orders for an ERP to import."""
    from planning.reports.drafts import export_drafts, transfers_path
    from planning.reports.workbook import export as write
    from planning.text.phrases import counted

    plans = _warehouse(config, source, warehouse)
    if erp is None:
        show(*(f"Wrote {path}" for path in write(plans, out)))
        return
    drafts = export_drafts(plans, erp.lower(), out, with_review)
    show(f"Wrote {out}: {counted(drafts.orders, 'order')} with {counted(drafts.lines, 'line')}.")
    if drafts.transfers:
        moves = counted(drafts.transfers, "transfer"), counted(drafts.transfer_lines, "line")
        show(f"Wrote {transfers_path(out)}: {' with '.join(moves)}.")
    if drafts.for_review:
        left_out = counted(drafts.for_review, "line")
        show(f"Left out {left_out} marked for review; --with-review includes them.")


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

"""The commands that get a new user started."""

from pathlib import Path
from typing import Annotated

import typer

from planning.cli import options
from planning.cli.console import progress_bars, show
from planning.cli.plans import run_and_summarise
from planning.errors import SettingsError
from planning.text.urls import sqlite_url

_DEMO_HEADING = "# A synthetic company, made by `planning demo`.\n"
_DEMO_SETTINGS = """\
source = "sqlite:///erp.db"
warehouse = "sqlite:///planning.db"
currency = "CAD"

[purchasing]
service_measure = "line_fill_rate"
service_scope = "portfolio"

[tanks]
country = "CA-ON"
"""


def demo(
    items: Annotated[int, typer.Option(min=0, metavar="N", help="Items to make.")] = 2000,
    sites: Annotated[int, typer.Option(min=0, metavar="N", help="Tanks to make.")] = 300,
    out: options.OutFolder = Path("demo"),
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Make a synthetic company, and plan today for it."""
    config, erp = out / "planning.toml", out / "erp.db"
    if not items and not sites:
        raise SettingsError("A demo needs some --items or some --sites.")
    ours = config.exists() and config.read_bytes().startswith(_DEMO_HEADING.strip().encode())
    if not ours and (config.exists() or erp.exists()):
        raise SettingsError(f"{out} holds files that are not a demo's: choose another --out.")

    from planning.demo import write_demo
    from planning.reports.page import write_report
    from planning.reports.workbook import export
    from planning.warehouse import Warehouse

    out.mkdir(parents=True, exist_ok=True)
    if not ours:
        config.write_text(_DEMO_HEADING + _DEMO_SETTINGS)
    # Named outright, so that no PLANNING_* variable sends synthetic rows to a real warehouse.
    warehouse = warehouse or sqlite_url(out.resolve() / "planning.db")
    settings = options.settings_from(config, sqlite_url(erp.resolve()), warehouse)
    today = options.morning(None, settings)
    with progress_bars() as progress:
        write_demo(erp, items, sites, as_of=today, progress=progress)
    run_and_summarise(settings, today, force=True)  # An earlier demo may have been larger.
    write_report(Warehouse(warehouse), out / "report.html")
    export(Warehouse(warehouse), out / "plan.xlsx")
    show(
        f"Open {out / 'report.html'} or {out / 'plan.xlsx'}. Other commands take --config {config}"
    )


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", file_okay=False)] = Path(),
    erp: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Start from: odoo, erpnext, tryton or adventureworks."),
    ] = None,
) -> None:
    """Write a commented planning.toml, and the queries, suites and DAGs, to edit."""
    from planning.cli.scaffold import scaffold
    from planning.text.phrases import counted

    written, kept = scaffold(folder, erp)
    show(f"Wrote {counted(len(written), 'file')} in {folder.resolve()}.")
    if kept:
        show(f"Left {counted(len(kept), 'file')} alone, because they were there.")
    step = "Set source in planning.toml" if erp else "Put your tables in exports/, or set source"
    show(f"{step}, and then run `planning check` there.")


def check(
    as_of: options.AsOf = None,
    docs: Annotated[
        Path | None,
        typer.Option(metavar="DIR", file_okay=False, help="Write Great Expectations' data docs."),
    ] = None,
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Extract and validate, and say what is wrong with the data or the warehouse."""
    settings = options.settings_from(config, source, warehouse)
    from planning.cli.account import findings, understanding
    from planning.job import checkup
    from planning.sources.account import Account

    account, day = Account(logged=False), options.morning(as_of, settings)
    try:
        with progress_bars() as progress:
            result = checkup.check(settings, day, account, docs, progress)
    finally:
        show(*understanding(account))
    show(*findings(result))
    if docs:
        show(f"Wrote {docs / 'index.html'}")
    checkup.check_destinations(settings)

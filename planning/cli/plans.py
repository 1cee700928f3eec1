"""The commands that change the warehouse."""

from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from planning.cli import options
from planning.cli.console import progress_bars, show
from planning.errors import InputError, SettingsError, SourceError

if TYPE_CHECKING:
    from planning.settings import Settings


def run(
    as_of: options.AsOf = None,
    shards: options.Shards = None,
    force: options.Force = False,
    source_down_status: Annotated[
        int | None,
        typer.Option(min=1, max=125, metavar="N", help="Exit N, not 3, if the source is down."),
    ] = None,
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """The nightly job: extract, validate, clean, forecast, decide, publish."""
    settings = options.settings_from(config, source, warehouse, shards)
    try:
        run_and_summarise(settings, options.morning(as_of, settings), force)
    except SourceError as error:
        error.exit_status = source_down_status
        raise


def run_and_summarise(settings: "Settings", as_of: date, force: bool) -> None:
    from planning.job import nightly
    from planning.reports.summary import summary
    from planning.text.urls import redact_url
    from planning.warehouse import Warehouse

    with progress_bars() as progress:
        is_current = nightly.run(settings, as_of, force=force, progress=progress)
    published = f"Published {as_of} to {redact_url(settings.warehouse)}"
    if is_current:
        show(summary(Warehouse(settings.warehouse)), "", published)
    else:
        show(f"{published}. A later plan stays current.")


def backfill(
    first: options.First,
    last: options.Last,
    every: Annotated[int, typer.Option(min=1, metavar="DAYS", help="Days between dates.")] = 1,
    replace: Annotated[bool, typer.Option("--replace", help="Redo published dates too.")] = False,
    shards: options.Shards = None,
    force: options.Force = False,
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Plan past dates, each as it was known then. Run it again to resume."""
    settings = options.settings_from(config, source, warehouse, shards)
    from planning.job.backfill import backfill as plan_dates
    from planning.text.phrases import counted

    with progress_bars() as progress:
        done = plan_dates(
            settings, first, last, every, replace=replace, force=force, progress=progress
        )
    show(f"Published {counted(len(done.published), 'date')}.")
    if done.left_alone:
        show(f"Left {counted(len(done.left_alone), 'date')} as published; --replace redoes them.")
    if done.refused:
        causes = [f"{day}: {cause}" for day, cause in done.refused.items()]
        raise InputError("\n".join([f"Refused {counted(len(causes), 'date')}.", *causes]))


def withdraw(
    as_of: options.Published,
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Delete one date's plan. The latest other date is then the current plan."""
    from planning.text.urls import redact_url
    from planning.warehouse import Warehouse

    plans = Warehouse(url := options.settings_from(config, source, warehouse).warehouse)
    if not plans.published_dates():
        raise SettingsError(f"The warehouse {redact_url(url)} has no plan to withdraw.")
    plans.migrate()
    is_trimmed = plans.withdraw(as_of)
    left = plans.published_dates()
    show(
        f"Withdrew {as_of}. "
        + (f"The current plan is for {left[-1]}." if left else "None is left.")
        + is_trimmed * " Its detail has expired: plan that date again to get it back."
    )


def upgrade(
    config: options.Config = None,
    source: options.Source = None,
    warehouse: options.WarehouseUrl = None,
) -> None:
    """Create or upgrade the warehouse's tables and views, as the next run would."""
    from planning.text.urls import redact_url
    from planning.warehouse import Warehouse

    plans = Warehouse(url := options.settings_from(config, source, warehouse).warehouse)
    plans.migrate()
    yours = (f"The view {name} is yours, and is left alone." for name in plans.users_views())
    show(f"The warehouse {redact_url(url)} is up to date.", *yours)

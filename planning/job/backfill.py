"""Plan past dates, each as it was known then, from one extract."""

import logging
import secrets
from dataclasses import dataclass, field
from datetime import date, timedelta

from planning.errors import InputError, SettingsError
from planning.job import intake, nightly
from planning.job.snapshot import Snapshot, new_folder
from planning.limits import MAX_HISTORY_YEARS
from planning.pipeline import check_names
from planning.progress import Progress, silent
from planning.settings import Settings
from planning.sources.known import business_date
from planning.warehouse import Warehouse

logger = logging.getLogger(__name__)


@dataclass
class Backfill:
    """What became of each date."""

    published: list[date] = field(default_factory=list)
    left_alone: list[date] = field(default_factory=list)
    refused: dict[date, str] = field(default_factory=dict)


def backfill(
    settings: Settings,
    first: date,
    last: date,
    every: int = 1,
    *,
    replace: bool = False,
    force: bool = False,
    progress: Progress = silent,
) -> Backfill:
    """Each date is published on its own, so the same call resumes an interrupted one.

    A date whose input is refused, as when the source has no stock history for it, does not stop
    the others.
    """
    check_names(settings)
    check_span(first, last, settings)
    dates = [first + timedelta(days) for days in range(0, (last - first).days + 1, every)]
    done = set() if replace else set(Warehouse(settings.warehouse).published_dates())
    outcome = Backfill(left_alone=[day for day in dates if day in done])
    if not (wanted := [day for day in dates if day not in done]):
        return outcome

    extract = Snapshot(
        settings.snapshots, new_folder(wanted[-1], f"backfill{secrets.token_hex(4)}")
    )
    source = intake.from_source(settings, wanted[-1])
    intake.write_known(source, extract, wanted[-1], settings.timezone)
    for day in progress(wanted, "Backfilling"):
        try:
            nightly.run(settings, day, force=force, extracted=extract)
        except SettingsError:
            raise
        except InputError as error:
            outcome.refused[day] = str(error)
        else:
            outcome.published.append(day)
            logger.info("Published %s", day)
    return outcome


def check_span(first: date, last: date, settings: Settings) -> None:
    """Refuse a span of dates that runs backwards or is not history."""
    today = business_date(settings.timezone)
    if first > last:
        raise SettingsError(f"--from {first} is after --to {last}.")
    if last > today:
        raise SettingsError(f"--to {last} is in the future.")
    if (last - first).days > MAX_HISTORY_YEARS * 366:
        raise SettingsError(f"--from {first} is over {MAX_HISTORY_YEARS} years before --to {last}.")

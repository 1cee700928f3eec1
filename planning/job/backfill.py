"""Plan past dates, each as it was known then, from one extract."""

import logging
import secrets
from collections import deque
from collections.abc import Generator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import partial

from planning.errors import InputError, SettingsError
from planning.job import ingestion, nightly, stages
from planning.job.night import Night
from planning.job.snapshot import Snapshot, new_folder
from planning.job.workers import Task, cores, workers
from planning.pipeline import check_names
from planning.progress import Progress, silent
from planning.settings import Settings
from planning.sources.known import business_date
from planning.tables.limits import MAX_HISTORY_YEARS
from planning.warehouse import Warehouse

logger = logging.getLogger(__name__)

MOST_WORKERS, DATES_PER_WORKER = 8, 4
"""A worker takes seconds to start, which fewer dates would not repay."""
ROWS_AT_ONCE = 20_000_000
"""The input rows that all workers together may hold: a large company is planned date by date."""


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
    source = ingestion.from_source(settings, wanted[-1])
    ingestion.write_known(source, extract, wanted[-1], settings)
    with closing(_nights(settings, wanted, extract)) as nights:
        for day, (night, prepared) in zip(progress(wanted, "Backfilling"), nights, strict=True):
            try:
                nightly.conclude(night, settings, prepared, force)
            except SettingsError:
                raise
            except InputError as error:
                outcome.refused[day] = str(error)
            else:
                outcome.published.append(day)
                logger.info("Published %s", day)
    return outcome


def _nights(
    settings: Settings, dates: list[date], extract: Snapshot
) -> Generator[tuple[Night, Task], None, None]:
    """Each date's night, in order, while workers prepare those that follow.

    A night keeps no snapshot of its own. Those begun and never reached are recorded as failed.
    """
    rows = sum(extract.noted("input/rows").values())
    size = min(cores(), MOST_WORKERS, len(dates) // DATES_PER_WORKER, ROWS_AT_ONCE // max(rows, 1))
    ahead, waiting = deque[tuple[Night, Task]](), deque(dates)
    begun: list[Night] = []
    try:
        with workers(size) as start:
            while waiting or ahead:
                while waiting and len(ahead) <= size * (size > 1):
                    begun.append(night := stages.begin(settings, waiting.popleft()))
                    task = partial(nightly.prepare, night, settings, extracted=extract)
                    ahead.append((night, start(task)))
                yield ahead.popleft()
                _discard(begun.pop(0), settings)
    finally:
        for night, _ in ahead:
            stages.fail(night, settings, "The backfill stopped before this date.")
        for night in begun:
            _discard(night, settings)


def _discard(night: Night, settings: Settings) -> None:
    with suppress(OSError):
        Snapshot(settings.snapshots, night.folder).remove()


def check_span(first: date, last: date, settings: Settings) -> None:
    """Refuse a span of dates that runs backwards or is not history."""
    today = business_date(settings.timezone)
    if first > last:
        raise SettingsError(f"--from {first} is after --to {last}.")
    if last > today:
        raise SettingsError(f"--to {last} is in the future.")
    if (last - first).days > MAX_HISTORY_YEARS * 366:
        raise SettingsError(f"--from {first} is over {MAX_HISTORY_YEARS} years before --to {last}.")

"""Run one night's stages on this machine."""

import logging
import time
from collections.abc import Callable
from contextlib import nullcontext, suppress
from datetime import date
from functools import partial

from planning.errors import SettingsError
from planning.job import stages
from planning.job.night import Night
from planning.job.snapshot import Snapshot
from planning.job.workers import cores, with_one_worker
from planning.pipeline import STAGES
from planning.progress import Progress, Result, in_turn, silent
from planning.settings import Settings

logger = logging.getLogger(__name__)

ROWS_FOR_A_WORKER = 1_000_000
"""Fewer input rows would not repay the seconds that a worker takes to start."""


def run(
    settings: Settings, as_of: date, *, force: bool = False, progress: Progress = silent
) -> bool:
    """Plan and publish one date, and return whether it is now the current plan."""
    night = stages.begin(settings, as_of, force)
    prepared = partial(prepare, night, settings, progress, may_share=cores() > 1)
    return conclude(night, settings, prepared, force, progress)


def conclude(
    night: Night,
    settings: Settings,
    prepared: Callable[[], None],
    force: bool,
    progress: Progress = silent,
) -> bool:
    """Wait until the night is `prepared`, then publish it or record why not."""
    try:
        prepared()
        current = _timed(progress, "Publishing", partial(stages.publish, night, settings, force))
    except BaseException as error:
        with suppress(OSError, SettingsError):  # First, because a full disk may be the cause.
            snapshot = Snapshot(settings.snapshots, night.folder)
            snapshot.remove("" if isinstance(error, OSError) else "work")
        stages.fail(night, settings, error)
        raise
    try:
        stages.tidy(night, settings)
    except OSError as error:
        stages.warn(night, settings, f"Old files or rows were left after publishing: {error}")
    return current


def prepare(
    night: Night,
    settings: Settings,
    progress: Progress = silent,
    extracted: Snapshot | None = None,
    may_share: bool = False,
) -> None:
    """Every stage before publishing. With `extracted`, the source is not read."""
    _timed(progress, "Extracting", partial(stages.extract, night, settings, extracted))
    run, snapshot = stages.pipeline_run(night, settings), Snapshot(settings.snapshots, night.folder)
    is_large = sum(snapshot.noted("input/rows").values()) >= ROWS_FOR_A_WORKER
    is_shared = may_share and is_large and snapshot.is_shared
    with with_one_worker() if is_shared else nullcontext(in_turn) as start:
        run.through(STAGES, progress, start)


def _timed(progress: Progress, label: str, task: Callable[[], Result]) -> Result:
    started = time.perf_counter()
    (result,) = [step() for step in progress([task], label)]
    logger.info("%s took %.1f s", label, time.perf_counter() - started)
    return result

"""Run one night's stages in this process."""

import logging
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from typing import TypeVar

from planning.job import stages
from planning.job.night import Night
from planning.job.snapshot import Snapshot
from planning.job.workers import cores
from planning.pipeline import STAGES
from planning.progress import Progress, silent
from planning.settings import Settings

logger = logging.getLogger(__name__)
Result = TypeVar("Result")

MOST_THREADS = 2
"""Shards in work at once. Each takes its own memory, and they share Python's lock."""


def run(
    settings: Settings, as_of: date, *, force: bool = False, progress: Progress = silent
) -> bool:
    """Plan and publish one date, and return whether it is now the current plan."""
    night = stages.begin(settings, as_of)
    prepared = partial(prepare, night, settings, progress, threads=min(cores(), MOST_THREADS))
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
        with suppress(OSError):  # First, because a full disk may be the cause.
            snapshot = Snapshot(settings.snapshots, night.folder)
            snapshot.remove("" if isinstance(error, OSError) else "work")
        stages.fail(night, settings, error)
        raise
    try:
        stages.tidy(night, settings)
    except OSError as error:
        logger.warning("The plan is published, but old files or rows were left: %s", error)
    return current


def prepare(
    night: Night,
    settings: Settings,
    progress: Progress = silent,
    extracted: Snapshot | None = None,
    threads: int = 1,
) -> None:
    """Every stage before publishing. With `extracted`, the source is not read."""
    _timed(progress, "Extracting", partial(stages.extract, night, settings, extracted))
    stages.pipeline_run(night, settings).through(STAGES, progress, threads)


def _timed(progress: Progress, label: str, task: Callable[[], Result]) -> Result:
    started = time.perf_counter()
    (result,) = [step() for step in progress([task], label)]
    logger.info("%s took %.1f s", label, time.perf_counter() - started)
    return result

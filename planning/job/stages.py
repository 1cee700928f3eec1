"""What a night adds around the pipeline's stages: begin and extract, then publish and tidy.

Each reads and writes the snapshot or the warehouse, and may be run again.
"""

import logging
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from typing import Any

import pyarrow as pa

from planning import pipeline
from planning.errors import InputError, SettingsError, SourceError
from planning.job import ingestion
from planning.job.night import Night
from planning.job.snapshot import Snapshot, new_folder, remove_expired
from planning.quality import guards
from planning.scorecard.stage import score
from planning.settings import Settings
from planning.sources.known import business_date
from planning.tables import OUTPUTS
from planning.tables.frames import arrow_schema
from planning.warehouse import Warehouse

logger = logging.getLogger(__name__)

_FAILURES = (
    (SourceError, "source_down"),
    (SettingsError, "settings"),
    (InputError, "input"),
    (Exception, "other"),
)
"""The values of `runs.failure`. Any other cause is a signal or a lost worker: `stopped`."""


def begin(settings: Settings, as_of: date, force: bool = False) -> Night:
    """Bring the warehouse up to date, record the attempt, and make room for its snapshot."""
    pipeline.check_names(settings)
    if not force:
        _refuse_future(as_of, settings)
    warehouse = Warehouse(settings.warehouse)
    troubles = _make_room(settings)  # First, because the warehouse may share a full disk.
    warehouse.migrate()
    run_id = warehouse.start_run(as_of, settings.as_json())
    night = Night(as_of, run_id, new_folder(as_of, run_id))
    warn(night, settings, *troubles)
    for name in warehouse.users_views():
        logger.warning("The view %s is yours, and is left alone. Drop it to get ours.", name)
    return night


def extract(night: Night, settings: Settings, earlier: Snapshot | None = None) -> None:
    """Snapshot what was known on the date: from the source, or from an extract for a later date."""
    tables = (
        ingestion.from_snapshot(earlier)
        if earlier
        else ingestion.from_source(settings, night.as_of)
    )
    ingestion.write_known(tables, _snapshot(night, settings), night.as_of, settings)


def pipeline_run(night: Night, settings: Settings) -> pipeline.Run:
    """The pipeline's stages over this night's snapshot."""
    return pipeline.Run(_snapshot(night, settings), night.as_of, settings)


def publish(night: Night, settings: Settings, force: bool = False) -> bool:
    """Pass the guards and publish in one transaction. Returns whether the plan is now current."""
    snapshot, warehouse = _snapshot(night, settings), Warehouse(settings.warehouse)
    run = pipeline_run(night, settings)
    figures = run.facts()
    recent = warehouse.recent_facts(night.as_of + timedelta(days=1), guards.RECENT_NIGHTS)
    warnings = guards.check(figures, recent, settings.guards, force)
    paths = {name: run.paths(name) for name in OUTPUTS}
    try:
        snapshot.write("work/scored", scored := score(run, warehouse))
        paths |= {name: [*paths[name], f"work/scored/{name}"] for name in scored}
    except Exception as error:
        warnings.append(f"There is no scorecard tonight: {error!r}.")
    for warning in warnings:
        logger.warning("%s", warning)

    counts = {name: sum(map(snapshot.rows, found)) for name, found in paths.items()}
    if figures.get("routing_failed"):
        warnings.append(
            "Routing failed, so there are no routes: the alert routing_failed says why."
        )
    summary = _SUMMARY.format(**counts)
    if to_review := figures.get("to_review"):
        summary += f" Purchase lines to review: {to_review:,.0f}."
    message = " ".join([summary, *warnings])
    tables = {name: _batches(snapshot, name, found) for name, found in paths.items()}
    is_current = warehouse.publish(night.run_id, night.as_of, tables, figures, message, warnings)
    if not is_current and (latest := warehouse.published_dates()[-1]) > _last_date(settings):
        advice = f"If that was a slip, run `planning withdraw --as-of {latest}`."
        logger.warning("The plan for the future date %s stays current. %s", latest, advice)
    return is_current


def tidy(night: Night, settings: Settings) -> None:
    """After publishing: delete what has outlived its retention, and the working files."""
    Warehouse(settings.warehouse).trim(settings.retention)
    _snapshot(night, settings).remove("work")


def warn(night: Night, settings: Settings, *warnings: str) -> None:
    """Log what needs attention, and keep it with the run for monitoring to see."""
    for warning in warnings:
        logger.warning("%s", warning)
    try:
        Warehouse(settings.warehouse).warn(night.run_id, warnings)
    except OSError as error:
        logger.warning("The warning could not be recorded: %s", error)


def fail(night: Night, settings: Settings, cause: object, message: str = "") -> None:
    """Record why the attempt failed. Trouble in doing so must not hide that cause."""
    failure = next((name for kind, name in _FAILURES if isinstance(cause, kind)), "stopped")
    try:
        warehouse = Warehouse(settings.warehouse)
        warehouse.fail_run(night.run_id, message or str(cause) or type(cause).__name__, failure)
    except (OSError, ValueError) as error:
        logger.warning("The failure could not be recorded: %s", error)


def run_named(name: str, night: Night, settings: Settings, **arguments: Any) -> Any:
    """Do one task of a DAG: a stage of the pipeline, or one of the steps around them."""
    if name == "pool":  # The DAG files that users keep have no task for the audit.
        pipeline_run(night, settings).audit()
    if name in {stage.name for stage in pipeline.STAGES}:
        return getattr(pipeline_run(night, settings), name)(**arguments)
    steps: dict[str, Callable[..., Any]] = {
        step.__name__: step for step in (extract, publish, tidy)
    }
    return steps[name](night, settings, **arguments)


_SUMMARY = (
    "{reorder_points:,} reorder points, {purchase_recommendations:,} purchase lines, "
    "{visit_recommendations:,} visit dates, {alerts:,} alerts, {data_issues:,} data issues."
)


def _last_date(settings: Settings) -> date:
    return business_date(settings.timezone) + timedelta(settings.guards.days_ahead)


def _refuse_future(as_of: date, settings: Settings) -> None:
    if as_of > _last_date(settings):
        raise SettingsError(
            f"The date {as_of} is in the future: today is {business_date(settings.timezone)} in "
            f"{settings.timezone}. Its plan would stay current until then. If that is meant, use "
            "--force, or the setting guards.days_ahead."
        )


def _make_room(settings: Settings) -> list[str]:
    try:
        return remove_expired(settings.snapshots, settings.retention.snapshot_days)
    except OSError as error:
        return [f"Expired snapshots could not be looked for: {error}"]


def _snapshot(night: Night, settings: Settings) -> Snapshot:
    return Snapshot(settings.snapshots, night.folder)


def _batches(snapshot: Snapshot, name: str, paths: list[str]) -> Iterator[pa.RecordBatch]:
    schema = arrow_schema(OUTPUTS[name].columns)
    return (batch.cast(schema) for path in paths for batch in snapshot.arrow_batches(path))

"""What a night adds around the pipeline's stages: begin and extract, then publish and tidy.

Each reads and writes the snapshot or the warehouse, and may be run again.
"""

import logging
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from typing import Any

import pyarrow as pa

from planning import pipeline
from planning.job import ingestion
from planning.job.night import Night
from planning.job.snapshot import Snapshot, new_folder, remove_expired
from planning.quality import guards
from planning.settings import Settings
from planning.tables import OUTPUTS
from planning.tables.frames import arrow_schema
from planning.warehouse import Warehouse

logger = logging.getLogger(__name__)


def begin(settings: Settings, as_of: date) -> Night:
    """Bring the warehouse up to date, and record the attempt."""
    pipeline.check_names(settings)
    remove_expired(settings.snapshots, settings.retention.snapshot_days)
    warehouse = Warehouse(settings.warehouse)
    warehouse.migrate()
    run_id = warehouse.start_run(as_of, settings.as_json())
    return Night(as_of, run_id, new_folder(as_of, run_id))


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
    for warning in warnings:
        logger.warning("%s", warning)

    paths = {name: run.paths(name) for name in OUTPUTS}
    counts = {name: sum(map(snapshot.rows, found)) for name, found in paths.items()}
    if to_review := figures.get("to_review"):
        warnings.insert(0, f"Purchase lines to review: {to_review:,.0f}.")
    message = " ".join([_SUMMARY.format(**counts), *warnings])
    tables = {name: _batches(snapshot, name, found) for name, found in paths.items()}
    return warehouse.publish(night.run_id, night.as_of, tables, figures, message)


def tidy(night: Night, settings: Settings) -> None:
    """After publishing: delete the working files, and what has outlived its retention."""
    _snapshot(night, settings).remove("work")
    Warehouse(settings.warehouse).trim(settings.retention.detail_days)


def fail(night: Night, settings: Settings, cause: object) -> None:
    """Record why the attempt failed. Trouble in doing so must not hide that cause."""
    try:
        Warehouse(settings.warehouse).fail_run(night.run_id, str(cause) or type(cause).__name__)
    except (OSError, ValueError) as error:
        logger.warning("The failure could not be recorded: %s", error)


def run_named(name: str, night: Night, settings: Settings, **arguments: Any) -> Any:
    """Do one task of a DAG: a stage of the pipeline, or one of the steps around them."""
    if name == "pool":  # The DAG files that users keep have no task for the audit.
        pipeline_run(night, settings).audit()
    if name in {stage.name for stage in pipeline.STAGES}:
        return getattr(pipeline_run(night, settings), name)(**arguments)
    steps: dict[str, Callable[..., Any]] = {
        step.__name__: step for step in (extract, publish, tidy, fail)
    }
    return steps[name](night, settings, **arguments)


_SUMMARY = (
    "{reorder_points:,} reorder points, {purchase_recommendations:,} purchase lines, "
    "{visit_recommendations:,} visit dates, {alerts:,} alerts, {data_issues:,} data issues."
)


def _snapshot(night: Night, settings: Settings) -> Snapshot:
    return Snapshot(settings.snapshots, night.folder)


def _batches(snapshot: Snapshot, name: str, paths: list[str]) -> Iterator[pa.RecordBatch]:
    schema = arrow_schema(OUTPUTS[name].columns)
    return (batch.cast(schema) for path in paths for batch in snapshot.arrow_batches(path))

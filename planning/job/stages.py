"""The stages of one night, in order. Each reads and writes the snapshot, and may be run again.

begin, extract, validate, clean (per shard), pool and plan_tanks, decide (per shard), settle,
publish, tidy
"""

import logging
from collections.abc import Iterator
from datetime import date, timedelta

import pyarrow as pa

from planning import pipeline
from planning.job import fitted, guards, ingestion
from planning.job.night import Night
from planning.job.snapshot import Snapshot, new_folder, remove_expired
from planning.purchasing import stage as purchasing
from planning.quality.cleaning import clean_common_tables, clean_item_tables
from planning.quality.log import IssueLog
from planning.quality.rows import by_item
from planning.settings import Settings
from planning.tables import OUTPUTS
from planning.tables.details import details
from planning.tables.frames import Frames, arrow_schema, conform
from planning.tables.inputs import CLEAN_ITEM_TABLES, COMMON_TABLES, ITEM_TABLES, TANK_ONLY_TABLES
from planning.tanks.stage import plan_visits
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
    ingestion.write_known(tables, _snapshot(night, settings), night.as_of, settings.timezone)


def validate(night: Night, settings: Settings) -> list[int]:
    """Validate every table, clean the common ones, and cut the rest into the shards returned."""
    snapshot, log = _snapshot(night, settings), IssueLog()
    shards, valid = ingestion.validate_into_shards(snapshot, night.as_of, settings, log)
    common = clean_common_tables(valid, night.as_of, settings, log)
    snapshot.write("work/clean/common", common)
    _contribute_cleaning(snapshot, "validate", common, log, night)
    snapshot.note("work/shards", list(range(shards)))
    return list(range(shards))


def clean(night: Night, settings: Settings, shard: int) -> None:
    snapshot, log = _snapshot(night, settings), IssueLog()
    tables = clean_item_tables(snapshot.read_all(f"work/valid/{shard}", ITEM_TABLES), log)
    snapshot.write(f"work/clean/{shard}", tables)
    _contribute_cleaning(snapshot, f"clean-{shard}", tables, log, night)


def pool(night: Night, settings: Settings) -> None:
    """Fit, once, all that is learned across items."""
    snapshot = _snapshot(night, settings)
    folders = [f"work/clean/{shard}" for shard in snapshot.noted("work/shards")]
    items = by_item(snapshot.read(f"{folder}/items") for folder in folders)
    if items.empty:
        _contribute(snapshot, "pool", {})
        return
    ids = pipeline.pool_sample(items)
    parts = [pipeline.of_items(snapshot.read_all(f, CLEAN_ITEM_TABLES), ids) for f in folders]
    sample = {name: by_item(part[name] for part in parts) for name in CLEAN_ITEM_TABLES}
    sample |= _common_for_buying(snapshot)
    pooled = purchasing.pool(sample, night.as_of, settings, len(ids) / len(items))
    snapshot.write("work", {"pool": fitted.to_frame(pooled)})
    _contribute(snapshot, "pool", purchasing.pool_records(pooled))


def plan_tanks(night: Night, settings: Settings) -> None:
    snapshot = _snapshot(night, settings)
    tables = snapshot.read_all("work/clean/common", COMMON_TABLES)
    _contribute(snapshot, "tanks", plan_visits(tables, night.as_of, settings))


def decide(night: Night, settings: Settings, shard: int) -> None:
    """Forecast one shard's items, and set their levels and needs."""
    snapshot = _snapshot(night, settings)
    tables = snapshot.read_all(f"work/clean/{shard}", CLEAN_ITEM_TABLES)
    decided = {}
    if len(tables["items"]):
        tables |= _common_for_buying(snapshot)
        pooled = fitted.from_frame(purchasing.Pool, snapshot.read("work/pool"))
        deliveries = snapshot.read("work/plan/tanks/deliveries")
        decided = purchasing.decide(tables, deliveries, pooled, night.as_of, settings)
    _contribute(snapshot, f"decide-{shard}", decided)


def settle(night: Night, settings: Settings) -> None:
    """Decide what spans items: supplier minimums, the budget and priorities."""
    snapshot = _snapshot(night, settings)
    shards = [f"decide-{shard}" for shard in snapshot.noted("work/shards")]
    settled, spend = {}, 0.0
    if paths := _paths(snapshot, shards, "lines"):
        lines = by_item(map(snapshot.read, paths))
        suppliers = snapshot.read("work/clean/common/suppliers")
        settled = purchasing.settle(lines, suppliers, night.as_of, settings)
        orders = settled["purchase_recommendations"].query("action == 'order'")
        spend = float(orders["value"].sum())
    _contribute(snapshot, "settle", settled, {"spend": spend})


def publish(night: Night, settings: Settings, force: bool = False) -> bool:
    """Pass the guards and publish in one transaction. Returns whether the plan is now current."""
    snapshot, warehouse = _snapshot(night, settings), Warehouse(settings.warehouse)
    per_shard = [f"{s}-{n}" for s in ("clean", "decide") for n in snapshot.noted("work/shards")]
    parts = ["validate", "tanks", "pool", *per_shard, "settle"]
    figures = facts(snapshot, parts)
    recent = warehouse.recent_facts(night.as_of + timedelta(days=1), guards.RECENT_NIGHTS)
    warnings = guards.check(figures, recent, settings.guards, force)
    for warning in warnings:
        logger.warning("%s", warning)

    paths = {name: _paths(snapshot, parts, name) for name in OUTPUTS}
    counts = {name: sum(map(snapshot.rows, found)) for name, found in paths.items()}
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


def facts(snapshot: Snapshot, parts: list[str]) -> guards.Facts:
    """The figures that the guards judge, as far as these parts of the plan have given them."""
    rows = {f"rows.{name}": count for name, count in snapshot.noted("input/rows").items()}
    return guards.combined([rows, *(snapshot.noted(f"work/plan/{p}")["facts"] for p in parts)])


_SUMMARY = (
    "{reorder_points:,} reorder points, {purchase_recommendations:,} purchase lines, "
    "{visit_recommendations:,} visit dates, {alerts:,} alerts, {data_issues:,} data issues."
)


def _snapshot(night: Night, settings: Settings) -> Snapshot:
    return Snapshot(settings.snapshots, night.folder)


def _common_for_buying(snapshot: Snapshot) -> Frames:
    names = [name for name in COMMON_TABLES if name not in TANK_ONLY_TABLES]
    return snapshot.read_all("work/clean/common", names)


def _contribute(
    snapshot: Snapshot, part: str, frames: Frames, facts: guards.Facts | None = None
) -> None:
    """Leave one stage's share of the plan."""
    declared = {name: conform(OUTPUTS[name], frames[name]) for name in frames.keys() & OUTPUTS}
    snapshot.write(f"work/plan/{part}", frames | declared)
    snapshot.note(f"work/plan/{part}", {"tables": list(frames), "facts": facts or {}})


def _contribute_cleaning(
    snapshot: Snapshot, part: str, tables: Frames, log: IssueLog, night: Night
) -> None:
    issues = log.frame()
    facts = guards.faulty_rows(issues) | guards.ages(tables, night.as_of)
    _contribute(snapshot, part, {"data_issues": issues, **details(tables)}, facts)


def _paths(snapshot: Snapshot, parts: list[str], name: str) -> list[str]:
    """The files in which these parts left rows of one table. A part that is not done raises."""
    folders = (f"work/plan/{part}" for part in parts)
    return [f"{folder}/{name}" for folder in folders if name in snapshot.noted(folder)["tables"]]


def _batches(snapshot: Snapshot, name: str, paths: list[str]) -> Iterator[pa.RecordBatch]:
    schema = arrow_schema(OUTPUTS[name].columns)
    return (batch.cast(schema) for path in paths for batch in snapshot.arrow_batches(path))

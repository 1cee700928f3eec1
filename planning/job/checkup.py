"""Extract, validate and clean without planning, and give an account of the data."""

import tempfile
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from planning.job import ingestion, stages
from planning.job.night import Night
from planning.job.snapshot import Snapshot
from planning.job.storage import Folder
from planning.job.unmatched import unmatched_ids
from planning.pipeline import CHECKING, check_names
from planning.progress import Progress, silent
from planning.quality import guards
from planning.quality.expectations import write_data_docs
from planning.quality.suites import load_suite
from planning.settings import Settings
from planning.sources.account import Account
from planning.tables import INPUTS
from planning.tables.frames import among
from planning.warehouse import Warehouse

_SHOULD_HAVE = {
    "item_suppliers": "items with demand have no offer, so they cannot be ordered",
    "stock": "items with demand have no stock count",
}


@dataclass(frozen=True)
class Checkup:
    """`rows` counts what was read of each table that is there. `issues` has a row per table, rule
    and action, with its `rows` and an `example`. `advice` is what else needs attention."""

    rows: dict[str, int]
    issues: pd.DataFrame
    advice: list[str]


def check(
    settings: Settings,
    as_of: date,
    account: Account,
    docs: Path | None = None,
    progress: Progress = silent,
) -> Checkup:
    """Touches neither the warehouse nor the snapshots. With `docs`, writes the data docs there.

    `account` learns how the source was understood, as far as that went, even if it is refused.
    """
    check_names(settings)
    with tempfile.TemporaryDirectory() as scratch:
        settings = settings.model_copy(update={"snapshots": scratch})
        night = Night(as_of, "check", "check")
        snapshot = Snapshot(scratch, night.folder)
        tables = ingestion.from_source(settings, as_of, account)
        ingestion.write_known(tables, snapshot, as_of, settings)
        account.unmatched += unmatched_ids(snapshot)
        if docs:  # before validation, which may refuse the data that the docs explain
            _write_docs(snapshot, settings, docs)
        run = stages.pipeline_run(night, settings)
        run.through(CHECKING, progress)

        issues = run.output("data_issues", CHECKING)
        found = guards.findings(run.facts(CHECKING), [], settings.guards)
        advice = [message + " This would stop a run." * stops for stops, message in found]
        advice += list(run.output("alerts", CHECKING)["message"])
        return Checkup(
            snapshot.noted("input/rows"), _by_rule(issues), advice + _gaps(snapshot, run.shards)
        )


def check_destinations(settings: Settings) -> None:
    """Raise what would keep a run from writing its results. Nothing is created."""
    Warehouse(settings.warehouse).check()
    for setting in ("snapshots", "reports"):
        Folder(getattr(settings, setting), setting).check()


def _write_docs(snapshot: Snapshot, settings: Settings, folder: Path) -> None:
    checks = {
        name: (
            snapshot.read(f"input/{name}", table.names),
            load_suite(table, settings.expectations, settings.timezone),
        )
        for name, table in INPUTS.items()
        if name in snapshot.noted("input/rows")
    }
    write_data_docs(checks, folder)


def _by_rule(issues: pd.DataFrame) -> pd.DataFrame:
    """Faults first, and then the ordinary business of cancellations and returns."""
    issues = issues.sort_values("row_key").assign(
        example=issues["row_key"] + ": " + issues["message"]
    )
    rules = issues.groupby(["table_name", "rule", "action"], as_index=False)
    counts = rules.agg(rows=("example", "size"), example=("example", "first"))
    counts["routine"] = counts["rule"].isin(guards.ROUTINE_RULES)
    return counts.sort_values(["routine", "rows"], ascending=[True, False], kind="stable")


def _gaps(snapshot: Snapshot, shards: list[int]) -> list[str]:
    def ids(table: str) -> pd.Series:
        frames = (snapshot.read(f"work/clean/{shard}/{table}", ["item_id"]) for shard in shards)
        return pd.concat(frame["item_id"].drop_duplicates() for frame in frames)

    demanded, gaps = ids("demand"), []
    for table, consequence in _SHOULD_HAVE.items():
        if len(lacking := demanded[~among(demanded, ids(table))]):
            gaps.append(
                f"{len(lacking):,} {consequence}. Add them to {table}, {lacking.min()} first."
            )
    return gaps

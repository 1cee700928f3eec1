"""Run a study or the backtest on the source, and write what it found."""

from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import pandas as pd

from planning import pipeline
from planning.job import ingestion
from planning.job.backfill import check_span
from planning.progress import Progress, silent
from planning.quality.log import IssueLog
from planning.quality.validation import validate
from planning.settings import Settings
from planning.sources.known import known_rows
from planning.studies import backtest as replay
from planning.studies.finding import Finding
from planning.studies.page import write_finding
from planning.studies.registry import find_study
from planning.tables.frames import Frames, among
from planning.tables.inputs import ITEM_TABLES


def study(
    name: str, settings: Settings, as_of: date, out: Path, progress: Progress = silent
) -> Finding:
    """Answer one study's question from what was known on `as_of`."""
    run = find_study(name)
    valid, notes = _valid_sample(settings, as_of)
    tables = pipeline.clean(valid, as_of, settings, IssueLog())
    return _written(run(tables, as_of, settings, progress), notes, out)


def backtest(
    settings: Settings, first: date, last: date, out: Path, progress: Progress = silent
) -> Finding:
    """Replay the plans from `first` to `last` against what happened."""
    check_span(first, last, settings)
    valid, notes = _valid_sample(settings, last + timedelta(days=1))
    return _written(replay.run(valid, first, last, settings, progress), notes, out)


def _valid_sample(settings: Settings, as_of: date) -> tuple[Frames, list[str]]:
    """The valid tables, cut down while reading to no more items than a pool holds."""
    pipeline.check_names(settings)
    known: Frames = {}
    left_out, notes = pd.Series(dtype="str"), []
    for table, batches in ingestion.from_source(settings, as_of):
        parts = (known_rows(table, batch, as_of, settings.timezone) for batch in batches)
        if table.name in ITEM_TABLES:
            parts = (part[~among(part["item_id"], left_out)] for part in parts)
        known[table.name] = frame = pd.concat(parts, ignore_index=True)
        if table.name == "items" and len(frame) > pipeline.POOL_ITEMS:
            items = frame.dropna(subset="item_id").drop_duplicates("item_id")
            kept = among(frame["item_id"], pipeline.pool_sample(items))
            known["items"], left_out = frame[kept], frame["item_id"][~kept]
            notes.append(
                f"A sample of {kept.sum():,} of the source's {len(frame):,} items was read."
            )
    return validate(known, as_of, settings, IssueLog()), notes


def _written(finding: Finding, notes: list[str], out: Path) -> Finding:
    finding = replace(finding, notes=[*notes, *finding.notes])
    write_finding(finding, out)
    return finding

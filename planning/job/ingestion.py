"""From the source to valid shards, a batch at a time, so that no large table is ever in memory."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from datetime import date

import numpy as np
import pandas as pd

from planning.job.snapshot import Snapshot
from planning.quality.items import families
from planning.quality.log import IssueLog
from planning.quality.suites import columns_checked, load_suite
from planning.quality.validation import (
    check_present,
    check_usable,
    enforce,
    find_breaches,
    readable,
)
from planning.series.seeds import seeds
from planning.settings import Settings
from planning.sources import open_source
from planning.sources.known import known_rows
from planning.sources.typed import typed
from planning.tables import INPUTS, Table
from planning.tables.frames import Frames, conform
from planning.tables.inputs import COMMON_TABLES, ITEM_TABLES

ITEMS_PER_SHARD = 50_000

Batches = Iterator[tuple[Table, Iterable[pd.DataFrame]]]
"""Each table that is there, with its typed rows."""


def from_source(settings: Settings, as_of: date) -> Batches:
    with open_source(settings, as_of) as source:
        for name, table in INPUTS.items():
            if (batches := source.read(name)) is not None:
                yield table, (typed(table, batch, settings.timezone) for batch in batches)


def from_snapshot(snapshot: Snapshot) -> Batches:
    for name in snapshot.noted("input/rows"):
        yield INPUTS[name], snapshot.batches(f"input/{name}")


def write_known(tables: Batches, snapshot: Snapshot, as_of: date, timezone: str) -> None:
    """Write to `input/` the rows that were known on `as_of`, and note how many there are."""
    rows = {}
    for table, batches in tables:
        with snapshot.appending(f"input/{table.name}") as append:
            for batch in batches:
                append(known_rows(table, batch, as_of, timezone))
        rows[table.name] = snapshot.rows(f"input/{table.name}")
    snapshot.note("input/rows", rows)


def validate_into_shards(
    snapshot: Snapshot, as_of: date, settings: Settings, log: IssueLog
) -> tuple[int, Frames]:
    """Write the valid rows about items to `work/valid/<shard>`.

    Returns the number of shards, and the valid common tables.
    """
    rows = snapshot.noted("input/rows")
    check_present(rows, as_of)

    def valid(name: str) -> Iterator[pd.DataFrame]:
        return _valid_batches(INPUTS[name], rows, snapshot, as_of, settings, log)

    items = pd.concat(valid("items"), ignore_index=True)
    shards = settings.shards or max(math.ceil(len(items) / ITEMS_PER_SHARD), 1)
    family = families(items)
    for name in ITEM_TABLES:
        with ExitStack() as files:
            paths = [f"work/valid/{shard}/{name}" for shard in range(shards)]
            appends = [files.enter_context(snapshot.appending(path)) for path in paths]
            for batch in [items] if name == "items" else valid(name):
                shard_of_row = _shard_of(batch["item_id"], family, shards)
                for shard, append in enumerate(appends):
                    append(batch[shard_of_row == shard])
    return shards, {name: pd.concat(valid(name), ignore_index=True) for name in COMMON_TABLES}


def _valid_batches(
    table: Table,
    rows: Mapping[str, int],
    snapshot: Snapshot,
    as_of: date,
    settings: Settings,
    log: IssueLog,
) -> Iterator[pd.DataFrame]:
    """The suite sees the whole table, though only the columns that it names."""
    if table.name not in rows:
        yield conform(table)
        return
    path, rules = f"input/{table.name}", load_suite(table, settings.expectations)
    columns = columns_checked(table, rules)
    checked = (readable(table, b, as_of, IssueLog())[columns] for b in snapshot.batches(path))
    found = find_breaches(table, pd.concat(checked, ignore_index=True), rules, log)
    seen = kept = 0
    for batch in snapshot.batches(path):
        batch = readable(table, batch, as_of, log)
        valid = enforce(table, batch, found, log, offset=seen)
        seen, kept = seen + len(batch), kept + len(valid)
        yield valid
    check_usable(table, rows[table.name], kept, log)


def _shard_of(ids: pd.Series, family: pd.Series, shards: int) -> np.ndarray:
    """An item goes where its family goes, because a successor needs its forerunners' history."""
    codes, distinct = ids.factorize()
    heads = family.reindex(distinct).fillna(distinct.to_series())
    return (seeds(heads) % np.uint64(shards))[codes]

"""From the source to a snapshot, a batch at a time, so that no large table is ever in memory."""

from collections.abc import Iterable, Iterator
from datetime import date

import pandas as pd

from planning.job.snapshot import Snapshot
from planning.settings import Settings
from planning.sources import open_source
from planning.sources.account import Account
from planning.sources.known import known_rows
from planning.sources.today import typed_batches
from planning.tables import INPUTS, Table

Batches = Iterator[tuple[Table, Iterable[pd.DataFrame]]]
"""Each table that is there, with its typed rows."""


def from_source(settings: Settings, as_of: date, account: Account | None = None) -> Batches:
    account = account or Account()
    with open_source(settings, as_of, account) as source:
        for name, table in INPUTS.items():
            if (batches := source.read(name)) is not None:
                yield table, typed_batches(table, batches, as_of, settings, account)


def from_snapshot(snapshot: Snapshot) -> Batches:
    for name in snapshot.noted("input/rows"):
        yield INPUTS[name], snapshot.batches(f"input/{name}")


def write_known(tables: Batches, snapshot: Snapshot, as_of: date, settings: Settings) -> None:
    """Write to `input/` the rows that were known on `as_of`, and note how many there are."""
    rows, zone, include_today = {}, settings.timezone, settings.input.include_today
    for table, batches in tables:
        with snapshot.appending(f"input/{table.name}") as append:
            for batch in batches:
                append(known_rows(table, batch, as_of, zone, include_today))
        rows[table.name] = snapshot.rows(f"input/{table.name}")
    snapshot.note("input/rows", rows)

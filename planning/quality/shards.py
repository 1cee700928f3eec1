"""Validate the input a batch at a time, and cut the tables about items into shards."""

import math
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import date
from functools import partial

import numpy as np
import pandas as pd

from planning.quality.items import families
from planning.quality.locations import rows_per_item
from planning.quality.log import IssueLog
from planning.quality.validation import check_absent, check_present, valid_batches
from planning.series.seeds import seeds
from planning.settings import Settings
from planning.tables import INPUTS
from planning.tables.frames import Frames, conform
from planning.tables.inputs import COMMON_TABLES, ITEM_TABLES
from planning.tables.store import Store

ITEMS_PER_SHARD = 25_000


def validate_into_shards(
    store: Store, as_of: date, settings: Settings, log: IssueLog
) -> tuple[int, Frames]:
    """Write the valid rows about items to `work/valid/<shard>`.

    Returns the number of shards, and the valid common tables.
    """
    rows = store.noted("input/rows")
    check_present(rows, as_of)
    check_absent(INPUTS.keys() - rows.keys(), settings, log)

    def valid(name: str) -> Iterator[pd.DataFrame]:
        if name not in rows:
            return iter([conform(INPUTS[name])])
        batches = partial(store.batches, f"input/{name}")
        return valid_batches(INPUTS[name], batches, as_of, settings, log)

    items = pd.concat(valid("items"), ignore_index=True)
    locations = pd.concat(valid("locations"), ignore_index=True)
    size = len(items) * rows_per_item(locations)
    shards = settings.shards or max(math.ceil(size / ITEMS_PER_SHARD), 1)
    family = families(items)
    for name in ITEM_TABLES:
        with ExitStack() as files:
            paths = [f"work/valid/{shard}/{name}" for shard in range(shards)]
            appends = [files.enter_context(store.appending(path)) for path in paths]
            for batch in [items] if name == "items" else valid(name):
                for append, part in zip(appends, _split(batch, family, shards), strict=True):
                    append(part)
    others = (name for name in COMMON_TABLES if name != "locations")
    common = {name: pd.concat(valid(name), ignore_index=True) for name in others}
    return shards, common | {"locations": locations}


def _split(batch: pd.DataFrame, family: pd.Series, shards: int) -> Iterator[pd.DataFrame]:
    """An item goes where its family goes, because a successor needs its forerunners' history."""
    if shards == 1:
        return iter([batch])
    codes, distinct = batch["item_id"].factorize()
    heads = family.reindex(distinct).fillna(distinct.to_series())
    shard_of_row = (seeds(heads) % np.uint64(shards))[codes]
    return (batch[shard_of_row == shard] for shard in range(shards))

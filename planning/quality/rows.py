"""Cleaning rules that many tables share: order, repeats, unknown ids and unreadable codes."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from planning.quality.log import IssueLog
from planning.tables import INPUTS
from planning.tables.frames import among
from planning.tables.inputs import ITEM_TABLES


def in_order(name: str, frame: pd.DataFrame) -> pd.DataFrame:
    """The rows by item, key and then every other column, nulls last, whatever order they had."""
    table, first = INPUTS[name], ["item_id"] * (name in ITEM_TABLES)
    columns = [
        c for c in dict.fromkeys([*first, *table.key, *table.names]) if frame[c].notna().any()
    ]
    if len(frame) < 2:
        return frame.reset_index(drop=True)
    rank = np.zeros(len(frame), np.int64)
    for column in columns[:2]:  # Most comparisons end here, and integers compare faster than text.
        codes, distinct = frame[column].factorize(sort=True, use_na_sentinel=False)
        rank = rank * len(distinct) + codes
    order = np.argsort(rank)
    rank = rank[order]
    same = rank[1:] == rank[:-1]
    tied = np.flatnonzero(np.append(same, False) | np.append(False, same))
    rest = {name: pa.array(frame[name].take(order[tied]), from_pandas=True) for name in columns[2:]}
    keys = pa.table({"rank": rank[tied], **rest})
    among_tied = pc.sort_indices(keys, [(name, "ascending") for name in keys.column_names])
    order[tied] = order[tied][among_tied.to_numpy()]
    return frame.take(order).reset_index(drop=True)


def by_item(shards: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Join the shards of a table that is ordered by item first, into the table that it was."""
    frames = list(shards)
    if len(frames) == 1:
        return frames[0]
    return pd.concat(frames).sort_values("item_id", kind="stable", ignore_index=True)


def without_copies(name: str, frame: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """Count exact copies of a row once."""
    copies = frame.duplicated(list(INPUTS[name].key), keep=False).to_numpy(copy=True)
    if copies.any():
        copies[copies] = frame[copies].duplicated()
    return log.set_aside(name, frame, copies, "duplicate", "An exact copy counts once.")


def one_per_key(name: str, frame: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """Keep the first of the rows that share a key."""
    key = list(INPUTS[name].key)
    if not frame.duplicated(key).any():
        return frame
    frame = without_copies(name, frame, log)
    message = f"Another row with this {', '.join(key)} says otherwise, and is the one used."
    return log.set_aside(name, frame, frame.duplicated(key), "conflict", message)


def of_known(name: str, frame: pd.DataFrame, master: pd.Series, log: IssueLog) -> pd.DataFrame:
    """Keep the rows whose id is in `master`, the id column of `items` or `sites`."""
    kind = str(master.name).removesuffix("_id")
    unknown = ~among(frame[master.name], master)
    return log.set_aside(name, frame, unknown, f"unknown_{kind}", f"There is no such {kind}.")


def with_valid_codes(
    name: str, frame: pd.DataFrame, column: str, parse: Callable[[str], object], log: IssueLog
) -> pd.DataFrame:
    """Clear the cells of `column` on which `parse` raises ValueError."""
    causes = {}
    for code in frame[column].dropna().unique():
        try:
            parse(code)
        except ValueError as error:
            causes[code] = f"{column} is ignored: {error}"
    cause = frame[column].map(causes)
    log.changed(name, frame, cause.notna(), f"unreadable_{column}", cause)
    return frame.assign(**{column: frame[column].mask(cause.notna())})


def run_starts(frame: pd.DataFrame, columns: Sequence[str]) -> np.ndarray:
    """Which rows differ in `columns` from the row before."""
    starts = np.arange(len(frame)) == 0
    for column in columns:
        values = frame[column].array
        starts[1:] |= np.asarray(values[1:] != values[:-1], dtype=bool)
    return starts

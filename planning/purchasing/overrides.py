"""The buyers' decisions that are in force."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.rounding import exact
from planning.purchasing.rows import pick
from planning.tables.frames import Frames

_NUMBERS = ("reorder_point", "order_up_to", "service_level", "demand_factor")


def overrides_of(keys: pd.DataFrame, tables: Frames, as_of: date) -> dict[str, np.ndarray]:
    """The columns `set_reorder_point` and so on (NaN where unset), `is_held` and `override`.

    Where several set one figure, that for the location beats that for all, and then the latest
    start wins. Any hold holds.
    """
    overrides, today = tables["overrides"], pd.Timestamp(as_of)
    current = overrides[~(overrides["starts_on"] > today) & ~(overrides["ends_on"] < today)]
    settled = _settle(keys, current) if len(current) else current.assign(override="")
    place = settled.index.get_indexer(pd.RangeIndex(len(keys)))
    return {
        **{f"set_{name}": pick(settled[name], place) for name in _NUMBERS},
        "is_held": pick(settled["hold"].to_numpy(bool, na_value=False), place, False),
        "override": pick(settled["override"].to_numpy(object), place),
    }


def _settle(keys: pd.DataFrame, current: pd.DataFrame) -> pd.DataFrame:
    pairs = current.merge(keys.assign(row=np.arange(len(keys))), on="item_id", suffixes=("", "_"))
    pairs = pairs[pairs["location_id"].isna() | (pairs["location_id"] == pairs["location_id_"])]
    pairs = pairs.sort_values(["location_id", "starts_on"], na_position="first", kind="stable")
    until = (" until " + pairs["ends_on"].dt.strftime("%Y-%m-%d").astype("str")).fillna("")
    note = (" (" + pairs["note"] + ")").fillna("")
    pairs["override"] = "set by " + pairs["author"].fillna("a buyer") + until + note
    rules = dict.fromkeys((*_NUMBERS, "override"), "last")
    return pairs.groupby("row").agg({**rules, "hold": "any"})


def overridden_levels(
    items: pd.DataFrame, reorder_point: np.ndarray, order_up_to: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The levels in force. Where a buyer set only one, the other follows it."""
    low, high = items["set_reorder_point"].to_numpy(), items["set_order_up_to"].to_numpy()
    low = np.where(np.isnan(low), np.fmin(reorder_point, high), low)
    high = np.where(np.isnan(high), low + (order_up_to - reorder_point), high)
    return exact(low), exact(np.maximum(low, high))

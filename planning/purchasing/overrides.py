"""The buyers' decisions that are in force."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.rounding import exact
from planning.purchasing.rows import days_after, pick
from planning.series.days import Days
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


def demand_factors(
    items: pd.DataFrame, overrides: pd.DataFrame, days: Days, ends: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each row's lasting factor; the rows with a dated one instead; and theirs `[row, day]`.

    A factor lasts if it holds on all the days before `ends[row]`. On any day, the same override
    wins as in `overrides_of`.
    """
    lasting = items["set_demand_factor"].fillna(1.0).to_numpy(copy=True)
    given = overrides[overrides["demand_factor"].notna()]
    if given.empty:
        return lasting, np.empty(0, int), np.ones((0, len(days)))
    pairs = _by_precedence(items[["item_id", "location_id"]], given)
    first = np.nan_to_num(days_after(pairs["starts_on"], days.as_of)).clip(0, len(days))
    end = np.nan_to_num(days_after(pairs["ends_on"], days.as_of) + 1, nan=len(days)).clip(0)
    rows, place = np.unique(pairs["row"], return_inverse=True)
    factors = np.ones((len(rows), len(days)))
    for row, start, stop, factor in zip(place, first, end, pairs["demand_factor"], strict=True):
        factors[row, int(start) : int(stop)] = factor
    is_dated = ((factors != factors[:, :1]) & (np.arange(len(days)) < ends[rows, None])).any(axis=1)
    lasting[rows[is_dated]] = 1.0
    return lasting, rows[is_dated], factors[is_dated]


def _by_precedence(keys: pd.DataFrame, overrides: pd.DataFrame) -> pd.DataFrame:
    """The overrides of each `row` of `keys`, with the one that wins last."""
    pairs = overrides.merge(keys.assign(row=np.arange(len(keys))), on="item_id", suffixes=("", "_"))
    pairs = pairs[pairs["location_id"].isna() | (pairs["location_id"] == pairs["location_id_"])]
    return pairs.sort_values(["location_id", "starts_on"], na_position="first", kind="stable")


def _settle(keys: pd.DataFrame, current: pd.DataFrame) -> pd.DataFrame:
    pairs = _by_precedence(keys, current)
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

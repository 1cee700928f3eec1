"""Cleaning rules for stock counts, which may come by bin, lot, batch or serial number."""

import pandas as pd

from planning.quality.log import IssueLog
from planning.quality.rows import one_per_key

LOT_CARRIED_DAYS = 14
"""A lot that was last listed longer than this before the latest count has been used up."""

_LOTS = ["lot", "batch", "serial"]
_PARTS = ["bin", *_LOTS]
_PLACE = ["item_id", "location_id"]
_COUNT = [*_PLACE, "date"]


def clean_stock(stock: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """One row per item, location and day, from ordered rows: the sum of its bins and lots.

    A backorder that is the same on every row of a count is the item's, repeated by a join.
    """
    stock = one_per_key("stock", stock.fillna({"backordered": 0.0}), log)
    if stock[_PARTS].isna().all(axis=None):
        return stock
    latest = stock.groupby(_PLACE)["date"].transform("max")
    carried = _still_there(stock, latest)
    message = "It has not been counted again, and is added to the item's latest count."
    log.changed("stock", stock, carried, "counted_earlier", message)
    stock = stock.assign(date=latest.where(carried, stock["date"]))
    counts = stock.groupby(_COUNT)
    owed = counts["backordered"].agg(["min", "max", "sum"])
    totals = counts[["on_hand"]].sum()
    totals["backordered"] = owed["max"].where(owed["min"] == owed["max"], owed["sum"])
    return totals.reset_index().reindex(columns=stock.columns).astype(stock.dtypes)


def _still_there(stock: pd.DataFrame, latest: pd.Series) -> pd.Series:
    """The rows of bins that were last counted before the rest, as in a cycle count.

    A table of snapshots leaves out a bin once it is empty. It is known by the bin's having been
    listed beside one that was listed again, or only ever before those of the latest count.
    """
    part = stock.groupby([*_PLACE, *_PARTS], dropna=False)["date"]
    is_last = stock["date"] == part.transform("max")
    was_retaken = (~is_last).groupby([stock[name] for name in _COUNT]).transform("any")
    first_listed = part.transform("min").where(stock["date"] == latest)
    newest_since = first_listed.groupby([stock[name] for name in _PLACE]).transform("min")
    in_rotation = (part.transform("size") == 1) | (stock["date"] > newest_since)
    is_part = stock[_PARTS].notna().any(axis=1)
    is_split = is_part.where(stock["date"] == latest, True)
    is_split = is_split.groupby([stock[name] for name in _PLACE]).transform("all")
    age = (latest - stock["date"]).dt.days
    is_used_up = stock[_LOTS].notna().any(axis=1) & (age > LOT_CARRIED_DAYS)
    return is_part & is_split & (age > 0) & ~was_retaken & in_rotation & ~is_used_up

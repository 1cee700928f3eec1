"""The lines of `sales_orders` that a plan must supply, and those that it learns from."""

from datetime import date

import numpy as np
import pandas as pd

from planning.forecasting.bookings import Lines
from planning.purchasing.position import KEY
from planning.purchasing.rows import (
    ABSENT,
    alerts_about,
    days_after,
    each_row,
    greatest,
    locate,
    total,
)
from planning.series.periods import DAYS_PER_YEAR
from planning.tables.frames import Frames
from planning.text.phrases import amount

OVERDUE_DAYS, EARLY_DAYS = 28, 7
"""An open line is looked into for so long after it was due. It may have left so much sooner."""


def open_sales(tables: Frames, as_of: date) -> pd.DataFrame:
    """The open lines. A stocked item's overdue ones are left out: they are its backorders."""
    items, lines = tables["items"], tables["sales_orders"]
    lines = lines[lines["closed_on"].isna()]
    unstocked = items[~items["stocked"].to_numpy(bool, na_value=True)]
    is_unstocked = locate(lines, unstocked, ["item_id"]) != ABSENT
    return lines[is_unstocked | (days_after(lines["due_on"], as_of) >= 0)]


def booked_lines(
    tables: Frames, items: pd.DataFrame, orders: pd.DataFrame, as_of: date
) -> pd.DataFrame:
    """The `row`, `due_in` days and `quantity` of what customers have ordered from stock.

    A line `is_due` if the next order might come too late for it, at the long lead time.
    Purchases for one customer among the open `orders` are no free supply. So they serve a stocked
    item's backorders and then its largest lines, which are not bought for again.
    """
    sold = open_sales(tables, as_of)
    due_in = np.maximum(days_after(sold["due_on"], as_of), 0)
    lines = sold[["quantity"]].assign(row=locate(sold, items, KEY), due_in=due_in)
    lines = lines[lines["row"] != ABSENT]
    longest = np.maximum(items["long_lead_time_days"] + items["review_days"], items["cover_days"])
    lines = lines.assign(is_due=lines["due_in"] <= longest.to_numpy()[lines["row"]])
    is_special = orders["special"] & ~orders["is_supply"] & ~orders["is_abandoned"]
    if lines.empty or not is_special.any():
        return lines
    special = total(orders["awaited"] * is_special, orders["row"].to_numpy(), len(items))
    special = np.maximum(special - items["backordered"].to_numpy(), 0)
    lines = lines.sort_values("quantity", ascending=False, kind="stable")
    unserved = lines.groupby("row")["quantity"].cumsum() - special[lines["row"]]
    return lines.assign(quantity=np.minimum(lines["quantity"], unserved))[unserved > 0].sort_index()


def last_booked(booked: pd.DataFrame, rows: int) -> np.ndarray:
    """`[row]` the days to its last line within a year; 0 if it has none."""
    days = booked["due_in"] * (booked["due_in"] < DAYS_PER_YEAR)
    return np.nan_to_num(greatest(days.to_numpy(), booked["row"].to_numpy(), rows))


def past_sales(tables: Frames, keys: pd.DataFrame, as_of: date) -> Lines:
    """The lines of the rows `keys` that were due before `as_of`. All count as closed by then."""
    lines = tables["sales_orders"]
    lines = lines[days_after(lines["due_on"], as_of) < 0].fillna({"closed_on": lines["due_on"]})
    row = locate(lines, keys, KEY)
    days = (days_after(lines[name], as_of) for name in ("ordered_on", "due_on", "closed_on"))
    return Lines(*(each[row != ABSENT] for each in (row, *days, lines["quantity"].to_numpy())))


def overdue_alerts(tables: Frames, items: pd.DataFrame, as_of: date) -> list[pd.DataFrame]:
    """For stocked `items` whose overdue lines are neither owed in `stock` nor sold in `demand`."""
    lines, demand = tables["sales_orders"], tables["demand"]
    age = -days_after(lines["due_on"], as_of)
    lines = lines[lines["closed_on"].isna() & (age > 0) & (age <= OVERDUE_DAYS)]
    if lines.empty:
        return []
    late = lines.groupby(KEY, as_index=False).agg({"quantity": "sum", "due_on": "min"})
    recent = demand[days_after(demand["date"], as_of) >= -OVERDUE_DAYS - EARLY_DAYS]
    recent = recent.merge(late[[*KEY, "due_on"]].reset_index(names="row"), on=KEY)
    recent = recent[(recent["due_on"] - recent["date"]).dt.days <= EARLY_DAYS]
    late["sold"] = total(recent["quantity"], recent["row"].to_numpy(), len(late))
    late = late.merge(items.loc[items["is_stocked"], [*KEY, "backordered"]], on=KEY)
    late = late[late["quantity"] > late["sold"] + late["backordered"]]
    messages = [
        f"{amount(item.quantity)} on open sales orders are overdue, but stock has "
        f"{amount(item.backordered)} backordered, and only that is bought for. Close the lines, "
        "redate them, or count them as backordered."
        for item in each_row(late)
    ]
    return [alerts_about(late, "overdue_booking", messages)] if messages else []

"""The lines of `sales_orders` that a plan must supply, and those that it learns from."""

from datetime import date

import numpy as np
import pandas as pd

from planning.forecasting.bookings import Lines
from planning.purchasing.position import KEY
from planning.purchasing.rows import ABSENT, days_after, locate, total
from planning.tables.frames import Frames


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

    Purchases for one customer among the open `orders` are no free supply. So they serve a stocked
    item's backorders and then its largest lines, which are not bought for again.
    """
    sold = open_sales(tables, as_of)
    due_in = np.maximum(days_after(sold["due_on"], as_of), 0)
    lines = sold[["quantity"]].assign(row=locate(sold, items, KEY), due_in=due_in)
    lines = lines[lines["row"] != ABSENT]
    is_special = orders["special"] & ~orders["is_supply"] & ~orders["is_abandoned"]
    if lines.empty or not is_special.any():
        return lines
    special = total(orders["awaited"] * is_special, orders["row"].to_numpy(), len(items))
    special = np.maximum(special - items["backordered"].to_numpy(), 0)
    lines = lines.sort_values("quantity", ascending=False, kind="stable")
    unserved = lines.groupby("row")["quantity"].cumsum() - special[lines["row"]]
    return lines.assign(quantity=np.minimum(lines["quantity"], unserved))[unserved > 0].sort_index()


def closed_sales(tables: Frames, keys: pd.DataFrame, as_of: date) -> Lines:
    """The lines of the rows `keys` that were due before `as_of`, and are closed."""
    lines = tables["sales_orders"]
    lines = lines[lines["closed_on"].notna() & (days_after(lines["due_on"], as_of) < 0)]
    row = locate(lines, keys, KEY)
    days = (days_after(lines[name], as_of) for name in ("ordered_on", "due_on", "closed_on"))
    return Lines(*(each[row != ABSENT] for each in (row, *days, lines["quantity"].to_numpy())))

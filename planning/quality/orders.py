"""Cleaning rules for the lines of purchase orders."""

import pandas as pd

from planning.quality.log import IssueLog
from planning.quality.rows import without_copies

ORDER = ["order_id", "item_id"]
LINE = [*ORDER, "line"]
"""What tells the clean lines apart, and ties a clean receipt to one."""

_DELIVERY = [*ORDER, "line_id", "location_id", "due_on"]
_LIVE_FIRST = {"open": 0, "draft": 1, "closed": 2, "cancelled": 3}


def clean_orders(orders: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """One row per line, from ordered rows. `line` numbers an order's lines of one item from 0.

    A line with several due dates, as in a call-off schedule, keeps a row for each.
    """
    orders = orders.fillna({"status": "open", "special": False})
    if not orders.duplicated(ORDER).any():
        return orders.assign(line=0)
    orders = _one_version(without_copies("purchase_orders", orders, log), log)
    orders = _added_up(orders, log)
    return orders.assign(line=orders.groupby(ORDER).cumcount())


def _one_version(orders: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """Of rows that give one numbered line differently, keep the one that is most alive."""
    live_first = orders["status"].map(_LIVE_FIRST).sort_values(kind="stable").index
    repeated = orders.loc[live_first].duplicated(_DELIVERY).sort_index() & orders["line_id"].notna()
    message = "Another row of this line, location and due date says otherwise, and is the one used."
    return log.set_aside("purchase_orders", orders, repeated, "conflict", message)


def _added_up(orders: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """Make one line of those that nothing but their quantities tells apart."""
    alike = [*_DELIVERY, "ordered_on", "supplier_id", "status", "special"]
    split = orders.duplicated(alike, keep=False)
    message = "It is added to the order's other lines for this item, location and due date."
    log.changed("purchase_orders", orders, split, "split_line", message)
    lines = orders[split].groupby(alike, dropna=False)
    for name in ("quantity", "received"):
        orders.loc[split, name] = lines[name].transform("sum", min_count=1)
    return orders.drop_duplicates(alike)

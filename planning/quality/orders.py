"""Cleaning rules for purchase orders and their receipts."""

import pandas as pd

from planning.quality.log import IssueLog
from planning.quality.rows import among, one_per_key, without_copies

_KEY = ["order_id", "item_id"]
_LIVE_FIRST = {"open": 0, "draft": 1, "closed": 2, "cancelled": 3}


def clean_orders(orders: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """One row per order and item. Split lines are added up, and due when the first is."""
    orders = orders.assign(status=orders["status"].fillna("open"))
    if not orders.duplicated(_KEY).any():
        return orders
    orders = without_copies("purchase_orders", orders, log)
    alike = [*_KEY, "location_id", "status"]
    split = orders.duplicated(alike, keep=False)
    message = "It is added to the order's other lines for this item."
    log.changed("purchase_orders", orders, split, "split_line", message)
    lines = orders[split].groupby(alike)
    orders.loc[split, "quantity"] = lines["quantity"].transform("sum")
    orders.loc[split, "due_on"] = lines["due_on"].transform("min")
    orders = orders.drop_duplicates(alike)
    live_first = orders["status"].map(_LIVE_FIRST).sort_values(kind="stable").index
    return one_per_key("purchase_orders", orders.loc[live_first], log).sort_index()


def clean_receipts(receipts: pd.DataFrame, orders: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """Goods that came on an unknown order came all the same, so such a receipt stays."""
    received, ordered = (
        frame["order_id"] + "\0" + frame["item_id"] for frame in (receipts, orders)
    )
    message = "There is no such order line, so it says nothing of lead times."
    log.warned("receipts", receipts, ~among(received, ordered), "unknown_order", message)
    return receipts

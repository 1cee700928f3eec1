"""What a buyer should know about an item's supply, and what the plan did about it."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from planning.phrases import amount, counted, roughly
from planning.purchasing.order_book import GRACE_DAYS
from planning.purchasing.rows import alerts_about

NOTABLE_DIFFERENCE, CONVINCING_ORDERS = 0.3, 3
"""A quote is called wrong when it is off by this share, after this many orders of the item."""


def supply_alerts(items: pd.DataFrame, orders: pd.DataFrame) -> Iterator[pd.DataFrame]:
    is_needed = (items["expected_demand"] > 0) | (items["reorder_point"] > 0)
    is_ended = items["buying"] == "discontinued"
    quote = items["quoted_lead_time_days"]
    tolerance = np.maximum(GRACE_DAYS, NOTABLE_DIFFERENCE * quote)
    is_misquoted = (items["lead_time_days"] - quote).abs() > tolerance
    is_misquoted &= items["orders_received"] >= CONVINCING_ORDERS
    checks: list[tuple[str, pd.DataFrame, pd.Series, Callable[[Any], str]]] = [
        ("no_offer", items, is_needed & (items["buying"] == "no_offer"), _no_offer),
        ("no_stock_count", items, is_needed & ~is_ended & items["counted"].isna(), _no_count),
        ("negative_stock", items, items["balance"] < 0, _negative_stock),
        ("lead_time_differs", items, is_misquoted & ~is_ended, _misquoted),
        ("discontinued_on_order", items, is_ended & (items["on_order"] > 0), _still_on_order),
        ("overdue_order", orders, orders["is_abandoned"], _abandoned),
    ]
    for kind, frame, applies, describe in checks:
        if applies.any():
            rows = frame[applies]
            yield alerts_about(rows, kind, [describe(row) for row in rows.itertuples()])


def _no_offer(item: Any) -> str:
    return (
        "No supplier offers this item, so nothing is ordered. With an assumed lead time of "
        f"{roughly(item.lead_time_days)} days it needs {amount(item.reorder_point)}, "
        f"and has {amount(item.position)} in stock and on order."
    )


def _no_count(item: Any) -> str:
    return f"It has no stock count at {item.location_id}, and is planned as if none were on hand."


def _negative_stock(item: Any) -> str:
    return (
        f"The count of {amount(item.counted)} on {item.counted_on:%Y-%m-%d}, with demand and "
        f"receipts since, leaves {amount(item.balance)}. It is planned with none on hand and "
        f"{amount(item.backordered)} owed. Count it again."
    )


def _misquoted(item: Any) -> str:
    return (
        f"Supplier {item.supplier_id} quotes {counted(item.quoted_lead_time_days, 'day')}, but "
        f"after {amount(item.orders_received)} orders the plan expects "
        f"{item.lead_time_days:.0f}, and at times {item.long_lead_time_days:.0f}."
    )


def _still_on_order(item: Any) -> str:
    return f"It is discontinued or replaced, but {amount(item.on_order)} are still on order."


def _abandoned(order: Any) -> str:
    return (
        f"Order {order.order_id} for {amount(order.awaited)} is {amount(-order.due_in)} days "
        "overdue and is not counted as supply. Close it, or give it a new due date."
    )

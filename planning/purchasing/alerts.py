"""What a buyer should know about an item's supply, and what the plan did about it."""

from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from planning.purchasing.rows import alerts_about
from planning.text.phrases import amount, roughly


def supply_alerts(items: pd.DataFrame, orders: pd.DataFrame) -> Iterator[pd.DataFrame]:
    is_needed = (items["expected_demand"] > 0) | (items["reorder_point"] > 0)
    is_ended = items["buying"] == "discontinued"
    is_superseded = is_ended & items["replaced_by"].notna()
    checks: list[tuple[str, pd.DataFrame, pd.Series, Callable[[Any], str]]] = [
        ("no_offer", items, is_needed & (items["buying"] == "no_offer"), _no_offer),
        ("no_stock_count", items, is_needed & ~is_ended & items["counted"].isna(), _no_count),
        ("negative_stock", items, items["balance"] < 0, _negative_stock),
        ("discontinued_on_order", items, is_ended & (items["on_order"] > 0), _still_on_order),
        ("replaced_in_stock", items, is_superseded & (items["on_hand"] > 0), _still_in_stock),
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


def _still_on_order(item: Any) -> str:
    return f"It is discontinued or replaced, but {amount(item.on_order)} are still on order."


def _still_in_stock(item: Any) -> str:
    return (
        f"It is replaced by {item.replaced_by}, whose position does not count the "
        f"{amount(item.on_hand)} still on hand. Sell these first."
    )


def _abandoned(order: Any) -> str:
    return (
        f"Order {order.order_id} for {amount(order.awaited)} is {amount(-order.due_in)} days "
        "overdue and is not counted as supply. Close it, or give it a new due date."
    )

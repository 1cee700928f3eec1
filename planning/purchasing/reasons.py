"""Why each line is there, in a buyer's words."""

from typing import Any

import pandas as pd

from planning.text.phrases import amount, counted, percent, roughly


def grounds_to_order(item: Any) -> str:
    """The comparison that calls for an order, from a row of the planned items."""
    unknown = " (never counted)" if pd.isna(item.counted) else ""
    stock = f"{_stock(item.position + item.backordered)} in stock and on order{unknown}"
    lot = (
        f"; tops up to {amount(item.order_up_to)}" if item.order_up_to > item.reorder_point else ""
    )
    return f"{stock}{_owed(item)}, {_against(item)}{lot}"


def _stock(quantity: float) -> str:
    """Decimals say nothing in the thousands."""
    return amount(quantity // 1 if quantity >= 1000 else quantity)


def _owed(item: Any) -> str:
    return f", less {_stock(item.backordered)} owed" if item.backordered > 0 else ""


def _against(item: Any) -> str:
    level = amount(item.reorder_point)
    if item.reorder_point != item.computed_reorder_point:
        computed = amount(item.computed_reorder_point)
        return f"against {level} {item.override}, in place of the computed {computed}"
    tanks = f", with {roughly(item.tank_demand)} more for tanks" if item.tank_demand > 0 else ""
    cover = counted(round(item.cover_days), "day")
    return f"against {level} needed for {cover} at {percent(item.service_level)}{tanks}"


def reason_to_order(line: Any) -> str:
    """The whole sentence, from a settled line."""
    unit, packs = line.purchase_unit, line.purchase_quantity
    if isinstance(unit, str):
        packing = f" ({counted(packs, unit)})" if line.pack != 1 else ""
    else:
        packing = f" ({amount(packs)} × {amount(line.pack)})" if line.pack != 1 else ""
    return f"Order {amount(line.quantity)}{packing}: {_grounds(line)}."


def _grounds(line: Any) -> str:
    if line.need == 0:
        stock = f"{_stock(line.position)} in stock and on order"
        return f"not yet due, with {stock}, but brought forward to reach the supplier's minimum"
    if line.quantity < line.wanted:
        return f"{line.grounds}; cut from {amount(line.wanted)} to keep within the budget"
    if line.quantity > line.wanted:
        return f"{line.grounds}; raised from {amount(line.wanted)} to reach the supplier's minimum"
    if line.need < line.min_order_qty == line.quantity:
        return f"{line.grounds}; the supplier sells no fewer"
    return line.grounds


def reason_to_expedite(order: Any) -> str:
    """The whole sentence, from a late order joined to its item."""
    days = counted(abs(order.due_in), "day")
    timing = f"{days} overdue" if order.due_in < 0 else f"not due for {days}"
    stock = f"{_stock(order.without_late + order.backordered)} in stock or arriving in time"
    return (
        f"Expedite order {order.order_id} for {amount(order.awaited)}, {timing}: "
        f"{stock}{_owed(order)}, {_against(order)}."
    )

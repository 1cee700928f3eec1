"""Why each line is there, in a buyer's words."""

from typing import Any

import numpy as np
import pandas as pd

from planning.purchasing.rows import each_row
from planning.text.phrases import amount, counted, duration, percent, roughly

_COUNTED = {"cycle": "review", "fill_rate": "unit", "line_fill_rate": "line"}
"""What each measure of service counts."""
NEARLY_ALL = 0.995
"""Beyond this service, the price of more says nothing to a buyer."""


def grounds_to_order(item: Any) -> str:
    """The comparison that calls for an order, from a row of the planned items."""
    unknown = " (never counted)" if pd.isna(item.counted) else ""
    on_order = f" and {amount(item.on_order)} on order" if item.on_order else ""
    stock = f"{amount(item.on_hand)} in stock{_where(item)}{unknown}{on_order}"
    return f"you have {stock}{_owed(item)}, {_needed(item)}"


def _where(item: Any) -> str:
    if pd.isna(item.downstream):
        return ""
    return " after refilling branches" if item.has_own_level else " across the network"


def _owed(item: Any) -> str:
    return f", less {amount(item.backordered)} owed" if item.backordered > 0 else ""


def _needed(item: Any) -> str:
    level = amount(item.reorder_point)
    if item.is_ending:
        return f"but need {level} until it is discontinued in {duration(item.ends_in)}"
    if item.reorder_point != item.computed_reorder_point:
        computed = amount(item.computed_reorder_point)
        return f"but need {level}, {item.override} in place of {computed}"
    if item.is_unstocked:
        booked = f"but customers have ordered {level}, " if item.reorder_point else ""
        return f"{booked}and it is not worth stocking"
    if not item.is_stocked:
        booked = f"but customers have ordered {level}" if item.reorder_point else "none booked"
        return f"{booked}; it is not stocked"
    tanks = f", with {roughly(item.tank_demand)} more for tanks" if item.tank_demand > 0 else ""
    known = f", with {item.known_ahead}" if isinstance(item.known_ahead, str) else ""
    cover = counted(round(item.cover_days), "day")
    return f"but need {level} for {cover} at {percent(item.service_level)}{tanks}{known}"


def reason_to_order(line: Any) -> str:
    """The whole sentence, from a settled line."""
    unit, packs = line.purchase_unit, line.purchase_quantity
    if isinstance(unit, str):
        packing = f" ({counted(packs, unit)})" if line.pack != 1 else ""
    else:
        packing = f" ({amount(packs)} × {amount(line.pack)})" if line.pack != 1 else ""
    return f"Buy {amount(line.quantity)}{packing}: {_grounds(line)}{_top_up(line)}."


def _top_up(line: Any) -> str:
    """Said only where a lot takes the position well past the reorder point."""
    is_lot = line.order_up_to > line.reorder_point and 0 < line.need <= line.quantity
    is_lot &= not _is_raised_to_break(line)
    return f"; tops up to {amount(line.position + line.quantity)}" if is_lot else ""


def _is_raised_to_break(line: Any) -> bool:
    return bool(line.quantity == line.wanted > line.sellable)


def _grounds(line: Any) -> str:
    if line.need == 0:
        stock = f"{amount(line.position)} in stock and on order"
        return f"brought forward to reach the supplier's minimum, though you have {stock}"
    if line.quantity < line.wanted:
        return f"{line.grounds}; cut from {amount(line.wanted)} to fit the budget"
    if line.quantity > line.wanted:
        return f"{line.grounds}; raised from {amount(line.wanted)} to reach the supplier's minimum"
    if _is_raised_to_break(line):
        prices = f"{amount(line.price)} a unit, not {amount(line.price_as_needed)}"
        return f"{line.grounds}; raised from {amount(line.sellable)} to pay {prices}"
    if (
        line.position + line.quantity
        <= line.keeps
        < line.position + line.quantity + line.order_multiple
    ):
        return f"{line.grounds}; it keeps only {duration(line.shelf_life_days)}"
    if line.need < line.min_order_qty == line.quantity:
        return f"{line.grounds}; the supplier sells no fewer"
    return line.grounds


def reasons_for_service(
    items: pd.DataFrame, is_planned: np.ndarray, target: float, measure: str
) -> list[str | None]:
    """Why each row that `is_planned` under one overall `target` gets the service that it does."""
    noun, overall = _COUNTED[measure], percent(target)
    return [
        _for_service(item, noun, overall) if planned or item.is_idle else None
        for item, planned in zip(each_row(items), is_planned, strict=True)
    ]


def _for_service(item: Any, noun: str, overall: str) -> str:
    if item.is_idle:
        return "No stock: no demand is expected."
    yearly = f"its {counted(float(f'{item.service_weight:.2g}'), noun)} a year"
    if item.is_unstocked and item.service_level > 0 and item.min_order_qty > 1:
        least, serves = amount(item.min_order_qty), percent(item.service_level)
        return (
            f"Bought only once it is owed: the minimum of {least} then serves {serves} of {yearly}."
        )
    if item.is_unstocked and item.is_at_top:
        return f"No stock: none would add to the service of {yearly}."
    if item.is_unstocked:
        price = f"{roughly(item.next_price)} a {noun}"
        return f"No stock: serving {yearly} would cost {price}; {overall} overall is met for less."
    serves = f"Serves {percent(item.service_level)} of {yearly}"
    if item.is_set:
        return f"{serves}, at the level that a buyer has set."
    if item.is_at_floor and pd.notna(item.own_service_level):
        return f"{serves}, to meet its own target of {percent(item.floor)}."
    if item.is_at_floor and item.own_floor == 0:
        return f"{serves}: it is dear to serve, but sells too often to go without stock."
    if item.own_floor > 0 and pd.isna(item.own_service_level):
        cause = "it fills customers' tanks" if item.is_for_tanks else "it has no cost to weigh"
        return f"{serves}: {cause}, so it gets at least {overall}."
    if item.is_at_top or item.service_level >= NEARLY_ALL:
        return f"{serves}: it is cheap to serve, and makes up for dearer items."
    price = f"each further {noun} would cost {roughly(item.next_price)}"
    return f"{serves}: {price}, and other items reach {overall} overall for less."


def reason_to_expedite(order: Any) -> str:
    """The whole sentence, from an order to chase joined to its item."""
    days = counted(abs(order.due_in), "day")
    timing = (
        f"{days} overdue" if order.due_in < 0 else f"due in {days}" if order.due_in else "due today"
    )
    lines = f" on {order.lines} lines, the first" if order.lines > 1 else ","
    rest = "the last " if order.delivered > 0 else ""
    chase = f"Expedite order {order.order_id} for {rest}{amount(order.awaited)}{lines} {timing}"
    if order.status == "draft":
        age = counted(-order.placed, "day")
        chase = f"Send draft {order.order_id} for {amount(order.awaited)}, {age} old"
    if not order.is_late:
        is_slower = order.expected_in != order.due_in
        wait = f", in {counted(order.expected_in, 'day')}" if is_slower else ""
        return f"{chase}: about {amount(order.need)} will be short before it comes{wait}."
    stock = f"you can count on {amount(order.in_time + order.backordered)}"
    is_distant = order.due_in > 0 and order.status == "open"
    instead = f"; failing that, buy {amount(order.need)}" if is_distant else ""
    return f"{chase}: {stock}{_owed(order)}, {_needed(order)}{instead}."

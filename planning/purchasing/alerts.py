"""What a buyer should know about an item's supply, and what the plan did about it."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from planning.purchasing.causes import NOTABLE
from planning.purchasing.delivery_record import OFFSET_DAYS, PATTERN_ORDERS
from planning.purchasing.lead_times import LONGEST_DAYS
from planning.purchasing.review import FAR, FEW_UNITS
from planning.purchasing.rows import alerts_about, each_row, total
from planning.purchasing.supply import Supply
from planning.series.periods import DAYS_PER_YEAR
from planning.text.phrases import amount, counted, duration, percent, roughly

LOWEST_TARGET = 0.2
"""A service level under this is more likely a slipped digit than a choice."""

Check = tuple[str, pd.DataFrame, pd.Series, Callable[[Any], str]]
"""A kind of alert, the rows that are looked at, those that get it, and its message."""


def supply_alerts(items: pd.DataFrame, supply: Supply) -> Iterator[pd.DataFrame]:
    """The alerts about the planned `items` and their orders."""
    for kind, frame, applies, describe in (*_item_checks(items), *_order_checks(items, supply)):
        if applies.any():
            rows = frame[applies]
            yield alerts_about(rows, kind, [describe(row) for row in each_row(rows)])


def _item_checks(items: pd.DataFrame) -> Iterator[Check]:
    is_needed = (items["expected_demand"] > 0) | (items["reorder_point"] > 0)
    is_ended = items["buying"] == "discontinued"
    is_live, quote = is_needed & ~is_ended, items["quoted_lead_time_days"]
    is_superseded = is_ended & items["replaced_by"].notna()
    is_cut = (quote > LONGEST_DAYS) | (items["long_lead_time_days"] >= LONGEST_DAYS)
    is_far_ahead = items["shortest_promise"] > FAR * (items["lead_time_days"] + OFFSET_DAYS)
    is_far_ahead &= items["purchases"] >= PATTERN_ORDERS
    is_uncounted = is_live & items["counted"].isna() & items["is_stocked"]
    is_missed = items["ends_first"] & ~is_ended & (items["position"] < items["expected_demand"])
    yield "no_offer", items, is_needed & (items["buying"] == "no_offer"), _no_offer
    yield "no_stock_count", items, is_uncounted, _no_count
    yield "negative_stock", items, items["balance"] < 0, _negative_stock
    yield "odd_count", items, is_live & _count_jumps(items), _count_jumped
    yield "odd_count", items, is_live & _is_unaccounted(items), _unaccounted
    yield "discontinued_on_order", items, is_ended & (items["on_order"] > 0), _still_on_order
    yield "replaced_in_stock", items, is_superseded & (items["on_hand"] > 0), _still_in_stock
    yield "ends_before_arrival", items, is_missed, _ends_first
    yield "short_on_promotion", items, _misses_promotion(items), _short_on_promotion
    yield "minimum_too_large", items, items["is_too_much"], _too_much
    yield (
        "low_service_level",
        items,
        is_live & (items["service_level"] < LOWEST_TARGET) & items["reason"].isna(),
        _low_target,
    )
    if "is_unprotected" in items:
        yield "target_without_demand", items, items["is_unprotected"], _unprotected
    yield "zero_lead_time", items, is_live & (quote == 0), _zero_quote
    yield "lead_time_cut", items, is_live & is_cut, _cut_quote
    yield "lead_time_differs", items, is_live & is_far_ahead, _always_ahead


def _order_checks(items: pd.DataFrame, supply: Supply) -> Iterator[Check]:
    orders, odd = supply.orders, supply.odd_receipts
    usual = items[["next_purchase", "busiest_cover", "order_up_to", "cover_days"]]
    least = np.maximum(items["min_order_qty"], items["order_multiple"])
    booked = total(supply.booked["quantity"], supply.booked["row"].to_numpy(), len(items))
    usual = usual.assign(least=least, booked=booked).iloc[orders["row"]]
    orders = orders.assign(**usual.set_axis(orders.index))
    is_huge = orders["quantity"] > (FAR + 1) * orders["next_purchase"] + FEW_UNITS
    need = orders[["busiest_cover", "order_up_to", "least"]].max(axis=1)
    is_first = orders["next_purchase"].isna() & (orders["arrives_in"] <= orders["cover_days"])
    is_huge |= is_first & (orders["busiest_cover"] > 0) & (orders["quantity"] > FAR**2 * need)
    is_huge &= orders["is_supply"] & (orders["awaited"] > orders["order_up_to"] + orders["booked"])
    is_draft = orders["status"] == "draft"
    ratio = (odd["days"] + OFFSET_DAYS) / (odd["quote"] + OFFSET_DAYS)
    is_notable = ((ratio > 2) | (ratio < 1 / 2)) & (
        -odd["placed"] - odd["days"] < DAYS_PER_YEAR / 4
    )
    yield "overdue_order", orders, orders["is_abandoned"] & ~is_draft, _abandoned
    yield "unsent_draft", orders, orders["is_abandoned"] & is_draft, _unsent
    yield "odd_order", orders, is_huge, _huge_order
    yield "odd_lead_time", odd, is_notable & ~odd.index.duplicated(), _odd_receipt


def _count_jumps(items: pd.DataFrame) -> pd.Series:
    """The latest count is several times what the one before leads to, or a fraction of it."""
    both = np.maximum(items[["counted", "foreseen"]].to_numpy(), 0)
    low, high = both.min(axis=1), both.max(axis=1)
    return (high > FAR * low) & (high - low > items["busiest_cover"] / FAR**2 + FEW_UNITS)


def _is_unaccounted(items: pd.DataFrame) -> pd.Series:
    """With no earlier count: an item that was bought lately holds far more than it is bought in."""
    most = items["largest_purchase"] + items["busiest_cover"]
    was_needed = (-items["last_bought_in"] < FAR * items["cover_days"]) & items["foreseen"].isna()
    return was_needed & (items["purchases"] >= PATTERN_ORDERS) & (items["on_hand"] > 2 * most)


def _misses_promotion(items: pd.DataFrame) -> pd.Series:
    """It runs out before an order could come, and a promotion takes a fair part of the stock."""
    lift, on_hand = items["promoted_too_soon"], items["on_hand"]
    is_notable = (lift > FEW_UNITS) & (lift > NOTABLE * on_hand)
    return is_notable & (items["runs_out_in"] < items["lead_time_days"])


def _short_on_promotion(item: Any) -> str:
    return (
        f"A promotion adds about {roughly(round(item.promoted_too_soon))} before a new order could "
        f"come, in {duration(item.lead_time_days)}, and stock runs out on "
        f"{item.runs_out_on:%Y-%m-%d}. Find stock sooner, or move the promotion."
    )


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


def _count_jumped(item: Any) -> str:
    return (
        f"The count on {item.counted_on:%Y-%m-%d} is {amount(item.counted)}, but the one before, "
        f"with demand and receipts since, gives {amount(item.foreseen)}. The latest is used."
    )


def _unaccounted(item: Any) -> str:
    return (
        f"It has {amount(item.on_hand)} on hand, though it was last ordered "
        f"{duration(-item.last_bought_in)} ago and never more than "
        f"{amount(item.largest_purchase)} at once. The count is used."
    )


def _still_on_order(item: Any) -> str:
    return f"It is discontinued or replaced, but {amount(item.on_order)} are still on order."


def _still_in_stock(item: Any) -> str:
    return (
        f"It is replaced by {item.replaced_by}, whose position does not count the "
        f"{amount(item.on_hand)} still on hand. Sell these first."
    )


def _ends_first(item: Any) -> str:
    return (
        f"It is discontinued in {duration(item.ends_in)}, and an order takes "
        f"{duration(item.lead_time_days)}, so nothing more is bought for stock."
    )


def _too_much(item: Any) -> str:
    if item.need == 0:
        least = max(item.min_order_qty, item.order_multiple)
        return (
            f"It has run out, but the supplier's minimum of {amount(least)} would last "
            f"{duration(least / item.pace)}, so none is ordered until a customer waits. Ask for a "
            "smaller minimum."
        )
    if item.left_over > 0:
        return (
            f"It needs {amount(item.need)}, but the supplier's minimum of {amount(item.sellable)} "
            f"would leave {amount(item.left_over)} over when it is discontinued in "
            f"{duration(item.ends_in)}, so none is ordered."
        )
    return (
        f"It needs {amount(item.need)}, but the supplier's minimum is {amount(item.sellable)}, and "
        f"it sold {roughly(item.pace * DAYS_PER_YEAR)} in the last year. Holding so many costs "
        "more than going without, so none is ordered. Ask for a smaller minimum, or set a "
        "reorder point."
    )


def _low_target(item: Any) -> str:
    return f"Its service level is {percent(item.service_level)}, so it is planned to be short."


def _unprotected(item: Any) -> str:
    return (
        f"It has a target of {percent(item.service_level)}, but no demand is expected, so none is "
        "stocked. To keep a spare, set its reorder point in `overrides`."
    )


def _zero_quote(item: Any) -> str:
    learned = f"{duration(item.lead_time_days)}, going by receipts"
    return (
        f"Supplier {item.supplier_id} is quoted with a lead time of 0 days, which usually means "
        f"that none was entered. The plan expects {learned if item.lead_time_days else 'no wait'}."
    )


def _cut_quote(item: Any) -> str:
    return (
        f"Supplier {item.supplier_id} quotes a lead time of "
        f"{counted(item.quoted_lead_time_days, 'day')}. No lead time is planned beyond the limit "
        f"of {amount(LONGEST_DAYS)} days, and the plan expects {roughly(item.lead_time_days)}."
    )


def _always_ahead(item: Any) -> str:
    return (
        f"Every order was due {duration(item.shortest_promise)} or more after it was placed. They "
        f"count as placed ahead, and the plan expects {duration(item.lead_time_days)}. If the "
        "supplier needs that long, correct the quote."
    )


def _abandoned(order: Any) -> str:
    part = f"the last {amount(order.awaited)} of " if order.delivered > 0 else ""
    return (
        f"Order {order.order_id} for {part}{amount(order.quantity)} is {amount(-order.due_in)} "
        "days overdue and is not counted as supply. Close it, or give it a new due date."
    )


def _unsent(order: Any) -> str:
    return (
        f"Draft {order.order_id} for {amount(order.awaited)} is {duration(-order.placed)} old and "
        "is not counted as supply. Send it or delete it."
    )


def _huge_order(order: Any) -> str:
    usual = f"no other was for more than {amount(order.next_purchase)}"
    if pd.isna(order.next_purchase):
        usual = f"the item has never sold more than {roughly(order.busiest_cover)} in a cover"
    return f"Order {order.order_id} is for {amount(order.quantity)}, and {usual}. It is counted."


def _odd_receipt(order: Any) -> str:
    return (
        f"Order {order.order_id} took {counted(order.days, 'day')} against a quote of "
        f"{amount(order.quote)}, unlike the supplier's others. It is left out of the lead time."
    )

"""One item at each of its locations: the decision, and then the sums that lead to it.

Estimates are rounded before they are added, so that each sum holds as it is printed.
"""

from typing import Any

import numpy as np
import pandas as pd

from planning.reports.explain.layout import (
    SHOWN_POINTS,
    Lines,
    candidates,
    history,
    makes,
    plus,
    section,
    step,
)
from planning.reports.terminal import cut_short, printable
from planning.tables.frames import Frames
from planning.text.phrases import amount, counted, money, percent, roughly, whole_percent

_NOT_BOUGHT = {
    "held": "Nothing is bought: it is on hold.",
    "discontinued": "Nothing is bought: it is discontinued or replaced.",
    "no_offer": "Nothing is bought: no supplier offers it.",
}
_KNOWN_DEMAND = {
    "promoted_demand": "for promotions",
    "booked_demand": "ordered by customers",
    "tank_demand": "for tank deliveries",
}


def explain_item(item: Any, about: Frames, currency: str) -> Lines:
    """`about` holds the item's rows of each output table, and its suppliers' details."""
    yield from ("", f"Item {item.item_id}  {cut_short(printable(item.description))}")
    if isinstance(item.replaced_by, str):
        yield f"Replaced by {item.replaced_by}, which inherits its history."
    if about["reorder_points"].empty:
        yield "It has no levels: it is stocked nowhere."
    for stock in about["reorder_points"].itertuples():
        here = {name: _at(stock.location_id, rows) for name, rows in about.items()}
        lines = here["purchase_recommendations"]
        branches = ", with its branches" if pd.notna(stock.downstream) else ""
        yield from ("", f"At {stock.location_id}{branches}")
        yield from section("Decision", _decision(stock, here, currency))
        yield from section("What it has", _position(stock, here))
        yield from section("What it needs", _levels(stock))
        for order in lines[lines["action"] == "order"].itertuples():
            yield from section("What to buy", _quantity(stock, order, currency))
        yield from section("The cover", _cover(stock, about["supplier_details"]))
        yield from section("Demand per period", _demand(stock, here))
        yield from section(
            "Models tried for the forecast's base; a lower score is better",
            candidates(here["model_scores"]),
        )


def _at(location: str, rows: pd.DataFrame) -> pd.DataFrame:
    """A transfer is at both of its ends."""
    return rows[rows.filter(like="location_id").eq(location).any(axis=1)]


def _decision(stock: Any, here: Frames, currency: str) -> Lines:
    lines = pd.concat([here["purchase_recommendations"], here["transfer_recommendations"]])
    for line in lines.itertuples():
        yield line.reason
        if isinstance(line.review, str):
            yield f"Review: {line.review}"
    if stock.buying in _NOT_BOUGHT:
        yield _NOT_BOUGHT[stock.buying]
    elif lines.empty:
        levels = f"the position is {amount(stock.position)} and the reorder point "
        is_bought = stock.buying == "active"
        is_held_back = is_bought and stock.position < stock.reorder_point
        cause = "an alert below says why; " if is_held_back else ""
        verdict = "No order" if is_bought else "No transfer"
        yield f"{verdict}: {cause}{levels}{amount(stock.reorder_point)}."
    for surplus in here["surplus"].itertuples():
        cost = f"{amount(surplus.quantity)} × {_price(stock.unit_value)}"
        worth = f" That is {cost} = {money(surplus.value, currency, 2)}."
        yield surplus.reason + worth * pd.notna(surplus.value)
    if isinstance(stock.reason, str):
        yield stock.reason


def _position(stock: Any, here: Frames) -> Lines:
    if pd.isna(stock.counted):
        yield step(amount(stock.on_hand), "on hand, assumed: it was never counted")
    elif stock.counted == stock.on_hand:
        yield step(amount(stock.on_hand), f"on hand, counted on {stock.counted_on:%Y-%m-%d}")
    else:
        yield step(amount(stock.counted), f"counted on {stock.counted_on:%Y-%m-%d}")
        yield plus(
            stock.on_hand - stock.counted, "received less issued since, as far as it had any"
        )
        yield makes(stock.on_hand, "on hand")
    if stock.backordered:
        yield plus(-stock.backordered, "owed to customers")
    yield from map(_open_order, here["open_orders"].sort_values("due_on").itertuples())
    if np.nan_to_num(stock.inbound):
        coming = here["open_transfers"].query("status != 'abandoned'")
        names = coming["transfer_id"][coming["to_location_id"] == stock.location_id]
        yield plus(stock.inbound, f"coming from other locations: {', '.join(names.unique())}")
    if np.nan_to_num(stock.outbound):
        yield plus(-stock.outbound, "requested by other locations, and not sent yet")
    if pd.notna(stock.downstream):
        yield plus(stock.downstream, "that its branches add, with what is on the way to them")
    risk = whole_percent(stock.stockout_risk)
    yield makes(stock.position, f"position; {risk} risk of a shortage in the cover")
    if pd.notna(stock.runs_out_on):
        yield step(f"{stock.runs_out_on:%Y-%m-%d}", "the day it runs out, if nothing is done")


def _open_order(order: Any) -> str:
    is_special = order.special is not pd.NA and order.special
    note = f"on {order.status} order {order.order_id}, due {order.due_on:%Y-%m-%d}"
    if pd.notna(order.expected_on) and order.expected_on != order.due_on:
        note += f", expected {order.expected_on:%Y-%m-%d}"
    note += ", for one customer" if is_special else ""
    if order.status == "abandoned" or (is_special and pd.isna(order.expected_on)):
        return step(f"({amount(order.quantity)})", f"{note}: not counted")
    return plus(order.quantity, note)


def _levels(stock: Any) -> Lines:
    decimals = 1 if stock.expected_demand >= 10 else 2
    expected = round(stock.expected_demand, decimals)
    known = {
        words: part
        for name, words in _KNOWN_DEMAND.items()
        if (part := round(np.nan_to_num(getattr(stock, name)), decimals))
    }
    meaning = f"expected demand over {counted(round(stock.cover_days), 'day')} of cover"
    if known:
        yield step(amount(expected - sum(known.values())), "other demand that is forecast")
        yield from (plus(part, words) for words, part in known.items())
    yield makes(expected, meaning) if known else step(amount(expected), meaning)
    low, high = stock.computed_reorder_point, stock.computed_order_up_to
    safety = f"safety stock for {percent(stock.service_level)}, under the policy `{stock.policy}`"
    yield plus(low - expected, safety)
    yield makes(low, "reorder point: an order is due below this")
    if high > low:
        yield plus(high - low, "so that it is not ordered too often")
        yield makes(high, "order-up-to level")
    if (stock.reorder_point, stock.order_up_to) != (low, high):
        cause = f"under an override {stock.override}" if pd.notna(stock.override) else "as it ends"
        levels = f"{amount(stock.reorder_point)} / {amount(stock.order_up_to)}"
        yield step(levels, f"in force, {cause}")
    elif isinstance(stock.override, str):
        yield f"It has an override, {stock.override}."
    if isinstance(stock.known_ahead, str):
        yield f"This allows for {stock.known_ahead}."


def _quantity(stock: Any, order: Any, currency: str) -> Lines:
    if order.need:
        gap = stock.order_up_to - stock.position
        yield step(amount(stock.order_up_to), "order-up-to level")
        yield plus(
            -stock.position,
            "position" if stock.position >= 0 else "that the position is short of 0",
        )
        if change := round(order.quantity - gap, 3):
            yield makes(gap, "needed")
            yield plus(change, _why_changed(order, change))
        yield makes(order.quantity, "to order")
    else:
        yield step(amount(order.quantity), "to order early, for the supplier's minimum value")
    if pd.notna(order.value):
        yield step(f"× {_price(order.unit_price)}", "a unit")
        yield step(f"= {money(order.value, '', 2)}", f"{currency} in all".strip())
    if order.purchase_quantity != order.quantity:
        unit = printable(order.purchase_unit) or "packs"
        pack = amount(order.quantity / order.purchase_quantity)
        yield f"The supplier counts that as {counted(order.purchase_quantity, unit)} of {pack}."
    dates = f"order on {order.order_on:%a %Y-%m-%d}, expected on {order.expected_on:%a %Y-%m-%d}"
    yield f"Priority {order.priority}; {dates}."


def _price(price: float) -> str:
    return f"{price:,.6f}".rstrip("0").rstrip(".")


def _why_changed(order: Any, change: float) -> str:
    if change > 0 and order.quantity == order.min_order_qty:
        return f"to reach the minimum of {amount(order.min_order_qty)}"
    if 0 < change < order.order_multiple:
        return f"to reach a multiple of {amount(order.order_multiple)}"
    if change > 0:
        return "for the supplier's minimums, multiple or price break"
    return "for the budget, or for its shelf life"


def _cover(stock: Any, suppliers: pd.DataFrame) -> Lines:
    if stock.buying == "transfer":
        source = f"days for a transfer from {stock.supplied_by}"
    elif pd.isna(stock.supplier_id):
        source = "days assumed, for want of an offer"
    else:
        name = printable(suppliers.set_index("supplier_id")["name"].get(stock.supplier_id))
        supplier = f"{cut_short(name)} ({stock.supplier_id})" if name else stock.supplier_id
        yield f"{supplier} quotes {counted(stock.quoted_lead_time_days, 'day')}."
        source = "days expected, from the quote and that supplier's past deliveries, if any"
        if stock.orders_received:
            own = counted(stock.orders_received, "order")
            source = f"days expected, going by its {own} and any others from that supplier"
        if stock.long_lead_time_days > stock.lead_time_days + 0.5:
            source += f"; at times {roughly(stock.long_lead_time_days)}"
    lead, review = roughly(stock.lead_time_days), round(stock.cover_days - stock.lead_time_days, 1)
    yield step(lead, source)
    onward = ", and for the mean transfer to its branches" if pd.notna(stock.downstream) else ""
    yield plus(review, f"days until the order after this one{onward}")
    yield makes(float(lead.replace(",", "")) + review, "days of cover")


def _demand(stock: Any, here: Frames) -> Lines:
    yield f"Class {stock.demand_class}; forecast by the model `{stock.model}`."
    yield from history(here["histories"])
    coming = here["forecasts"]["quantity"].head(SHOWN_POINTS)
    yield "Forecast: " + ("  ".join(map(roughly, coming)) or "no longer kept")
    for part in ("promoted", "booked"):
        if (amounts := here["forecasts"][part].head(SHOWN_POINTS).fillna(0)).any():
            yield f"Of which {part}: " + "  ".join(map(roughly, amounts))

"""The lines of all shards as buyers see them: within minimums and budget, ranked and explained."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from planning.purchasing.budget import keep_within
from planning.purchasing.minimums import HALF_CENT, fill_minimums, weigh_filling
from planning.purchasing.open_lines import working_day
from planning.purchasing.price_breaks import price_at
from planning.purchasing.reasons import reason_to_order
from planning.purchasing.review import review
from planning.purchasing.rounding import exact
from planning.purchasing.rows import alerts_about, each_row, total
from planning.settings.purchasing import PurchasingSettings
from planning.tables.purchases import PURCHASE_RECOMMENDATIONS
from planning.text.phrases import amount


def settle_orders(
    orders: pd.DataFrame, suppliers: pd.DataFrame, settings: PurchasingSettings
) -> tuple[pd.DataFrame, list[pd.DataFrame]]:
    """The order lines with their final `quantity` beside the one `wanted`, and the alerts."""
    supplier, names = pd.factorize(orders["supplier_id"], sort=True)
    minimum = suppliers.set_index("supplier_id")["min_order_value"].reindex(names).to_numpy()
    if settings.budget is not None and _value(orders, orders["quantity"]) > settings.budget:
        is_dearer = orders["quantity"] * price_at(orders, orders["quantity"]) > orders[
            "sellable"
        ] * price_at(orders, orders["sellable"])
        orders = orders.assign(quantity=orders["quantity"].mask(is_dearer, orders["sellable"]))
    orders = orders.assign(
        wanted=orders["quantity"], price_as_needed=price_at(orders, orders["sellable"])
    )
    filled = _at_own_price(orders, np.fmin, lambda lines: fill_minimums(lines, supplier, minimum))
    priced = orders.assign(price=price_at(orders, filled))
    filling = weigh_filling(priced, filled, supplier, minimum, settings.holding_rate)
    waits = filling.waits[supplier]
    orders["quantity"] = np.where(filling.pays[supplier], filled, orders["wanted"] * ~waits)
    if settings.budget is not None:
        cut = partial(keep_within, settings.budget, supplier=supplier, minimum=minimum)
        orders["quantity"] = _at_own_price(orders, np.fmax, cut)
    orders["price"] = price_at(orders, orders["quantity"])

    value = total((orders["quantity"] * orders["price"]).fillna(0), supplier, len(names))
    is_short = (value > 0) & (value < minimum - HALF_CENT)
    orders["short_of_minimum"] = np.where(is_short, minimum - value, 0)[supplier]
    orders["is_mostly_filler"] = filling.is_doubtful[supplier]
    is_dropped = (orders["quantity"] == 0) & (orders["wanted"] > 0)
    alerts = [
        _below_minimum(names[is_short], value[is_short], minimum[is_short]),
        _waiting(orders.assign(minimum=minimum[supplier])[is_dropped & waits]),
        _over_budget(orders[is_dropped & ~waits]),
    ]
    return orders[orders["quantity"] > 0], alerts


def _value(orders: pd.DataFrame, quantity: pd.Series) -> float:
    return float((quantity * price_at(orders, quantity)).sum())


def _at_own_price(
    orders: pd.DataFrame, safer: np.ufunc, change: Callable[[pd.DataFrame], np.ndarray]
) -> np.ndarray:
    """The quantities that `change` gives, tried again while it moves one across a price break.

    Such a line then counts at the `safer` of its two prices.
    """
    price = price_at(orders, orders["quantity"])
    while True:
        quantity = change(orders.assign(price=price))
        before, price = (
            price,
            safer(price, np.where(quantity > 0, price_at(orders, quantity), price)),
        )
        if np.array_equal(before, price, equal_nan=True):
            return quantity


def _below_minimum(suppliers: pd.Index, value: np.ndarray, minimum: np.ndarray) -> pd.DataFrame:
    messages = [
        f"The order comes to {worth:,.2f}, under the supplier's minimum of {least:,.2f}, which is "
        "not worth filling with more stock. Its lines are listed as needed."
        for worth, least in zip(value, minimum, strict=True)
    ]
    return pd.DataFrame({"subject_id": suppliers, "kind": "below_minimum", "message": messages})


def _waiting(lines: pd.DataFrame) -> pd.DataFrame:
    messages = [
        f"An order for {amount(line.wanted)} waits, as filling the minimum of {line.minimum:,.2f} "
        f"at supplier {line.supplier_id} would cost more than it saves: {line.grounds}."
        for line in each_row(lines)
    ]
    return alerts_about(lines, "waits_for_minimum", messages)


def _over_budget(dropped: pd.DataFrame) -> pd.DataFrame:
    messages = [
        f"An order for {amount(wanted)} did not fit the budget: {grounds}."
        for wanted, grounds in zip(dropped["wanted"], dropped["grounds"], strict=True)
    ]
    return alerts_about(dropped, "over_budget", messages)


def recommend(lines: pd.DataFrame) -> pd.DataFrame:
    """The `purchase_recommendations` table, most money at risk first.

    Money at risk is the expected shortage over the cover at the item's cost. Lines with no cost
    or price follow the others, by expected shortage in units.
    """
    arrives_on = lines["order_on"] + pd.to_timedelta(lines["lead_time_days"].round(), "D")
    lines = lines.assign(
        purchase_quantity=exact(lines["quantity"] / lines["pack"]),
        value=exact(lines["quantity"] * lines["price"]),
        unit_price=lines["price"],
        money_at_risk=lines["shortage"] * lines["unit_value"],
        expected_on=working_day(arrives_on, lines["country"]),
    )
    ranks = ["money_at_risk", "shortage", "value"]
    lines = lines.sort_values(ranks, ascending=False, kind="stable", ignore_index=True)
    lines["priority"] = lines.index + 1
    lines["review"] = review(lines)
    lines["reason"] = [
        reason_to_order(line) if line.action == "order" else line.grounds
        for line in each_row(lines)
    ]
    return lines[PURCHASE_RECOMMENDATIONS.names]

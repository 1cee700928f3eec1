"""The lines of all shards as buyers see them: within minimums and budget, ranked and explained."""

import numpy as np
import pandas as pd

from planning.purchasing.budget import keep_within
from planning.purchasing.minimums import HALF_CENT, fill_minimums
from planning.purchasing.reasons import reason_to_order
from planning.purchasing.rounding import exact
from planning.purchasing.rows import alerts_about, total
from planning.tables.purchases import PURCHASE_RECOMMENDATIONS
from planning.text.phrases import amount


def settle_orders(
    orders: pd.DataFrame, suppliers: pd.DataFrame, budget: float | None
) -> tuple[pd.DataFrame, list[pd.DataFrame]]:
    """The order lines with their final `quantity` beside the one `wanted`, and the alerts."""
    supplier, names = pd.factorize(orders["supplier_id"], sort=True)
    minimum = suppliers.set_index("supplier_id")["min_order_value"].reindex(names).to_numpy()
    orders = orders.assign(wanted=orders["quantity"])
    orders["quantity"] = fill_minimums(orders, supplier, minimum)
    if budget is not None:
        orders["quantity"] = keep_within(budget, orders, supplier, minimum)

    value = total((orders["quantity"] * orders["price"]).fillna(0), supplier, len(names))
    is_short = (value > 0) & (value < minimum - HALF_CENT)
    alerts = [
        _below_minimum(names[is_short], value[is_short], minimum[is_short]),
        _over_budget(orders[(orders["quantity"] == 0) & (orders["wanted"] > 0)]),
    ]
    return orders[orders["quantity"] > 0], alerts


def _below_minimum(suppliers: pd.Index, value: np.ndarray, minimum: np.ndarray) -> pd.DataFrame:
    messages = [
        f"The order comes to {worth:,.2f}, under the supplier's minimum of {least:,.2f}, and a "
        "year's demand would not fill it. Its lines are listed as needed."
        for worth, least in zip(value, minimum, strict=True)
    ]
    return pd.DataFrame({"subject_id": suppliers, "kind": "below_minimum", "message": messages})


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
    lines = lines.assign(
        purchase_quantity=exact(lines["quantity"] / lines["pack"]),
        value=exact(lines["quantity"] * lines["price"]),
        unit_price=lines["price"],
        money_at_risk=lines["shortage"] * lines["unit_value"],
        expected_on=lines["order_on"] + pd.to_timedelta(lines["lead_time_days"].round(), "D"),
    )
    ranks = ["money_at_risk", "shortage", "value"]
    lines = lines.sort_values(ranks, ascending=False, kind="stable", ignore_index=True)
    lines["priority"] = lines.index + 1
    lines["reason"] = [
        reason_to_order(line) if line.action == "order" else line.grounds
        for line in lines.itertuples()
    ]
    return lines.filter(PURCHASE_RECOMMENDATIONS.names)

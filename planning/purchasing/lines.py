"""What to order and what to chase, item by item, before anything that spans items."""

from datetime import date

import numpy as np
import pandas as pd

from planning.distributions.quantiles import QUANTILE_LEVELS
from planning.inventory.loss_functions import expected_shortage, stockout_risk
from planning.purchasing.order_book import GRACE_DAYS
from planning.purchasing.reasons import grounds_to_order, reason_to_expedite
from planning.purchasing.rounding import exact, round_up
from planning.purchasing.rows import total

QUANTILES = [f"demand_at_{chance:g}" for chance in QUANTILE_LEVELS]
"""The columns that hold a line's demand over the cover."""

_CARRIED = [
    *("item_id", "location_id", "supplier_id", "order_on", "lead_time_days", "daily_demand"),
    *("price", "unit_value", "pack", "purchase_unit", "min_order_qty", "order_multiple"),
    *("position", "free_stock", "order_up_to", "stockout_risk"),
]
_TYPES = dict.fromkeys(("supplier_id", "purchase_unit", "action", "order_id", "grounds"), "str")


def propose_lines(
    items: pd.DataFrame, quantiles: np.ndarray, awaited: pd.DataFrame, as_of: date
) -> pd.DataFrame:
    """The lines of one shard. Those of quantity 0 may yet fill a supplier's minimum."""
    active = items["buying"] == "active"
    parts = [_orders(items[active])]
    if len(late := _late_orders(items, awaited)):
        parts.append(_expedites(late, quantiles, as_of))
    lines = pd.concat(parts)
    demand = quantiles[lines.index]
    shortage = expected_shortage(demand, lines["free_stock"].to_numpy())
    lines = lines.assign(shortage=shortage).astype(_TYPES).reset_index(drop=True)
    return pd.concat([lines, pd.DataFrame(demand, columns=QUANTILES)], axis=1)


def _orders(items: pd.DataFrame) -> pd.DataFrame:
    is_due = items["position"] < items["reorder_point"]
    items = items[is_due | items["has_min_value"]]
    is_due = is_due[items.index].to_numpy()
    need = exact((items["order_up_to"] - items["position"]).to_numpy() * is_due)
    rounded = round_up(np.maximum(need, items["min_order_qty"]), items["order_multiple"])
    grounds = np.full(len(items), None)
    grounds[is_due] = [grounds_to_order(item) for item in items[is_due].itertuples()]
    return items[_CARRIED].assign(
        action="order", order_id=None, need=need, quantity=rounded * is_due, grounds=grounds
    )


def _late_orders(items: pd.DataFrame, awaited: pd.DataFrame) -> pd.DataFrame:
    """The late orders without which an item is under its reorder point, each beside its item.

    An order is late when it is overdue or due after the cover. The earliest due go first, and
    no more are chased than are needed.
    """
    row, due_in = awaited["row"].to_numpy(), awaited["due_in"].to_numpy()
    is_overdue = (due_in < -GRACE_DAYS) & (awaited["status"] == "open")
    is_wanted = items["buying"].isin(["active", "no_offer"]).to_numpy()[row]
    late = awaited[is_wanted & (is_overdue | (due_in > items["cover_days"].to_numpy()[row]))]
    if late.empty:
        return late
    late = late.sort_values(["due_in", "order_id"])
    row = late["row"].to_numpy()
    without_late = exact(items["position"].to_numpy() - total(late["awaited"], row, len(items)))
    earlier = (late.groupby("row")["awaited"].cumsum() - late["awaited"]).to_numpy()
    lacking = exact(items["reorder_point"].to_numpy()[row] - without_late[row] - earlier)
    own = {name: late[name].to_numpy() for name in ("order_id", "awaited", "due_in")}
    joined = items.iloc[row].assign(**own, without_late=without_late[row], lacking=lacking)
    supplier = late["supplier_id"].set_axis(joined.index)
    is_same = (supplier.isna() | (supplier == joined["supplier_id"])).to_numpy()
    return joined.assign(
        supplier_id=np.where(is_same, joined["supplier_id"], supplier),
        price=np.where(is_same, joined["price"], joined["unit_value"]),
        pack=np.where(is_same, joined["pack"], 1.0),
        purchase_unit=np.where(is_same, joined["purchase_unit"], None),
    )[lacking > 0]


def _expedites(late: pd.DataFrame, quantiles: np.ndarray, as_of: date) -> pd.DataFrame:
    free_stock = (late["without_late"] - late["tank_demand"]).to_numpy()
    return late[_CARRIED].assign(
        action="expedite",
        order_id=late["order_id"],
        need=np.minimum(late["lacking"], late["awaited"]),
        quantity=late["awaited"],
        grounds=[reason_to_expedite(order) for order in late.itertuples()],
        order_on=np.datetime64(as_of, "s"),
        lead_time_days=late["lead_time_days"] * (late["due_in"] > 0),
        min_order_qty=np.nan,
        order_multiple=np.nan,
        free_stock=free_stock,
        stockout_risk=stockout_risk(quantiles[late.index], free_stock, late["whole_units"]),
    )

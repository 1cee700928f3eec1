"""What to order and what to chase, item by item, before anything that spans items."""

from datetime import date

import numpy as np
import pandas as pd

from planning.distributions.quantiles import QUANTILE_LEVELS
from planning.purchasing.price_breaks import break_columns, raised_to_break
from planning.purchasing.reasons import grounds_to_order, reason_to_expedite
from planning.purchasing.review import PAST, doubts_of_chasing, doubts_of_ordering
from planning.purchasing.rounding import exact, round_down, round_up
from planning.purchasing.rows import dates_after, each_row
from planning.series.periods import DAYS_PER_YEAR

QUANTILES = [f"demand_at_{level:g}" for level in QUANTILE_LEVELS]
"""The columns that hold a line's demand over the cover. Under one target for all items, they hold
the position that gives each level of service, and the line has a `service_weight`."""

_CARRIED = [
    *("item_id", "location_id", "supplier_id", "country", "order_on", "lead_time_days"),
    *("price", "unit_value", "pack", "purchase_unit", "min_order_qty", "order_multiple"),
    *("position", "free_stock", "reorder_point", "order_up_to", "stockout_risk", "shortage"),
    *("daily_demand", "may_buy_ahead", *PAST),
    *("backordered", "keeps", "sells_fresh", "shelf_life_days"),
]
_TEXTS = ("supplier_id", "country", "purchase_unit", "action", "order_id", "grounds", "doubts")


def needs(items: pd.DataFrame, holding_rate: float) -> dict[str, np.ndarray]:
    """Each row's `need`, its `sellable` quantity, and whether that `is_too_much` to be worth it.

    Holding a quantity Q costs holding rate × Q / 2 a year, and going without costs at most the
    year's demand D, both at the item's price. So a minimum beyond 2 D / holding rate is not
    bought, unless as much was bought before. Nor is one of which most is `left_over` when the item
    ends. Either is bought all the same if customers wait, or a buyer has set the level. A row
    that is not worth stocking and has run out is judged by the order that its next sale will force.

    A multiple that would pass what `keeps` is rounded down, if the reorder point is still reached.
    """
    is_due = (items["position"] < items["reorder_point"]) & (items["buying"] == "active")
    need = exact((items["order_up_to"] - items["position"]) * is_due)
    sellable = round_up(np.maximum(need, items["min_order_qty"]), items["order_multiple"]) * is_due
    fresh = round_down(
        np.maximum(need, items["keeps"] - items["position"]).clip(upper=sellable),
        items["order_multiple"],
    )
    is_enough = (fresh >= items["min_order_qty"]) & (
        items["position"] + fresh >= items["reorder_point"]
    )
    sellable = sellable.mask(is_enough, fresh)
    need = np.minimum(need, sellable)
    yearly = np.maximum(items["daily_demand"], items["pace"]) * DAYS_PER_YEAR
    is_bare = items["is_unstocked"] & (items["position"] == 0) & (items["pace"] > 0)
    least = np.maximum(sellable, is_bare * items[["min_order_qty", "order_multiple"]].max(axis=1))
    is_too_much = least - np.maximum(np.ceil(need), is_bare) > 2 * yearly / holding_rate
    is_too_much &= ~(least <= items["largest_purchase"]) & (items["tank_demand"] == 0)
    left_over = exact(np.clip(items["position"] + sellable - items["last_buy"], 0, sellable - need))
    is_too_much |= left_over > sellable / 2
    is_too_much &= (items["position"] >= 0) & items["override"].isna() & items["is_stocked"]
    return {"need": need, "sellable": sellable, "left_over": left_over, "is_too_much": is_too_much}


def propose_lines(
    items: pd.DataFrame,
    quantiles: np.ndarray,
    chased: pd.DataFrame,
    as_of: date,
    holding_rate: float,
) -> pd.DataFrame:
    """The lines of one shard. Those of quantity 0 may yet fill a supplier's minimum."""
    parts = [_orders(items[(items["buying"] == "active") & ~items["is_too_much"]], holding_rate)]
    if len(chased):
        parts.append(_expedites(chased, items, as_of))
    lines = pd.concat(parts)
    demand = pd.DataFrame(quantiles[lines.index], columns=QUANTILES)
    lines = lines.astype(dict.fromkeys(_TEXTS, "str")).reset_index(drop=True)
    return pd.concat([lines, demand], axis=1)


def _orders(items: pd.DataFrame, holding_rate: float) -> pd.DataFrame:
    items = items[(items["need"] > 0) | (items["has_min_value"] & items["may_buy_ahead"])]
    is_due = (items["need"] > 0).to_numpy()
    grounds = np.full(len(items), None)
    grounds[is_due] = [grounds_to_order(item) for item in each_row(items[is_due])]
    optional = [*break_columns(items), *items.columns.intersection(["service_weight", "own_floor"])]
    return items[[*_CARRIED, *optional]].assign(
        action="order",
        order_id=None,
        need=items["need"],
        sellable=items["sellable"],
        quantity=raised_to_break(items, items["sellable"].to_numpy(), holding_rate),
        grounds=grounds,
        doubts=doubts_of_ordering(items),
    )


def _expedites(chased: pd.DataFrame, items: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """A line per order and item. Its dates are those of the first of its lines that is chased."""
    chased = chased.assign(need=np.minimum(chased["lacking"], chased["awaited"]))
    same_order = chased.groupby(["row", "order_id"], sort=False)
    sums = same_order[["need", "awaited"]].transform("sum").apply(exact)
    late = chased.assign(**sums, lines=same_order["need"].transform("size"))
    late = late.drop_duplicates(["row", "order_id"])
    own = ["order_id", "need", "awaited", "due_in", "expected_in", "needed_in", "quote", "status"]
    own += ["lines", "is_late", "in_time", "delivered", "placed", "country"]
    columns = {name: late[name].to_numpy() for name in own}
    columns["ordered_from"] = late["supplier_id"].to_numpy()
    late = items.iloc[late["row"]].copy().assign(**columns)
    is_same = (
        late["ordered_from"].isna() | (late["ordered_from"] == late["supplier_id"])
    ).to_numpy()
    return late[_CARRIED].assign(
        supplier_id=np.where(is_same, late["supplier_id"], late["ordered_from"]),
        price=np.where(is_same, late["price"], late["unit_value"]),
        pack=np.where(is_same, late["pack"], 1.0),
        purchase_unit=np.where(is_same, late["purchase_unit"], None),
        action="expedite",
        order_id=late["order_id"],
        need=late["need"],
        quantity=late["awaited"],
        grounds=[reason_to_expedite(order) for order in each_row(late)],
        doubts=doubts_of_chasing(late),
        order_on=dates_after(as_of, np.zeros(len(late))),
        lead_time_days=late["needed_in"],
        min_order_qty=np.nan,
        order_multiple=np.nan,
    )

"""All-units discounts: offers of one supplier that differ only in their minimum and their price.

A row is planned on the first of them, and carries the others in the columns `break_from_1`,
`break_price_1` and so on. Its price is that of the last break that its quantity reaches.

With yearly demand D, order cost K, and holding and dead stock at the yearly rate r, a lot Q at the
price p costs p + K / Q + r·p·Q / 2D a unit. Let c be the least of that over the breaks: what units
that are not bought today will cost. An order q that leaves x above the reorder point then costs
q·(p − c) + r·p·x² / 2D more than c a unit, and the break for which that is least is taken.
"""

import numpy as np
import pandas as pd

from planning.purchasing.lots import LONGEST_CYCLE_YEARS
from planning.purchasing.rounding import round_up
from planning.purchasing.rows import ABSENT, pick
from planning.series.periods import DAYS_PER_YEAR

DEAD_STOCK_RATE = 0.1
"""The share of a well-selling item's stock that is never sold, for each year that it waits."""

_DIFFERING = ["min_order_qty", "unit_price", "preferred"]
_FROM, _PRICE = "break_from_", "break_price_"


def with_breaks(
    offers: pd.DataFrame, chosen: np.ndarray
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """The first offer of each `chosen` one's price list, and the columns of its breaks.

    A break that alone is `preferred` is the first: the buyer wants no smaller order.
    """
    listed = offers.assign(offer=np.arange(len(offers)))[offers["unit_price"].notna()]
    listed = listed[listed.duplicated(["item_id", "supplier_id"], keep=False)]
    if listed.empty:
        return chosen, {}
    alike = [name for name in offers if name not in _DIFFERING]
    listed = listed.assign(terms=listed.groupby(alike, dropna=False).ngroup())
    listed = listed.fillna({"min_order_qty": 0.0, "preferred": False})
    listed = listed.sort_values(["terms", "min_order_qty", "unit_price"])
    first = np.arange(len(offers))
    first[listed["offer"]] = listed.groupby(["terms", "preferred"])["offer"].transform("first")
    chosen = pick(first, chosen, ABSENT)

    own = listed[["offer", "terms", "min_order_qty"]].merge(
        pd.DataFrame({"offer": chosen}).reset_index()
    )
    tiers = own.merge(listed, on="terms", suffixes=("_first", ""))
    tiers = tiers[
        (tiers["min_order_qty"] > tiers["min_order_qty_first"])
        | (tiers["offer"] == tiers["offer_first"])
    ]
    tiers = tiers.sort_values(["index", "min_order_qty", "unit_price"])
    cheapest_before = tiers.groupby("index")["unit_price"].cummin().groupby(tiers["index"]).shift()
    tiers = tiers[tiers["unit_price"] < cheapest_before]
    columns = {}
    for rank, tier in tiers.groupby(tiers.groupby("index").cumcount() + 1):
        tier = tier.set_index("index").reindex(range(len(chosen)))
        columns[f"{_FROM}{rank}"] = tier["min_order_qty"].to_numpy()
        columns[f"{_PRICE}{rank}"] = tier["unit_price"].to_numpy()
    return chosen, columns


def break_columns(rows: pd.DataFrame) -> list[str]:
    return [name for name in rows if name.startswith((_FROM, _PRICE))]


def price_at(rows: pd.DataFrame, quantity: np.ndarray | pd.Series) -> np.ndarray:
    """`[row]` the price of a unit in an order of `quantity`."""
    least, prices = _tiers(rows)
    is_reached = least <= np.asarray(quantity)[:, None] + 1e-9
    return np.fmin.reduce(np.where(is_reached, prices, prices[:, :1]), axis=1)


def usual_break(items: pd.DataFrame, daily: np.ndarray, holding_rate: float) -> np.ndarray:
    """`[row]` the quantity of the break that is cheapest in the long run; 0 where none is."""
    if not break_columns(items):
        return np.zeros(len(items))
    least, _ = _tiers(items)
    best = _unit_costs(items, _steady_demand(items, daily), holding_rate).argmin(axis=1)
    return least[np.arange(len(items)), best]


def raised_to_break(items: pd.DataFrame, quantity: np.ndarray, holding_rate: float) -> np.ndarray:
    """`[row]` today's `quantity`, or that of a break which is worth reaching.

    One that costs less in all is always taken. Any other must be sold within a year, before it
    expires and before the item ends, and must not pass a level that a buyer has set.
    """
    if not break_columns(items):
        return quantity
    least, prices = _tiers(items)
    yearly = _steady_demand(items, items["usual_demand"].to_numpy())
    later = _unit_costs(items, yearly, holding_rate).min(axis=1, keepdims=True)
    tried = np.maximum(least, quantity[:, None])
    after = items[["position"]].to_numpy() + tried
    above = np.maximum(after - items[["reorder_point"]].to_numpy(), 0)
    carrying = _carrying_rate(items, holding_rate) * prices * above**2 / (2 * yearly)
    is_sold = (above <= LONGEST_CYCLE_YEARS * yearly) & (after <= items[["keeps"]].to_numpy())
    is_free = (
        items["may_buy_ahead"] & items["set_order_up_to"].isna() & (items["reorder_point"] > 0)
    )
    is_as_needed = tried == quantity[:, None]
    is_allowed = is_as_needed | (is_sold & is_free.to_numpy()[:, None])
    cost = np.where(is_allowed, tried * (prices - later) + carrying, np.inf)
    rows = np.arange(len(items))
    best = tried[rows, np.nan_to_num(cost, nan=np.inf).argmin(axis=1)]
    value = np.nan_to_num(np.maximum(least, best[:, None]) * prices, nan=np.inf)
    return np.where(quantity > 0, np.maximum(least[rows, value.argmin(axis=1)], best), 0)


def _tiers(rows: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """`[row, tier]` the least quantity and the price, the row's own first; NaN beyond its last."""
    ranks = range(1, len(break_columns(rows)) // 2 + 1)
    least = rows[[f"{_FROM}{rank}" for rank in ranks]].to_numpy(float)
    least = round_up(least, rows[["order_multiple"]].to_numpy())
    prices = rows[["price", *(f"{_PRICE}{rank}" for rank in ranks)]].to_numpy(float)
    return np.column_stack([np.zeros(len(rows)), least]), prices


def _steady_demand(items: pd.DataFrame, daily: np.ndarray) -> np.ndarray:
    """`[row, 1]` a year's demand, by the forecast or the last year's pace, whichever is less."""
    return np.maximum(np.fmin(daily, items["pace"].to_numpy()) * DAYS_PER_YEAR, 1e-9)[:, None]


def _carrying_rate(items: pd.DataFrame, holding_rate: float) -> np.ndarray:
    """`[row, 1]`. After n sales in a year, the next has none with a chance near 1 / (n + 2)."""
    return holding_rate + DEAD_STOCK_RATE + 1 / (items[["yearly_sales"]].to_numpy() + 2)


def _unit_costs(items: pd.DataFrame, yearly: np.ndarray, holding_rate: float) -> np.ndarray:
    """`[row, tier]` the long-run cost of a unit; infinite for a break that is too large."""
    least, prices = _tiers(items)
    order_cost, carrying = (
        items[["line_cost"]].to_numpy(),
        _carrying_rate(items, holding_rate) * prices,
    )
    shelf_years = items[["shelf_life_days"]].to_numpy() / DAYS_PER_YEAR
    longest = np.fmin(LONGEST_CYCLE_YEARS, shelf_years) * yearly
    smallest = np.maximum(
        items[["min_order_qty", "order_multiple"]].to_numpy().max(axis=1, keepdims=True),
        yearly * items[["review_days"]].to_numpy() / DAYS_PER_YEAR,
    )
    economic = np.minimum(np.sqrt(2 * order_cost * yearly / carrying), longest)
    lot = np.maximum(np.maximum(economic, smallest), least)
    cost = prices + order_cost / lot + carrying * lot / (2 * yearly)
    return np.where((least <= np.maximum(longest, smallest)) & np.isfinite(cost), cost, np.inf)

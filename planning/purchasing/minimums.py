"""Fill an order to its supplier's minimum value with the units that would be bought soonest."""

import numpy as np
import pandas as pd

from planning.purchasing.rounding import exact, round_down, round_up
from planning.purchasing.rows import total

FURTHEST_DAYS = 365.0
"""Better to tell the buyer than to fill an order with stock for more than a year."""
HALF_CENT = 0.005
_HALVINGS = 20


def fill_minimums(lines: pd.DataFrame, supplier: np.ndarray, minimum: np.ndarray) -> np.ndarray:
    """The quantities of order `lines`, whose `supplier` is a place in `minimum`.

    For each supplier whose order is short, bisection finds the fewest days of further demand that
    reach its minimum. An order that a year's demand would not fill is left as it is.
    """
    quantity, price = lines["quantity"].to_numpy(), lines["price"].fillna(0).to_numpy()
    least, step = lines["min_order_qty"].to_numpy(), lines["order_multiple"].to_numpy()
    room = (lines["order_up_to"] - lines["position"]).to_numpy()
    daily = lines["daily_demand"].to_numpy()

    def value(quantities: np.ndarray) -> np.ndarray:
        return total(quantities * price, supplier, len(minimum))

    def used_within(days: np.ndarray) -> np.ndarray:
        ahead = round_down(np.where(days[supplier] > 0, room + daily * days[supplier], 0), step)
        return np.maximum(quantity, np.where((ahead >= least) & (price > 0), ahead, 0))

    too_few, enough = np.zeros(len(minimum)), np.full(len(minimum), FURTHEST_DAYS)
    goal = minimum - HALF_CENT
    is_filled = (value(quantity) > 0) & (value(quantity) < goal)
    is_filled &= value(used_within(enough)) >= goal
    if not is_filled.any():
        return quantity
    for _ in range(_HALVINGS):
        middle = (too_few + enough) / 2
        reaches = value(used_within(middle)) >= goal
        too_few, enough = np.where(reaches, too_few, middle), np.where(reaches, middle, enough)

    # Several lines may step up on the same day: take them in turn until the minimum is met.
    base, most = used_within(too_few), used_within(enough)
    extra = (most - base) * price
    before = pd.Series(extra).groupby(supplier).cumsum().to_numpy() - extra
    gap = (goal - value(base))[supplier] - before
    wanted = base + np.divide(gap, price, out=np.zeros_like(gap), where=price > 0)
    filled = np.where(gap > 0, np.minimum(round_up(np.maximum(wanted, least), step), most), base)
    return exact(np.where(is_filled[supplier], filled, quantity))

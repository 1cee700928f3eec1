"""Fill an order to its supplier's minimum value with the units that would be bought soonest."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.purchasing.projection import LIKELY
from planning.purchasing.rounding import exact, round_down, round_up
from planning.purchasing.rows import total
from planning.series.periods import DAYS_PER_YEAR

FURTHEST_DAYS = 365.0
"""Better to tell the buyer than to fill an order with stock for more than a year."""
HALF_CENT = 0.005
TRIFLE = 0.25
"""A need of less than this share of the minimum has to earn its order."""
FAR_AHEAD_DAYS = 91.0
"""A buyer would ask before holding filler for longer than this."""
_HALVINGS = 20


class Filling(NamedTuple):
    """Per supplier: whether to fill its minimum, whether to ask first, and whether to wait."""

    pays: np.ndarray
    is_doubtful: np.ndarray
    waits: np.ndarray


def fill_minimums(lines: pd.DataFrame, supplier: np.ndarray, minimum: np.ndarray) -> np.ndarray:
    """The quantities of order `lines`, whose `supplier` is a place in `minimum`.

    For each supplier whose order is short, bisection finds the fewest days of further demand that
    reach its minimum. An order that a year's demand would not fill is left as it is, and nothing
    is added that would expire.
    """
    quantity, price = lines["quantity"].to_numpy(), lines["price"].fillna(0).to_numpy()
    least, step = lines["min_order_qty"].to_numpy(), lines["order_multiple"].to_numpy()
    room = (lines["order_up_to"] - lines["position"]).to_numpy()
    fresh = (lines["keeps"] - lines["position"]).to_numpy()
    daily = (lines["daily_demand"] * lines["may_buy_ahead"]).to_numpy()

    def value(quantities: np.ndarray) -> np.ndarray:
        return total(quantities * price, supplier, len(minimum))

    def used_within(days: np.ndarray) -> np.ndarray:
        ahead = np.where(days[supplier] > 0, room + daily * days[supplier], 0)
        ahead = round_down(np.minimum(ahead, fresh), step)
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


def weigh_filling(
    lines: pd.DataFrame,
    filled: np.ndarray,
    supplier: np.ndarray,
    minimum: np.ndarray,
    holding_rate: float,
) -> Filling:
    """Weigh the `filled` quantities against not ordering, where little of a minimum is needed.

    Filling costs the holding of each added unit until it would have been bought. Waiting costs
    the expected shortage of the lines that are due, at their whole value. An order that is not
    worth filling waits, unless one of its items is likely to run out: then it stands, short.
    """
    quantity, price, size = lines["quantity"].to_numpy(), lines["price"].fillna(0), len(minimum)
    added, daily = filled - quantity, lines["daily_demand"].to_numpy()
    surplus = np.maximum(lines["position"] + quantity - lines["order_up_to"] + added / 2, 0)
    days_early = np.divide(surplus.to_numpy(), daily, out=np.zeros(len(lines)), where=daily > 0)
    money_days = total(added * price * days_early, supplier, size)
    at_risk = (lines["shortage"] * lines["unit_value"]).fillna(0) * (quantity > 0)
    needed, filler = (total(each * price, supplier, size) for each in (quantity, added))

    is_trifle = (needed < TRIFLE * minimum) & (filler > 0)
    is_dear = holding_rate * money_days / DAYS_PER_YEAR > total(at_risk, supplier, size)
    is_urgent = total((quantity > 0) & (lines["stockout_risk"] >= LIKELY), supplier, size) > 0
    pays = ~(is_trifle & is_dear)
    is_doubtful = pays & (filler > needed) & (money_days > FAR_AHEAD_DAYS * filler)
    return Filling(pays, is_doubtful, ~pays & ~is_urgent)

"""Spend a budget where it prevents most shortage."""

import numpy as np
import pandas as pd

from planning.inventory.loss_functions import expected_shortage, stockout_risk
from planning.purchasing.lines import QUANTILES
from planning.purchasing.minimums import HALF_CENT
from planning.purchasing.rounding import exact, round_down, round_up

SLICES = 10
"""A line is cut in so many, as its first units prevent more shortage than its last."""
_QUANTITIES = ("quantity", "min_order_qty", "order_multiple")


def keep_within(
    budget: float, lines: pd.DataFrame, supplier: np.ndarray, minimum: np.ndarray
) -> np.ndarray:
    """The quantities of order `lines`, cut so that their value is at most `budget`.

    Slices are bought in order of the value of shortage prevented per unit of money, or under one
    target for all items, of the service bought. The slices that make up a supplier's minimum are
    bought together or not at all. A line with no price costs nothing that could be counted, and
    is kept.
    """
    quantity, price = lines["quantity"].to_numpy(), lines["price"].fillna(0).to_numpy()
    if (quantity * price).sum() <= budget:
        return quantity
    slices = _bundle(_slice(lines, supplier), minimum)
    least, step = lines["min_order_qty"].to_numpy(), lines["order_multiple"].to_numpy()
    bought = np.where(price > 0, 0.0, quantity)
    is_open = dict.fromkeys(np.flatnonzero(~(minimum > 0)).tolist(), True)
    left = budget + 1e-9
    for part in slices.itertuples():
        if part.supplier not in is_open:
            is_open[part.supplier] = part.opening_cost <= left
        line = part.line
        if not is_open[part.supplier] or left < price[line] * step[line]:
            continue
        size = part.size if part.cost <= left else round_down(left / price[line], step[line])
        if bought[line] + size >= least[line] - 1e-9:
            bought[line] += size
            left -= size * price[line]
    return exact(bought)


def _slice(lines: pd.DataFrame, supplier: np.ndarray) -> pd.DataFrame:
    """The slices of all priced lines, the most useful first."""
    place = np.flatnonzero((lines["quantity"] > 0) & (lines["price"] > 0))
    lines = lines.iloc[place]
    quantity, least, step = (lines[[name]].to_numpy() for name in _QUANTITIES)
    price = lines[["price"]].to_numpy()
    cuts = round_up(np.maximum(quantity * np.linspace(0, 1, SLICES + 1), least), step)
    cuts[:, 0] = 0
    size = exact(np.diff(cuts))
    row, rank = np.nonzero(size > 0)
    cost = (size * price)[row, rank]
    use = _service_bought if "service_weight" in lines else _shortage_prevented
    slices = pd.DataFrame(
        {
            "line": place[row],
            "rank": rank,
            "supplier": supplier[place[row]],
            "size": size[row, rank],
            "cost": cost,
            "use": np.round(use(lines, cuts)[row, rank], 9),
        }
    )
    return slices.sort_values(["use", "rank", "line"], ascending=[False, True, True])


def _shortage_prevented(lines: pd.DataFrame, cuts: np.ndarray) -> np.ndarray:
    """`[line, slice]` the value of the shortage that it prevents, for each unit of money."""
    demand, levels = lines[QUANTILES].to_numpy(), lines[["free_stock"]].to_numpy() + cuts
    shortage = np.column_stack([expected_shortage(demand, level) for level in levels.T])
    prevented = -np.diff(shortage) * lines[["unit_value"]].to_numpy()
    return prevented / np.maximum(np.diff(cuts) * lines[["price"]].to_numpy(), 1e-300)


def _service_bought(lines: pd.DataFrame, cuts: np.ndarray) -> np.ndarray:
    """`[line, slice]` the service that it buys for each unit of money, as a share of the best.

    A slice that serves nothing without the next ones counts at their mean. What customers are
    owed, and the reorder point of an item with a floor, come before all else.
    """
    needed, levels = lines[QUANTILES].to_numpy(), lines[["free_stock"]].to_numpy() + cuts
    divisible = np.zeros(len(lines), bool)
    risk = np.column_stack([stockout_risk(needed, level, divisible) for level in levels.T])
    served, spent = -risk * lines[["service_weight"]].to_numpy(), cuts * lines[["price"]].to_numpy()
    use = np.zeros((len(lines), SLICES))
    for start in range(SLICES):
        gain, cost = (each[:, start + 1 :] - each[:, [start]] for each in (served, spent))
        use[:, start] = np.divide(gain, cost, out=np.zeros_like(gain), where=cost > 0).max(axis=1)
    use = np.minimum.accumulate(use, axis=1)
    kept = (lines["reorder_point"] * (lines["own_floor"] > 0) - lines["position"]).to_numpy()
    return use / max(use.max(initial=0), 1e-300) + (cuts[:, :-1] < kept[:, None])


def _bundle(slices: pd.DataFrame, minimum: np.ndarray) -> pd.DataFrame:
    """Put together, at their mean use, the best slices that reach each supplier's minimum."""
    supplier, cost = slices["supplier"], slices["cost"]
    opens = cost.groupby(supplier).cumsum() - cost < minimum[supplier] - HALF_CENT
    opening_cost = (cost * opens).groupby(supplier).transform("sum")
    mean_use = (cost * opens * slices["use"]).groupby(supplier).transform("sum") / opening_cost
    slices = slices.assign(
        use=slices["use"].mask(opens, mean_use.round(9)),
        bundle=supplier.where(opens, len(minimum)),
        opening_cost=opening_cost,
    )
    return slices.sort_values(["use", "bundle"], ascending=[False, True], kind="stable")

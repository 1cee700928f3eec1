"""From a service target to a reorder point."""

import numpy as np

from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import QUANTILE_LEVELS, quantile
from planning.inventory.loss_functions import expected_shortage
from planning.inventory.simulation import TOLERANCE

BISECTIONS = 30


def in_units(point: np.ndarray, whole: np.ndarray, upward: bool) -> np.ndarray:
    """Round to the nearest unit, around which its chance is spread, or else `upward`."""
    return np.where(whole, np.ceil(point - (TOLERANCE if upward else 0.5)), point) + 0.0


def base_stock_levels(demand: LeadTimeDemand) -> np.ndarray:
    """`[row, QUANTILE_LEVELS]` the stock positions that give each level as a fill rate.

    With G the expected shortage, a position y misses G_cover(y) − G_lead(y) in a review period
    (Hadley and Whitin, 1963): what was already short when the order arrived is not missed again.
    """
    over_cover = demand.quantiles
    until_arrival = demand.with_mean(demand.expected - demand.after_arrival)
    positions = np.sort(np.hstack([until_arrival, over_cover]), axis=1)
    missed = np.column_stack(
        [
            expected_shortage(over_cover, position) - expected_shortage(until_arrival, position)
            for position in positions.T
        ]
    )
    missed = np.maximum.accumulate(missed[:, ::-1], axis=1)[:, ::-1]
    filled = 1 - np.divide(missed, missed[:, :1], out=np.zeros_like(missed), where=missed > 0)
    rows = np.arange(len(positions))[:, None]
    above = np.maximum((filled[:, None, :] >= QUANTILE_LEVELS[:, None]).argmax(axis=2), 1)
    low, step = filled[rows, above - 1], filled[rows, above] - filled[rows, above - 1]
    share = np.divide(QUANTILE_LEVELS - low, step, out=np.zeros_like(step), where=step > 0)
    start = positions[rows, above - 1]
    return start + share * (positions[rows, above] - start)


def fill_rate_point(levels: np.ndarray, target: np.ndarray, lot: np.ndarray) -> np.ndarray:
    """The reorder point s that meets the fill rate when the position ranges from s to s + lot.

    Solves (G(s) − G(s + lot)) / lot = 1 − target, with G the expected shortage against the
    `base_stock_levels` (Silver, Pyke and Peterson, 1998). It is never 0 for an item that needs
    stock, since an order is placed only below it.
    """
    point = quantile(levels, target)
    rows = np.flatnonzero((lot > 0) & (point > 0))
    levels, lot, allowed = levels[rows], lot[rows], (1 - target[rows]) * lot[rows]
    low, high = np.maximum(point[rows] - lot, 0), point[rows]
    for _ in range(BISECTIONS if len(rows) else 0):
        middle = (low + high) / 2
        enough = (
            expected_shortage(levels, middle) - expected_shortage(levels, middle + lot) <= allowed
        )
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    point[rows] = high
    return point

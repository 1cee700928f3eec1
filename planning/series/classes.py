"""Demand classes, from how often demand comes and how much its size varies."""

import numpy as np

INTERVAL_CUT = 1.32
VARIATION_CUT = 0.49
"""The bounds of the four classes of Syntetos, Boylan and Croston (2005)."""

NO_DEMAND = "none"
CLASSES = ("smooth", "erratic", "intermittent", "lumpy", NO_DEMAND)


def demand_pattern(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Per row, the mean interval p between demands and the squared variation v of their sizes.

    p is observed periods over demands. The textbook stops counting at the last demand, which
    calls a dead item smooth. v is the sample variance over the squared mean; 0 for one demand.
    """
    sold = values > 0
    sizes = np.where(sold, values, 0.0)
    demands = sold.sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        interval = (~np.isnan(values)).sum(axis=1) / demands
        mean = sizes.sum(axis=1) / demands
        variance = (np.square(sizes).sum(axis=1) - demands * mean**2) / (demands - 1)
        variation = np.where(demands > 1, np.maximum(variance, 0.0) / mean**2, 0.0)
    return np.where(demands > 0, interval, np.inf), variation


def demand_classes(values: np.ndarray) -> np.ndarray:
    """The class of each row of `values[row, period]` (Syntetos, Boylan and Croston, 2005).

    With p and v from `demand_pattern`, it is intermittent if p > 1.32, erratic if v > 0.49, lumpy
    if both and smooth if neither. It is `none` where nothing was demanded.
    """
    interval, variation = demand_pattern(values)
    quadrant = 2 * (interval > INTERVAL_CUT) + (variation > VARIATION_CUT)
    return np.array(CLASSES)[np.where(np.isinf(interval), CLASSES.index(NO_DEMAND), quadrant)]


def suited_models(interval: np.ndarray, variation: np.ndarray, weight: float = 0.1) -> np.ndarray:
    """The classic model that each pattern calls for: `ses`, `croston` or `sba`.

    SBA beats Croston, at a smoothing weight a, above the bound of Kostenko and Hyndman (2006):
    v > [4p(2 − p) − a(4 − a) − p(p − 1)(4 − a)(2 − a)] / [p(4 − a)(2p − a)].
    Demand in every period needs neither (Petropoulos and Kourentzes, 2015).
    """
    p, a = interval, weight
    with np.errstate(invalid="ignore"):
        bound = (4 * p * (2 - p) - a * (4 - a) - p * (p - 1) * (4 - a) * (2 - a)) / (
            p * (4 - a) * (2 * p - a)
        )
    return np.select([p <= 1, variation <= bound], ["ses", "croston"], "sba")

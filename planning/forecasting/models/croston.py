"""Croston's method and its heirs, which smooth the size of demands apart from their timing.

The first interval runs from the first period observed. A negative value counts as no demand.
With no demand at all there is nothing to smooth, and the fallback serves.
"""

import numpy as np

from planning.forecasting.estimation.recursions import CROSTON, SBA, SBJ, TSB
from planning.forecasting.estimation.weights import smoothed
from planning.forecasting.models.interface import refitted
from planning.forecasting.models.ses import cautious_level
from planning.forecasting.options import Options
from planning.kernels import kernel


def croston(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """Smoothed size over smoothed interval, both updated only at a demand (Croston, 1972)."""
    return smoothed(CROSTON, values, origins, options)


def sba(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """Croston times 1 − α/2, which takes out most of its bias (Syntetos and Boylan, 2005)."""
    return smoothed(SBA, values, origins, options)


def sbj(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """Croston times 1 − α/(2 − α), for Poisson arrivals (Shale, Boylan and Johnston, 2006)."""
    return smoothed(SBJ, values, origins, options)


def tsb(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """Smoothed size times the smoothed chance of a demand (Teunter, Syntetos and Babai, 2011).

    The chance is updated in every period, so the forecast fades when an item stops selling.
    """
    return smoothed(TSB, values, origins, options)


@refitted
def croston_optimized(values: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """Croston with the weights, between 0.1 and 0.3, that best predict sizes and intervals."""
    return _optimized_rates(values)


@kernel
def _optimized_rates(values: np.ndarray) -> np.ndarray:
    rates = np.empty((len(values), 1))
    sizes, intervals = np.empty(values.shape[1]), np.empty(values.shape[1])
    for row in range(len(values)):
        demands, waited = 0, 0.0
        for value in values[row]:
            waited += not np.isnan(value)
            if value > 0:
                sizes[demands], intervals[demands] = value, waited
                demands, waited = demands + 1, 0.0
        rates[row, 0] = np.nan
        if demands:
            rates[row, 0] = cautious_level(sizes[:demands]) / cautious_level(intervals[:demands])
    return rates

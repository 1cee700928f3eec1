"""A distribution of demand, held as a row of quantiles.

The distribution function runs straight from one quantile to the next. Demand in whole units is
held with each unit's chance spread over the half unit on either side of it, so that a few
quantiles can tell a 12% chance of any demand from a 19% one.
"""

import numpy as np
from scipy.special import ndtri

QUANTILE_LEVELS = np.array(
    [0, 0.02, 0.1, 0.2, 0.35, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99, 0.997, 0.9995, 1]
)
"""The chance that demand is at most each quantile; closest where service targets lie."""

Z_SCORES = ndtri(np.clip(QUANTILE_LEVELS, 1e-5, 1 - 1e-5))
"""The same on the normal scale. A tail is cut where one cover in 100,000 would pass it."""


def quantile(quantiles: np.ndarray, level: np.ndarray | float) -> np.ndarray:
    """`[row]` the demand that is not exceeded with chance `level`, which is one value or `[row]`.

    `quantiles[row, QUANTILE_LEVELS]` are interpolated in z-scores, which is exact for a normal.
    """
    place = np.interp(ndtri(level), Z_SCORES, np.arange(len(QUANTILE_LEVELS)))
    below = np.minimum(place.astype(int), len(QUANTILE_LEVELS) - 2)
    rows = np.arange(len(quantiles))
    low, high = quantiles[rows, below], quantiles[rows, below + 1]
    return low + (place - below) * (high - low)


def standard_deviation(quantiles: np.ndarray) -> np.ndarray:
    """`[row]`, of the mixture of uniforms that lie between neighbouring quantiles."""
    middles = (quantiles[:, :-1] + quantiles[:, 1:]) / 2
    mean = (np.diff(QUANTILE_LEVELS) * middles).sum(axis=1, keepdims=True)
    squares = (middles - mean) ** 2 + np.diff(quantiles, axis=1) ** 2 / 12
    return np.sqrt((np.diff(QUANTILE_LEVELS) * squares).sum(axis=1))


def with_odds(level: np.ndarray, multiplier: np.ndarray | float) -> np.ndarray:
    """The chance whose odds, p / (1 − p), are `multiplier` times those of `level`."""
    return level * multiplier / (1 + level * (multiplier - 1))

"""Quantiles at `QUANTILE_LEVELS` of the usual demand distributions, from a mean and a variance."""

from functools import cache

import numpy as np
from numba import njit
from scipy.special import gammaincinv, ndtr

from planning.distributions.quantiles import QUANTILE_LEVELS, Z_SCORES

LOG_SHAPES = np.linspace(-9.0, 11.0, 401)
"""The gamma's quantiles are tabled for these shapes. Beyond the last it is all but normal."""

LARGEST_COUNT = 200.0
"""With a larger mean or variance ratio, whole units no longer matter and the gamma serves."""

TINY = 1e-12


def normal(mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """[rows, chances], with negative demand counted as none."""
    return np.maximum(mean[:, None] + np.sqrt(variance)[:, None] * Z_SCORES, 0.0)


def gamma(mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """[rows, chances] of the gamma with shape mean² / variance."""
    log_shape = np.log((mean * mean + TINY) / (variance + TINY))
    last = len(LOG_SHAPES) - 1
    place = np.clip((log_shape - LOG_SHAPES[0]) / np.ptp(LOG_SHAPES) * last, 0, last)
    below = np.minimum(place.astype(np.int64), last - 1)
    scores, steps = (table.astype(mean.dtype).take(below, axis=0) for table in _gamma_scores())
    scores += steps * (place - below).astype(mean.dtype)[:, None]
    return np.maximum(mean[:, None] + (np.sqrt(variance) * (mean > 0))[:, None] * scores, 0.0)


def negative_binomial(mean: np.ndarray, variance: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """[rows, chances], each unit's chance spread over the half unit on either side of it.

    Demand that is not whole, is large, or is steadier than Poisson gets the gamma instead.
    """
    quantiles = gamma(mean, variance)
    ratio = variance / np.maximum(mean, TINY)
    counts = whole & (mean > TINY) & (np.maximum(mean, ratio) < LARGEST_COUNT) & (ratio >= 1)
    quantiles[counts] = _count_quantiles(mean[counts], ratio[counts], ndtr(Z_SCORES))
    return quantiles


@cache
def _gamma_scores() -> tuple[np.ndarray, np.ndarray]:
    """The standardised quantiles for each tabled shape, and their steps to the next shape."""
    shapes = np.exp(LOG_SHAPES)[:, None]
    scores = (gammaincinv(shapes, ndtr(Z_SCORES)) - shapes) / np.sqrt(shapes)
    return scores, np.diff(scores, axis=0)


@njit(cache=True)
def _count_quantiles(mean: np.ndarray, ratio: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """Walk up P(k + 1) = P(k) (mean + k (ratio − 1)) / (ratio (k + 1)); ratio 1 is Poisson."""
    quantiles = np.empty((len(mean), len(QUANTILE_LEVELS)))
    for i in range(len(mean)):
        excess = max(ratio[i] - 1, TINY)
        units, below, mass = 0, 0.0, np.exp(-mean[i] * np.log1p(excess) / excess)
        for k in range(len(chances)):
            while below + mass < chances[k]:
                below += mass
                mass *= (mean[i] + units * excess) / ((1 + excess) * (units + 1))
                units += 1
            quantiles[i, k] = max(units - 0.5 + (chances[k] - below) / mass, 0.0)
    return quantiles

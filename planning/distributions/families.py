"""Quantiles at `QUANTILE_LEVELS` of the usual demand distributions, from a mean and a variance."""

from functools import cache

import numpy as np
from scipy.special import gammaincinv, ndtr

from planning.distributions.quantiles import Z_SCORES
from planning.kernels import kernel

LOG_SHAPES = np.linspace(-9.0, 11.0, 401)
"""The gamma's quantiles are tabled for these shapes. Beyond the last it is all but normal."""

LARGEST_COUNT = 50.0
"""With a larger mean or variance ratio, whole units no longer matter and the gamma serves."""

TINY = 1e-12


def normal(mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """`[row, QUANTILE_LEVELS]`, with negative demand counted as none."""
    return np.maximum(mean[:, None] + np.sqrt(variance)[:, None] * Z_SCORES, 0.0)


def gamma(mean: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """`[row, QUANTILE_LEVELS]` of the gamma with shape mean² / variance."""
    scores, _ = gamma_scores(np.log((mean * mean + TINY) / (variance + TINY)))
    return np.maximum(mean[:, None] + (np.sqrt(variance) * (mean > 0))[:, None] * scores, 0.0)


def gamma_scores(log_shape: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`[row, QUANTILE_LEVELS]` the gamma's quantiles in standard deviations from its mean, and
    their slope in `log_shape[row]`."""
    last, width = len(LOG_SHAPES) - 1, float(LOG_SHAPES[1] - LOG_SHAPES[0])
    place = np.clip((log_shape - float(LOG_SHAPES[0])) / width, 0, last)
    below = np.minimum(place.astype(np.int64), last - 1)
    scores, steps = (table.take(below, axis=0) for table in _gamma_table(log_shape.dtype.name))
    scores += steps * (place - below).astype(log_shape.dtype)[:, None]
    return scores, steps * ((place > 0) & (place < last))[:, None] / width


def negative_binomial(
    mean: np.ndarray, variance: np.ndarray, whole: np.ndarray, levels: int | None = None
) -> np.ndarray:
    """`[row, QUANTILE_LEVELS]`, or as many of the lowest `levels`.

    Each unit's chance is spread over the half unit on either side of it. Demand that is not
    `whole`, is large, or is steadier than Poisson gets the gamma instead.
    """
    quantiles = gamma(mean, variance)[:, :levels]
    ratio = variance / np.maximum(mean, TINY)
    counts = whole & (mean > TINY) & (np.maximum(mean, ratio) < LARGEST_COUNT) & (ratio >= 1)
    quantiles[counts] = _count_quantiles(mean[counts], ratio[counts], ndtr(Z_SCORES[:levels]))
    return quantiles


@cache
def _gamma_table(dtype: str) -> tuple[np.ndarray, np.ndarray]:
    """The standardised quantiles for each tabled shape, and their steps to the next shape."""
    shapes = np.exp(LOG_SHAPES)[:, None]
    scores = (gammaincinv(shapes, ndtr(Z_SCORES)) - shapes) / np.sqrt(shapes)
    return scores.astype(dtype), np.diff(scores, axis=0).astype(dtype)


@kernel
def _count_quantiles(mean: np.ndarray, ratio: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """Walk up P(k + 1) = P(k) (mean + k (ratio − 1)) / (ratio (k + 1)); ratio 1 is Poisson."""
    quantiles = np.empty((len(mean), len(chances)))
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

"""From a network's outputs to a distribution, and the slope of the loss that it is trained on.

With softmax weights g on the experts' forecasts E (forecast averaging, as in Montero-Manso and
others, 2020), the dispersion d, and outputs a, b, c and k:

    mean      μ = eᵃ Σ g E
    variance  v = eᵇ d μ + (eᶜ RATE_VARIATION + lead_variation) μ²
    quantile  q = the gamma's, with that mean and variance, plus k steps

The loss is the Poisson loss of the mean, μ − y log μ, plus each quantile's tick loss. Stock cannot
be sent back, so most of the tick loss is taken on the position that ordering up to the quantile
would have left, review after review (as in Madeka and others, 2022).
"""

from typing import NamedTuple

import numpy as np

from planning.distributions.families import gamma_scores
from planning.distributions.quantiles import QUANTILE_LEVELS, Z_SCORES
from planning.forecasting.probabilistic.features import EXPERTS, Reviews
from planning.kernels import kernel

LEARNED = slice(1, -2)
"""The quantile levels with a correction of their own. The rest take their neighbour's."""
LEVELS = QUANTILE_LEVELS[LEARNED].astype(np.float32)
MEAN, NOISE, RATE_ERROR, FIRST_CORRECTION = range(EXPERTS, EXPERTS + 4)
OUTPUTS = FIRST_CORRECTION + len(LEVELS)

RATE_VARIATION = 0.05
"""The squared relative error of the rate, before the network has its say."""

LARGEST_EXPONENT = 8.0
"""Exponents are bounded smoothly by this, so that no output overflows."""

SOFTNESS = 0.01
"""A quantile nears 0 smoothly, so that it can learn to rise again."""

NEGLIGIBLE = 0.02
"""It is published as 0 when under so many standard deviations."""

TAIL_STEP = (0.3 + 0.15 * np.maximum(Z_SCORES, 0) ** 1.5).astype(np.float32)
"""A correction of 1 moves each quantile by so many standard deviations: tails are less sure."""

LEVEL_WEIGHT = np.where(LEVELS < 0.5, np.float32(0.3), 1) / np.sqrt(LEVELS * (1 - LEVELS))
"""Each level's tick loss is scaled as stock is priced for that target. Few targets are low."""

MEAN_WEIGHT = 3.0
"""The weight of the mean's Poisson loss, beside the sum of the quantiles' losses."""

LARGEST_DEMAND = 30.0
"""For the mean, no outcome counts as more than so many units above the highest expert."""

SMALLEST_GRAIN = 0.02
"""Demand in fractions is spread too, so that the loss has a slope everywhere."""

TINY = 1e-6


class Outcomes(NamedTuple):
    """What followed each review, `[episode, review]`, in its unit. Reviews are in that order."""

    demand: np.ndarray
    """Over the cover."""
    until_next: np.ndarray
    known: np.ndarray


class Prediction(NamedTuple):
    """Per review, in its `unit`."""

    weights: np.ndarray
    """`[review, EXPERTS]` eᵃ g."""
    mean: np.ndarray
    noise: np.ndarray
    """eᵇ d."""
    rate_error: np.ndarray
    """eᶜ RATE_VARIATION."""
    variance: np.ndarray


def moments(outputs: np.ndarray, reviews: Reviews) -> Prediction:
    """The mean and variance, for `outputs[review, OUTPUTS]` and reviews `in_units`."""
    exponent = LARGEST_EXPONENT * np.tanh(outputs[:, :FIRST_CORRECTION] / LARGEST_EXPONENT)
    powers = np.exp(exponent)
    weights = powers[:, :EXPERTS] * (powers[:, MEAN] / powers[:, :EXPERTS].sum(axis=1))[:, None]
    mean = (weights * reviews.experts).sum(axis=1)
    noise, rate_error = (
        powers[:, NOISE] * reviews.dispersion,
        powers[:, RATE_ERROR] * RATE_VARIATION,
    )
    variance = noise * mean + (rate_error + reviews.lead_variation) * mean**2
    return Prediction(weights, mean, noise, rate_error, variance)


def in_units(reviews: Reviews, dtype: type = np.float32) -> Reviews:
    """With quantities divided by each review's `unit`, and no expert quite 0."""
    unit = reviews.unit
    scaled = reviews._replace(
        experts=reviews.experts / unit[:, None] + TINY,
        dispersion=reviews.dispersion / unit,
        grain=reviews.grain / unit,
        scale=reviews.scale / unit,
    )
    return Reviews(*(np.ascontiguousarray(part, dtype) for part in scaled))


def quantiles(outputs: np.ndarray, made: Prediction, reviews: Reviews) -> np.ndarray:
    """`[review, QUANTILE_LEVELS]`, ascending, in each review's unit."""
    corrections = np.pad(
        outputs[:, FIRST_CORRECTION:], ((0, 0), (LEARNED.start, -LEARNED.stop)), "edge"
    )
    scores, _ = gamma_scores(np.log(made.mean**2 / made.variance))
    step = _step(made, reviews)
    raw = made.mean[:, None] + np.sqrt(made.variance)[:, None] * scores
    floored, _ = _soft_floor(raw / step + corrections * TAIL_STEP)
    return np.sort(floored * (floored > NEGLIGIBLE) * step, axis=1)


def gradient(
    outputs: np.ndarray, made: Prediction, reviews: Reviews, outcomes: Outcomes, carry_over: float
) -> np.ndarray:
    """`[review, OUTPUTS]` the slope of the loss in each output, in each review's unit."""
    mean, variance, deviation = made.mean, made.variance, np.sqrt(made.variance)
    level, slope, scores, bend, raw = learned_quantiles(outputs, made, reviews)
    by_level = np.zeros_like(level)
    _excess_service(level, LEVELS, reviews.unit, reviews.grain, outcomes, carry_over, by_level)
    by_level *= LEVEL_WEIGHT
    demand = np.minimum(outcomes.demand.ravel(), reviews.experts.max(axis=1) + LARGEST_DEMAND)
    by_raw, step = by_level * slope, _step(made, reviews)
    by_step = (by_level * level - by_raw * raw).sum(axis=1) / step[:, 0]
    by_shape = (by_raw * bend).sum(axis=1) * deviation
    by_variance = (by_raw * scores).sum(axis=1) / (2 * deviation) - by_shape / variance
    by_variance += by_step / (2 * step[:, 0])
    by_mean = by_raw.sum(axis=1) + (2 * by_shape + MEAN_WEIGHT * (mean - demand)) / mean
    by_mean += by_variance * (made.noise + 2 * (made.rate_error + reviews.lead_variation) * mean)

    slopes = np.empty_like(outputs)
    average = mean / made.weights.sum(axis=1)
    slopes[:, :EXPERTS] = by_mean[:, None] * made.weights * (reviews.experts - average[:, None])
    slopes[:, MEAN] = by_mean * mean
    slopes[:, NOISE] = by_variance * made.noise * mean
    slopes[:, RATE_ERROR] = by_variance * made.rate_error * mean**2
    slopes[:, :FIRST_CORRECTION] *= (
        1 - np.tanh(outputs[:, :FIRST_CORRECTION] / LARGEST_EXPONENT) ** 2
    )
    slopes[:, FIRST_CORRECTION:] = by_raw * step * TAIL_STEP[LEARNED]
    return slopes


class LearnedQuantiles(NamedTuple):
    """`[review, LEVELS]` the quantiles, and the parts that the chain rule needs."""

    value: np.ndarray
    slope: np.ndarray
    """Of `value` in `raw`."""
    scores: np.ndarray
    bend: np.ndarray
    """The gamma's standard scores, and their slope in the logarithm of its shape."""
    raw: np.ndarray
    """The gamma's quantiles."""


def learned_quantiles(outputs: np.ndarray, made: Prediction, reviews: Reviews) -> LearnedQuantiles:
    """The quantiles as training sees them: neither sorted nor ever quite 0."""
    scores, bend = (each[:, LEARNED] for each in gamma_scores(np.log(made.mean**2 / made.variance)))
    raw, step = made.mean[:, None] + np.sqrt(made.variance)[:, None] * scores, _step(made, reviews)
    floored, slope = _soft_floor(raw / step + outputs[:, FIRST_CORRECTION:] * TAIL_STEP[LEARNED])
    return LearnedQuantiles(floored * step, slope, scores, bend, raw)


def _step(made: Prediction, reviews: Reviews) -> np.ndarray:
    """`[review, 1]` the standard deviation, with that of the spread over a whole unit."""
    return np.sqrt(made.variance + reviews.grain**2 / 12)[:, None]


def _soft_floor(steps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A smooth max(steps, 0), and its slope."""
    root = np.sqrt(steps * steps + SOFTNESS)
    floored = (steps + root) * 0.5
    return floored, floored / root


@kernel
def _excess_service(
    levels: np.ndarray,
    targets: np.ndarray,
    unit: np.ndarray,
    grain: np.ndarray,
    outcomes: Outcomes,
    carry_over: float,
    excess: np.ndarray,
) -> None:
    """Add to `excess[review, level]` the service given less that wanted, wherever the level counts.

    Demand in whole units is spread over the half unit on either side of it, and stock that is
    carried over is rounded as it would have been.
    """
    position, cause = np.empty(len(targets)), np.empty(len(targets), np.int64)
    episodes, length = outcomes.demand.shape
    for episode in range(episodes):
        position[:] = -1.0
        for t in range(length):
            now = episode * length + t
            if not outcomes.known[episode, t]:
                position[:] = -1.0
                continue
            width = max(grain[now], SMALLEST_GRAIN)
            low = outcomes.demand[episode, t] - width / 2
            least = 1.0 if low < 0 else 0.0
            for k in range(len(targets)):
                level = levels[now, k] * unit[now]
                level = np.ceil(level - 0.5) if grain[now] else level
                served = alone = min(max((levels[now, k] - low) / width, least), 1.0)
                if level >= position[k] - SMALLEST_GRAIN * grain[now] * unit[now]:
                    position[k], cause[k] = level, now
                else:
                    reach = position[k] / unit[now] + grain[now] / 2
                    served = min(max((reach - low) / width, least), 1.0)
                excess[now, k] += (1 - carry_over) * (alone - targets[k])
                excess[cause[k], k] += carry_over * (served - targets[k])
                position[k] -= outcomes.until_next[episode, t] * unit[now]

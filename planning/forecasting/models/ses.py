"""Simple exponential smoothing: the level moves by a share α of each error."""

import numpy as np

from planning.forecasting.estimation.recursions import SES, WEIGHT
from planning.forecasting.estimation.weights import fitted_parameters, smoothed
from planning.forecasting.options import Options
from planning.kernels import kernel

# The weights tried, closest together near zero, where a small change matters most.
WEIGHTS = np.linspace(0.1, 1.0, 32) ** 2
# A weight and a starting level are fitted, so fewer observations leave nothing to judge them by.
MIN_OBSERVATIONS = 3
# Below this the starting level is forgotten; arithmetic on ever smaller numbers is slow.
FORGOTTEN = 1e-30

# The weights that intermittent demand is usually given, and how closely the best is sought.
LOW_WEIGHT, HIGH_WEIGHT, WEIGHT_TOLERANCE = 0.1, 0.3, 1e-7
GOLDEN = (5**0.5 + 1) / 2
# Most series are best at a bound, which is tested once the search has come this close to it.
NEAR_BOUND, ROUNDING = 0.05, 1e-14


def ses(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """The last level, with the weight and starting level that `options.fitting` asks for."""
    if options.fitting in ("auto", "mse"):
        return least_squares(values, origins, WEIGHTS)[:, :, :1]
    return smoothed(SES, values, origins, options)


def fitted_weights(values: np.ndarray, options: Options) -> np.ndarray:
    """The α that `ses` forecasts each row of `values[row, period]` with, from 0 to 1.

    It is `options.weight` where weights are fixed, or a row is too short to fit one.
    """
    if options.fitting == "fixed":
        return np.full(len(values), options.weight)
    values = np.require(values, np.float64, ["C", "W"])
    if options.fitting not in ("auto", "mse"):
        return fitted_parameters(SES, values, options)[:, WEIGHT]
    best = least_squares(values, np.array([values.shape[1]]), WEIGHTS)
    return np.nan_to_num(best[:, 0, 1], nan=options.weight)


@kernel
def least_squares(values: np.ndarray, origins: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The last level and the weight, `[row, origin, 2]`, with the least squared one-step error.

    All the weights run side by side, so one pass serves every origin. Each starts at the first
    observation. Moving that start by d moves the error at t by −d(1 − α)^t, so the best start
    follows from three running sums.
    """
    best = np.empty((len(values), len(origins), 2))
    state = np.empty((5, len(weights)))
    level, memory, errors, cross, memories = state[0], state[1], state[2], state[3], state[4]
    for row in range(len(values)):
        count = 0
        for k in range(len(origins)):
            for t in range(origins[k - 1] if k else 0, origins[k]):
                value = values[row, t]
                if np.isnan(value):
                    continue
                if count == 0:
                    for j in range(len(weights)):
                        level[j], memory[j], errors[j], cross[j], memories[j] = value, 1, 0, 0, 0
                count += 1
                for j in range(len(weights)):
                    error, kept = value - level[j], memory[j]
                    errors[j] += error * error
                    cross[j] += error * kept
                    memories[j] += kept * kept
                    level[j] += weights[j] * error
                    memory[j] = kept * (1 - weights[j]) if kept > FORGOTTEN else 0.0
            least, best[row, k, 0], best[row, k, 1] = np.inf, np.nan, np.nan
            for j in range(len(weights) if count >= MIN_OBSERVATIONS else 0):
                shift = cross[j] / memories[j]
                if errors[j] - shift * cross[j] < least:
                    least = errors[j] - shift * cross[j]
                    best[row, k, 0], best[row, k, 1] = level[j] + shift * memory[j], weights[j]
    return best


@kernel
def cautious_level(series: np.ndarray) -> float:
    """The last level, from the first value on, with the best weight between 0.1 and 0.3.

    The weight is found by golden section, and a tie settles on the middle of what is left.
    """
    low, high = LOW_WEIGHT, HIGH_WEIGHT
    left, right = high - (high - low) / GOLDEN, low + (high - low) / GOLDEN
    at_left, at_right = _errors(series, left)[0], _errors(series, right)[0]
    bound_tested = False
    while high - low > WEIGHT_TOLERANCE and at_left != at_right:
        if at_left < at_right:
            high, right, at_right = right, left, at_left
            left = high - (high - low) / GOLDEN
            at_left = _errors(series, left)[0]
        else:
            low, left, at_left = left, right, at_right
            right = low + (high - low) / GOLDEN
            at_right = _errors(series, right)[0]
        if high - low < NEAR_BOUND and not bound_tested:
            bound_tested = True
            if low == LOW_WEIGHT or high == HIGH_WEIGHT:
                bound, inward = (low, 1.0) if low == LOW_WEIGHT else (high, -1.0)
                at_bound, level = _errors(series, bound)
                inside = _errors(series, bound + inward * WEIGHT_TOLERANCE)[0]
                if at_bound * (1 + ROUNDING) < min(inside, at_left, at_right):
                    return level
    return _errors(series, (low + high) / 2)[1]


@kernel
def _errors(series: np.ndarray, weight: float) -> tuple[float, float]:
    """The sum of squared one-step errors, and the last level."""
    squares, level = 0.0, series[0]
    for value in series:
        squares += (value - level) ** 2
        level = weight * value + (1 - weight) * level
    return squares, level

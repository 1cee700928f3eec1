"""Simple exponential smoothing: the level moves by a share α of each error."""

import numpy as np

from planning.forecasting.models import recursions
from planning.forecasting.models.interface import Options, flat, kernel

# The weights tried, closest together near zero, where a small change matters most.
WEIGHTS = np.linspace(0.1, 1.0, 32) ** 2
# A weight and a starting level are fitted, so fewer observations leave nothing to judge them by.
MIN_OBSERVATIONS = 3
# Below this the starting level is forgotten; arithmetic on ever smaller numbers is slow.
FORGOTTEN = 1e-30


def ses(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """The last level, with the weight and starting level that `options.fitting` asks for."""
    if options.fitting == "fixed":
        return flat(recursions.fixed_levels(recursions.SES, values, options.weight), origins)
    return least_squares(values, origins, WEIGHTS)[:, :, :1]


def lead_time_variance(
    variance: np.ndarray | float, weight: np.ndarray | float, periods: np.ndarray | float
) -> np.ndarray | float:
    """The variance of the error summed over L periods, from the one-step variance σ².

    σ²L[1 + α(L − 1) + α²(L − 1)(2L − 1)/6]: Kourentzes, Trapero and Barrow (2019), equation 3.
    """
    later = periods - 1
    return variance * periods * (1 + weight * later + weight**2 * later * (2 * periods - 1) / 6)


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

"""The recursions of SES, Croston's method and TSB, for any weights and starting values.

Each gives a flat forecast, so its whole story is one level before each period and one after the
last. A period that was not observed leaves the level as it is.
"""

from typing import TypeVar

import numpy as np
from numba.extending import register_jitable

from planning.kernels import kernel

Amount = TypeVar("Amount", float, np.ndarray)

SES, CROSTON, SBA, SBJ, TSB = range(5)
"""The methods, as the numbers that kernels take."""

WEIGHT, FIRST_SIZE, TIMING_WEIGHT, FIRST_TIMING = range(4)
"""The places in a vector of parameters. SES has the first two, and its level is its size.

Timing is the interval between demands for Croston, and the chance of a demand for TSB.
A starting value of NaN means the first value observed.
"""


@kernel
def fill_levels(method: int, series: np.ndarray, parameters: np.ndarray, out: np.ndarray) -> None:
    """Put in `out[t]` the forecast made before period `t`, or NaN while there is none."""
    if method == SES:
        _ses(series, parameters, out)
    elif method == TSB:
        _tsb(series, parameters, out)
    else:
        weight = parameters[TIMING_WEIGHT]
        bias = weight / 2 if method == SBA else weight / (2 - weight) if method == SBJ else 0.0
        _croston(series, parameters, 1 - bias, out)


@kernel
def levels(method: int, values: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    """Every row's levels, `[row, period + 1]`, each with its own parameters."""
    out = np.empty((len(values), values.shape[1] + 1))
    for row in range(len(values)):
        fill_levels(method, values[row], parameters[row], out[row])
    return out


@register_jitable
def lead_time_variance(variance: Amount, weight: Amount, periods: Amount | int) -> Amount:
    """The variance of SES's error summed over L periods, from the one-step variance σ².

    σ²L[1 + α(L − 1) + α²(L − 1)(2L − 1)/6]: Kourentzes, Trapero and Barrow (2019), equation 3.
    """
    later = periods - 1
    return variance * periods * (1 + weight * later + weight**2 * later * (2 * periods - 1) / 6)


@kernel
def _smooth(level: float, value: float, weight: float) -> float:
    return value if np.isnan(level) else level + weight * (value - level)


@kernel
def _ses(series: np.ndarray, parameters: np.ndarray, out: np.ndarray) -> None:
    weight, level = parameters[WEIGHT], parameters[FIRST_SIZE]
    out[0] = level
    for t in range(len(series)):
        if not np.isnan(series[t]):
            level = _smooth(level, series[t], weight)
        out[t + 1] = level


@kernel
def _croston(series: np.ndarray, parameters: np.ndarray, factor: float, out: np.ndarray) -> None:
    size, interval = parameters[FIRST_SIZE], parameters[FIRST_TIMING]
    waited, rate = 0.0, factor * size / interval
    out[0] = rate
    for t in range(len(series)):
        waited += not np.isnan(series[t])
        if series[t] > 0:
            size = _smooth(size, series[t], parameters[WEIGHT])
            interval = _smooth(interval, waited, parameters[TIMING_WEIGHT])
            waited, rate = 0.0, factor * size / interval
        out[t + 1] = rate


@kernel
def _tsb(series: np.ndarray, parameters: np.ndarray, out: np.ndarray) -> None:
    size, chance = parameters[FIRST_SIZE], parameters[FIRST_TIMING]
    out[0] = chance * size
    for t in range(len(series)):
        if not np.isnan(series[t]):
            chance = _smooth(chance, 1.0 if series[t] > 0 else 0.0, parameters[TIMING_WEIGHT])
        if series[t] > 0:
            size = _smooth(size, series[t], parameters[WEIGHT])
        out[t + 1] = chance * size

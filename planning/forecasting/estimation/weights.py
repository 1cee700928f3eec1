"""The weights and starting values of SES, Croston's method and TSB: fixed, or fitted to a cost."""

import numpy as np
from scipy.special import ndtri

from planning.forecasting.estimation.costs import COSTS, INVENTORY, fitting_cost
from planning.forecasting.estimation.optimiser import advance, start_search
from planning.forecasting.estimation.recursions import (
    FIRST_SIZE,
    FIRST_TIMING,
    SES,
    TIMING_WEIGHT,
    TSB,
    WEIGHT,
    fill_levels,
    levels,
)
from planning.forecasting.gaps import observed
from planning.forecasting.options import Options
from planning.kernels import kernel

# With a weight of zero, an item that has stopped selling would be bought for ever.
MIN_WEIGHT = 0.01
# Each start is a weight and a multiple of the mean size. Errors need only the first. Simulated
# service is a staircase with wide steps, on which a search stays near where it began.
STARTS = ((0.1, 1.0), (0.05, 1.5), (0.05, 0.5), (0.3, 1.0), (0.3, 2.0), (0.6, 1.0))
# A search ends when the logarithms of its costs are this close.
TOLERANCE = 1e-6


def smoothed(method: int, values: np.ndarray, origins: np.ndarray, options: Options) -> np.ndarray:
    """The flat forecasts `[row, origin, 1]` of a method, with its weights as `options` ask."""
    if options.fitting not in COSTS:
        return levels(method, values, fixed_parameters(values, options))[:, origins, np.newaxis]
    parts = []
    for group in options.fit_groups(origins):
        parameters = fitted_parameters(method, values[:, : group[0]].copy(), options)
        parts.append(levels(method, values[:, : group[-1]].copy(), parameters)[:, group])
    return np.concatenate(parts, axis=1)[:, :, np.newaxis]


def fixed_parameters(values: np.ndarray, options: Options) -> np.ndarray:
    """For each row: the one weight throughout, starting from the first values observed."""
    return np.tile([options.weight, np.nan, options.weight, np.nan], (len(values), 1))


def fitted_parameters(method: int, values: np.ndarray, options: Options) -> np.ndarray:
    """For each row, the parameters that cost least.

    A row keeps the fixed ones unless it has two demands, and two periods more than the cover.
    """
    parameters = fixed_parameters(values, options)
    cover = np.full(len(values), np.maximum(options.cover, 1), dtype=np.int64)
    service = np.full(len(values), options.service_level, dtype=np.float64)
    cost = COSTS.index(options.fitting)
    _fit_rows(method, cost, values, cover, service, ndtri(service), parameters)
    return parameters


@kernel
def _fit_rows(
    method: int,
    cost: int,
    values: np.ndarray,
    cover: np.ndarray,
    service: np.ndarray,
    safety: np.ndarray,
    parameters: np.ndarray,
) -> None:
    for row in range(len(values)):
        series = observed(values[row])
        typical, lower, upper, demands = _ranges(method, series)
        if demands < 2 or len(series) < cover[row] + 2:
            continue
        least, path, size = np.inf, np.empty(len(series) + 1), typical[FIRST_SIZE]
        for k in range(len(STARTS) if cost == INVENTORY else 1):
            typical[WEIGHT] = typical[TIMING_WEIGHT] = STARTS[k][0]
            typical[FIRST_SIZE] = STARTS[k][1] * size
            search = start_search(typical[: 2 if method == SES else 4], lower, upper, TOLERANCE)
            point, searching = search.point, True
            while searching:
                _constrain(method, point)
                fill_levels(method, series, point, path)
                value = fitting_cost(
                    cost, series, path, point[WEIGHT], cover[row], service[row], safety[row]
                )
                searching = advance(search, np.log(value))
            if search.costs[0] < least:
                least = search.costs[0]
                _constrain(method, point)
                for j in range(len(point)):
                    parameters[row, j] = point[j]


@kernel
def _ranges(method: int, series: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
    """A typical, a least and a greatest value of each parameter, and the number of demands."""
    total = largest = 0.0
    demands = waited = longest = 0
    for value in series:
        waited += 1
        longest = max(longest, waited)
        if value > 0:
            total, largest, demands, waited = total + value, max(largest, value), demands + 1, 0
    typical, lower, upper = np.empty(4), np.empty(4), np.empty(4)
    for j in (WEIGHT, TIMING_WEIGHT):
        lower[j], upper[j] = MIN_WEIGHT, 1.0
    size, timing = FIRST_SIZE, FIRST_TIMING
    typical[size] = total / (len(series) if method == SES else demands)
    lower[size], upper[size] = 0.0, largest
    if method == TSB:
        typical[timing], lower[timing], upper[timing] = demands / len(series), 0.0, 1.0
    else:
        typical[timing], lower[timing], upper[timing] = len(series) / demands, 1.0, longest
    return typical, lower, upper, demands


@kernel
def _constrain(method: int, parameters: np.ndarray) -> None:
    """TSB updates the chance in every period, so its weight may not exceed the size's."""
    if method == TSB:
        parameters[TIMING_WEIGHT] = min(parameters[TIMING_WEIGHT], parameters[WEIGHT])

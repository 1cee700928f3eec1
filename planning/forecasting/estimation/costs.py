"""What a set of parameters costs, judged by the flat forecasts that it makes of a series.

The four squared errors and the inventory simulation are those of Kourentzes, Trapero and Barrow
(2019), equations 4 to 8. MAR and MSR are from Kourentzes (2014). In all of them `series` has no
gaps, and `levels[t]` is the forecast made before period `t`.
"""

import numpy as np

from planning.forecasting.estimation.recursions import lead_time_variance
from planning.inventory.simulation import MISSED, TOLERANCE, TRACE_ROWS, simulate_item
from planning.kernels import kernel

COSTS = ("mse", "mse_h", "mse_1_to_h", "mse_cumulative", "inventory", "mar", "msr")
"""The names of the costs. Kernels take a cost's place in this list."""
MSE, MSE_H, MSE_1_TO_H, MSE_CUMULATIVE, INVENTORY, MAR, MSR = range(len(COSTS))

# The mean rate is too noisy to aim at until this share of the series has passed.
RATE_WARM_UP = 0.3


@kernel
def fitting_cost(
    cost: int,
    series: np.ndarray,
    levels: np.ndarray,
    weight: float,
    cover: int,
    service_level: float,
    safety_factor: float,
) -> float:
    """One of `COSTS`. `safety_factor` is the normal quantile of `service_level`."""
    if cost == INVENTORY:
        return (service_level - _service(series, levels, weight, cover, safety_factor)) ** 2
    if cost == MSE_CUMULATIVE:
        return _cumulative_error(series, levels, cover)
    if cost in (MAR, MSR):
        return _rate_error(series, levels, cost == MSR)
    last = 1 if cost == MSE else cover
    first = last if cost == MSE_H else 1
    return _squared_error(series, levels, first, last)


@kernel
def _squared_error(series: np.ndarray, levels: np.ndarray, first: int, last: int) -> float:
    """The mean squared error at each step ahead from `first` to `last`, averaged."""
    total = 0.0
    for step in range(first, last + 1):
        origins, squares = len(series) - step + 1, 0.0
        for t in range(origins):
            squares += (series[t + step - 1] - levels[t]) ** 2
        total += squares / origins
    return total / (last - first + 1)


@kernel
def _cumulative_error(series: np.ndarray, levels: np.ndarray, cover: int) -> float:
    """The mean squared error of the demand summed over the cover."""
    demand = squares = 0.0
    for t in range(len(series)):
        demand += series[t]
        origin = t - cover + 1
        if origin >= 0:
            squares += (demand - cover * levels[origin]) ** 2
            demand -= series[origin]
    return squares / (len(series) - cover + 1)


@kernel
def _rate_error(series: np.ndarray, levels: np.ndarray, squared: bool) -> float:
    """The mean distance, absolute or squared, from the mean demand so far."""
    warm_up = int(np.ceil(RATE_WARM_UP * len(series)))
    demand = total = 0.0
    for t in range(warm_up):
        demand += series[t]
    for t in range(len(series)):
        demand += series[t] if t >= warm_up else 0.0
        distance = abs(levels[t] - demand / max(t + 1, warm_up))
        total += distance**2 if squared else distance
    return total / len(series)


@kernel
def _service(
    series: np.ndarray, levels: np.ndarray, weight: float, cover: int, safety_factor: float
) -> float:
    """The share of periods with no sale lost when ordering up to L × level + z√V_L each period.

    The periods before the first order can arrive say nothing of the forecasts, and do not count.
    """
    periods, squares = len(series), 0.0
    for t in range(periods):
        squares += (series[t] - levels[t]) ** 2
    safety = safety_factor * np.sqrt(lead_time_variance(squares / (periods - 2), weight, cover))
    up_to, lead = np.empty(periods), np.empty(periods, np.int64)
    for t in range(periods):
        up_to[t], lead[t] = cover * levels[t] + safety, cover - 1
    trace = np.empty((TRACE_ROWS, periods))
    simulate_item(series, up_to, up_to, lead, 0.0, max(up_to[0], 0.0), True, trace)
    served = 0.0
    for t in range(cover - 1, periods):
        served += trace[MISSED, t] < TOLERANCE
    return served / (periods - cover + 1)

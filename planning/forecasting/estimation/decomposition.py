"""The classical split of a series into trend and season, from which the seasonal models start.

Every function here passes over NaN, and counts time from the start of the series it is given.
"""

import numpy as np

from planning.kernels import kernel


@kernel
def summary(series: np.ndarray) -> tuple[int, float, float, float]:
    """The number of observations, and their mean, least and greatest."""
    count, total, least, greatest = 0, 0.0, np.inf, -np.inf
    for value in series:
        if not np.isnan(value):
            count, total = count + 1, total + value
            least, greatest = min(least, value), max(greatest, value)
    return count, total / count, least, greatest


@kernel
def straight_line(series: np.ndarray) -> tuple[float, float]:
    """The least-squares line: its value at the first period, and its slope."""
    count = times = squares = total = cross = 0.0
    for t in range(len(series)):
        if not np.isnan(series[t]):
            count, times, squares = count + 1, times + t, squares + t * t
            total, cross = total + series[t], cross + t * series[t]
    slope = (count * cross - times * total) / (count * squares - times**2) if count > 1 else 0.0
    return (total - slope * times) / count, slope


@kernel
def autocovariance(series: np.ndarray, mean: float, lag: int) -> float:
    """The sum, not the mean, of the products of deviations that lie `lag` periods apart."""
    total = 0.0
    for t in range(len(series) - lag):
        product = (series[t] - mean) * (series[t + lag] - mean)
        total += 0.0 if np.isnan(product) else product
    return total


@kernel
def moving_trend(series: np.ndarray, cycle: int, to_the_ends: bool) -> np.ndarray:
    """The centred mean over one cycle. The series must span at least two.

    Half a cycle at each end is NaN, or with `to_the_ends` follows the slope of the nearest cycle.
    """
    half, periods = cycle // 2, len(series)
    trend = np.empty(periods)
    for t in range(half, periods - half):
        total = weights = 0.0
        for lag in range(-half, half + 1):
            if not np.isnan(series[t + lag]):
                weight = 0.5 if 2 * abs(lag) == cycle else 1.0
                total, weights = total + weight * series[t + lag], weights + weight
        trend[t] = total / weights
    first, last, span = half, periods - half - 1, cycle - 1
    early = (trend[first + span] - trend[first]) / span if to_the_ends else np.nan
    late = (trend[last] - trend[last - span]) / span if to_the_ends else np.nan
    for step in range(1, half + 1):
        trend[first - step] = trend[first] - step * early
        trend[last + step] = trend[last] + step * late
    return trend


@kernel
def seasonal_indices(series: np.ndarray, trend: np.ndarray, cycle: int, ratios: bool) -> np.ndarray:
    """Each season's mean ratio to the trend, averaging 1; or its mean difference, averaging 0."""
    indices, neutral, mean = np.empty(cycle), 1.0 if ratios else 0.0, 0.0
    for season in range(cycle):
        total = count = 0.0
        for t in range(season, len(series), cycle):
            effect = series[t] / trend[t] if ratios else series[t] - trend[t]
            if not np.isnan(effect):
                total, count = total + effect, count + 1
        indices[season] = total / count if count else neutral
        mean += indices[season] / cycle
    for season in range(cycle):
        indices[season] = indices[season] / mean if ratios else indices[season] - mean
    return indices


@kernel
def adjusted(series: np.ndarray, indices: np.ndarray, ratios: bool) -> np.ndarray:
    """The series with its seasons taken out."""
    plain = np.empty(len(series))
    for t in range(len(series)):
        index = indices[t % len(indices)]
        plain[t] = series[t] / index if ratios else series[t] - index
    return plain


@kernel
def seasonal_strength(series: np.ndarray, cycle: int) -> float:
    """The share of the variance about the trend that the seasons explain; 0 within two cycles."""
    if cycle < 2 or summary(series)[0] <= 2 * cycle:
        return 0.0
    trend = moving_trend(series, cycle, np.bool_(True))
    indices = seasonal_indices(series, trend, cycle, np.bool_(False))
    before = after = 0.0
    for t in range(len(series)):
        deviation = series[t] - trend[t]
        if not np.isnan(deviation):
            before, after = before + deviation**2, after + (deviation - indices[t % cycle]) ** 2
    return 1 - after / before if before > 0 else 0.0

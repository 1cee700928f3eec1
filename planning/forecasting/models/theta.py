"""The standard Theta method (Assimakopoulos and Nikolopoulos, 2000).

It is SES with a drift of half the series' slope (Hyndman and Billah, 2003), on the seasonally
adjusted series when the autocorrelation at one cycle is significant.
"""

import numpy as np

from planning.forecasting.estimation.decomposition import (
    adjusted,
    autocovariance,
    moving_trend,
    seasonal_indices,
    straight_line,
    summary,
)
from planning.forecasting.gaps import since_launch
from planning.forecasting.models.interface import refitted
from planning.forecasting.models.ses import least_squares
from planning.forecasting.options import Options
from planning.kernels import kernel

# The range of weights, and the three limits below, are statsforecast's.
WEIGHTS = np.geomspace(0.1, 0.99, 64)
MIN_OBSERVATIONS, MIN_CYCLE = 4, 4
# Dividing by a smaller seasonal ratio would blow up the noise, so differences are used instead.
MIN_RATIO = 0.01
# The normal quantile of the two-sided 90% test for a season.
SIGNIFICANT = 1.6448536269514722


@refitted
def theta(values: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """Take out season and drift, smooth what is left, and put them back."""
    rest, factor, offset = _take_apart(values, horizon, int(options.season_length))
    level = least_squares(rest, np.array([values.shape[1]]), WEIGHTS)[:, 0, :1]
    return level * factor + offset


@kernel
def _take_apart(
    values: np.ndarray, horizon: int, cycle: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """What is left to smooth, and the factor and offset that make forecasts of its level."""
    rest = np.full(values.shape, np.nan)
    factor, offset = np.full((len(values), horizon), 1.0), np.full((len(values), horizon), 0.0)
    for row in range(len(values)):
        series = since_launch(values[row])
        if summary(series)[0] < MIN_OBSERVATIONS:
            continue
        indices, ratios = _season(series, cycle)
        plain = adjusted(series, indices, ratios)
        drift = straight_line(plain)[1] / 2
        for t in range(len(series)):
            rest[row, t] = plain[t] - drift * t
        for step in range(horizon):
            t = len(series) + step
            index = indices[t % len(indices)]
            factor[row, step] = index if ratios else 1.0
            offset[row, step] = drift * t * index if ratios else drift * t + index
    return rest, factor, offset


@kernel
def _season(series: np.ndarray, cycle: int) -> tuple[np.ndarray, bool]:
    """The seasonal indices, and whether they are ratios. One index of 0 stands for no season."""
    count, mean, least, _ = summary(series)
    if cycle < MIN_CYCLE or count < 2 * cycle or not _is_seasonal(series, count, mean, cycle):
        return np.zeros(1), False
    trend, ratios = moving_trend(series, cycle, np.bool_(False)), least > 0
    if ratios:
        ratios = summary(seasonal_indices(series, trend, cycle, ratios))[2] >= MIN_RATIO
    return seasonal_indices(series, trend, cycle, ratios), ratios


@kernel
def _is_seasonal(series: np.ndarray, count: int, mean: float, cycle: int) -> bool:
    """Whether the autocorrelation at one cycle stands out from Bartlett's standard error."""
    squares = 0.0
    for lag in range(cycle):
        covariance = autocovariance(series, mean, lag)
        squares += covariance**2 if lag == 0 else 2 * covariance**2
    return abs(autocovariance(series, mean, cycle)) > SIGNIFICANT * np.sqrt(squares / count)

"""The forecasts that any other has to beat: the last value, last season's, and a recent mean."""

import numpy as np

from planning.forecasting.models.interface import refitted
from planning.forecasting.options import Options
from planning.kernels import kernel


def naive(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """The last observation, or 0 when there is none. Every chain of fallbacks ends here."""
    return np.nan_to_num(_recent_means(values, origins, 1))


def moving_average(
    values: np.ndarray, origins: np.ndarray, horizon: int, options: Options
) -> np.ndarray:
    """The mean of the last `window` observations, or of all when there are fewer."""
    return _recent_means(values, origins, int(options.window))


@refitted
def seasonal_naive(values: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """The latest observation at the same point of the seasonal cycle."""
    return _same_season(values, horizon, int(options.season_length))


@kernel
def _recent_means(values: np.ndarray, origins: np.ndarray, window: int) -> np.ndarray:
    means = np.empty((len(values), len(origins), 1))
    for row in range(len(values)):
        for k in range(len(origins)):
            total, count, t = 0.0, 0.0, origins[k] - 1
            while t >= 0 and count < window:
                if not np.isnan(values[row, t]):
                    total += values[row, t]
                    count += 1
                t -= 1
            means[row, k, 0] = total / count
    return means


@kernel
def _same_season(values: np.ndarray, horizon: int, season_length: int) -> np.ndarray:
    mean = np.empty((len(values), horizon))
    for row in range(len(values)):
        for step in range(horizon):
            t = values.shape[1] - season_length + step % season_length
            while t >= 0 and np.isnan(values[row, t]):
                t -= season_length
            mean[row, step] = values[row, t] if t >= 0 else np.nan
    return mean

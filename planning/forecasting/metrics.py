"""Measures of forecast error, and how to compare and rank models by them.

An error is the actual less the forecast. Scaling by the history's mean follows Petropoulos and
Kourentzes (2015), so that large and small items count alike.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from planning.errors import SettingsError, unknown_name

Metric = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]
"""From actuals and forecasts `[row, origin, step]` and the history, to `[row, origin]`."""


def outcomes(values: np.ndarray, origins: np.ndarray, horizon: int) -> np.ndarray:
    """What followed each origin in `values[row, period]`, as `[row, origin, step]`.

    Step s of origin o is period o + s, as in `rolling_forecasts`, and NaN past the end.
    """
    padded = np.pad(values, ((0, 0), (0, horizon)), constant_values=np.nan)
    return padded[:, np.add.outer(origins, np.arange(horizon))]


def score(name: str, actual: np.ndarray, forecast: np.ndarray, history: np.ndarray) -> np.ndarray:
    """One of `METRICS` for each row: its value over the horizon, averaged over the origins.

    `actual` and `forecast` are `[row, step]` or `[row, origin, step]`. `history[row, period]`
    gives the scale and should end at the first origin. Periods not observed are left out. A row
    scores NaN when nothing was observed, or when the metric has a scale and it is zero.
    """
    if name not in METRICS:
        raise SettingsError(unknown_name("metric", name, METRICS))
    if actual.ndim == 2:
        actual, forecast = actual[:, np.newaxis], forecast[:, np.newaxis]
    return observed_mean(METRICS[name](actual, forecast, history))


def observed_mean(values: np.ndarray) -> np.ndarray:
    """The mean along the last axis of what is not NaN; NaN, with no warning, if that is nothing."""
    return _ratio(np.nansum(values, axis=-1), (~np.isnan(values)).sum(axis=-1))


def tick_loss(actual: np.ndarray, quantile: np.ndarray, level: ArrayLike) -> np.ndarray:
    """max(p·e, (p − 1)·e) for e = `actual` − `quantile` and p = `level`, from 0 to 1.

    The true p-quantile minimises its mean (Koenker and Bassett, 1978). The arguments broadcast,
    and the loss is in the unit of `actual`.
    """
    error, share = actual - quantile, np.asarray(level)
    return np.maximum(share * error, (share - 1) * error)


def relative_geometric_mean(scores: np.ndarray, benchmark: np.ndarray) -> float:
    """The geometric mean of |score / benchmark| over the rows: below 1 beats the benchmark.

    Rows where either is zero or NaN are left out, since one of them would decide the whole.
    """
    ratios = _ratio(np.abs(scores), np.abs(benchmark))
    return float(np.exp(observed_mean(np.log(ratios[ratios > 0]))))


def rank_by_bias_then_accuracy(spis: np.ndarray, srmse: np.ndarray) -> np.ndarray:
    """Each model's rank, from 0 for the best, with the models along the last axis.

    Models whose |sPIS| has the lowest order of magnitude come first, in order of sRMSE (St-Aubin,
    2020, chapter 4). All below 1, which is one period's demand held for one period, count as the
    same order: otherwise a bias that cancels by luck would beat any accuracy. NaN comes last.
    """
    magnitude = np.floor(np.log10(np.maximum(np.abs(spis), 0.1)))
    return np.lexsort((srmse, magnitude), axis=-1).argsort(axis=-1)


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    return top / np.where(bottom > 0, bottom, np.nan)


def _scaled(error: np.ndarray, history: np.ndarray) -> np.ndarray:
    return _ratio(error, observed_mean(history)[:, np.newaxis])


def _sme(actual: np.ndarray, forecast: np.ndarray, history: np.ndarray) -> np.ndarray:
    """Scaled mean error: positive when the forecast is too low."""
    return _scaled(observed_mean(actual - forecast), history)


def _smae(actual: np.ndarray, forecast: np.ndarray, history: np.ndarray) -> np.ndarray:
    """Scaled mean absolute error."""
    return _scaled(observed_mean(np.abs(actual - forecast)), history)


def _srmse(actual: np.ndarray, forecast: np.ndarray, history: np.ndarray) -> np.ndarray:
    """Scaled root mean squared error."""
    return _scaled(np.sqrt(observed_mean((actual - forecast) ** 2)), history)


def _smse(actual: np.ndarray, forecast: np.ndarray, history: np.ndarray) -> np.ndarray:
    """Scaled mean squared error."""
    return _srmse(actual, forecast, history) ** 2


def _mase(actual: np.ndarray, forecast: np.ndarray, history: np.ndarray) -> np.ndarray:
    """Mean absolute error over the history's mean absolute change (Hyndman and Koehler, 2006)."""
    scale = observed_mean(np.abs(np.diff(history)))
    return _ratio(observed_mean(np.abs(actual - forecast)), scale[:, np.newaxis])


def _smape(actual: np.ndarray, forecast: np.ndarray, history: np.ndarray) -> np.ndarray:
    """Mean of 2|error| / (|actual| + |forecast|), from 0 to 2. Zero forecast as zero scores 0."""
    size = np.abs(actual) + np.abs(forecast)
    return observed_mean(2 * np.abs(actual - forecast) / np.where(size == 0, 1.0, size))


def _maape(actual: np.ndarray, forecast: np.ndarray, history: np.ndarray) -> np.ndarray:
    """Mean of arctan|error / actual| (Kim and Kim, 2016): π/2 for any miss of a zero actual."""
    return observed_mean(np.arctan2(np.abs(actual - forecast), np.abs(actual)))


def _spis(actual: np.ndarray, forecast: np.ndarray, history: np.ndarray) -> np.ndarray:
    """Scaled periods in stock (Wallström and Segerstedt, 2010): positive when too high.

    It is the stock that delivering the forecast would leave, summed over the horizon.
    """
    surplus = forecast - actual
    periods_in_stock = np.nancumsum(surplus, axis=-1).sum(axis=-1)
    return _scaled(np.where(np.isnan(surplus).all(axis=-1), np.nan, periods_in_stock), history)


def _sapis(actual: np.ndarray, forecast: np.ndarray, history: np.ndarray) -> np.ndarray:
    """Scaled absolute periods in stock."""
    return np.abs(_spis(actual, forecast, history))


METRICS: dict[str, Metric] = {
    "sme": _sme,
    "smae": _smae,
    "smse": _smse,
    "srmse": _srmse,
    "mase": _mase,
    "smape": _smape,
    "maape": _maape,
    "spis": _spis,
    "sapis": _sapis,
}

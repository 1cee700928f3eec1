"""Seasonal ARIMA, chosen by the stepwise search of Hyndman and Khandakar (2008).

The strength of the season decides the seasonal difference, and the KPSS test the plain ones.
Orders and the constant are then chosen by AICc, on the exact likelihood. The constant is the mean
of the differenced series. A gap in a strongly seasonal series is filled from the same season of
another cycle; in any other series it is closed, and no seasonal terms are tried.
"""

from typing import NamedTuple

import numpy as np

from planning.forecasting.estimation.arma import filter_series, polynomials, roots_beyond
from planning.forecasting.estimation.criteria import LIKELIHOOD_TOLERANCE, aicc
from planning.forecasting.estimation.decomposition import autocovariance, seasonal_strength, summary
from planning.forecasting.estimation.optimiser import advance, start_search
from planning.forecasting.gaps import observed, since_launch
from planning.forecasting.models.interface import updated
from planning.forecasting.options import Options
from planning.kernels import kernel

# The limits and thresholds of Hyndman and Khandakar's `auto.arima`.
MAX_ORDER, MAX_SEASONAL_ORDER, MAX_DIFFERENCES, OBSERVATIONS_PER_LAG = 5, 2, 2, 3
STRONG_SEASON, KPSS_AT_5_PERCENT, MIN_ROOT = 0.64, 0.463, 1.01
# Fewer observations leave AICc nothing to compare.
MIN_OBSERVATIONS = 6
MAX_PARTIAL = 0.999
# Differences that vary by less than this share of the series' range are constant.
EXACT = 1e-9

CONSTANT = 4
"""A candidate is p, q, P, Q, and then 1 if it has a constant."""
FIRST_CANDIDATES = np.array(
    [[0, 0, 0, 0, 1], [0, 0, 0, 0, 0], [1, 0, 1, 0, 1], [0, 1, 0, 1, 1], [2, 2, 1, 1, 1]]
)
_PAIRS = [(-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1)]
STEPS = np.array(
    [(0, 0, *pair, 0) for pair in _PAIRS]
    + [(*pair, 0, 0, 0) for pair in _PAIRS]
    + [(0, 0, 0, 0, -1), (0, 0, 0, 0, 1)]
)
"""The ways from the best candidate so far to its neighbours, in the order they are tried."""


class Fit(NamedTuple):
    """A fitted model. The first of its `differences` is over a `cycle` if it is `seasonal`.

    What they leave is ARMA about `level`, with the polynomials `ar` and `ma`.
    """

    cycle: int
    seasonal: bool
    differences: int
    level: float
    ar: np.ndarray
    ma: np.ndarray


@updated
def arima(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """The forecast of the best candidate."""
    return _forecast_rows(values, origins, horizon, int(options.season_length))


@kernel
def _forecast_rows(values: np.ndarray, origins: np.ndarray, horizon: int, cycle: int) -> np.ndarray:
    mean = np.full((len(values), len(origins), horizon), np.nan)
    for row in range(len(values)):
        series = since_launch(values[row, : origins[0]])
        count, _, least, greatest = summary(series)
        if count < MIN_OBSERVATIONS or least == greatest:
            continue
        launch = origins[0] - len(series)
        seasonal = seasonal_strength(series, cycle) > STRONG_SEASON
        whole = _filled(series, cycle) if seasonal else observed(series)
        fit = _identify(whole, cycle if len(whole) == len(series) else 1, seasonal)
        keeps_seasons = seasonal or 1 < fit.cycle < max(len(fit.ar), len(fit.ma))
        for k in range(len(origins)):
            known = values[row, launch : origins[k]]
            unseen = 0
            while not keeps_seasons and np.isnan(known[-1 - unseen]):
                unseen += 1
            ahead = np.empty(unseen + horizon)
            _forecast(_filled(known, cycle) if keeps_seasons else observed(known), fit, ahead)
            for step in range(horizon):
                mean[row, k, step] = ahead[unseen + step]
    return mean


@kernel
def _filled(series: np.ndarray, cycle: int) -> np.ndarray:
    """Fill each gap from the cycle before, or else a later one, or else the period before."""
    whole = np.empty(len(series))
    for t in range(len(series)):
        source = t
        while t < cycle and source + cycle < len(series) and np.isnan(series[source]):
            source += cycle
        whole[t] = series[source]
        if np.isnan(whole[t]):
            whole[t] = whole[t - cycle if t >= cycle else t - 1]
    return whole


@kernel
def _identify(series: np.ndarray, cycle: int, seasonal: bool) -> Fit:
    """Difference the series until it is stationary, and fit what is left."""
    _, _, least, greatest = summary(series)
    rounding = EXACT * (greatest - least)
    rest, differences = series, 0
    while True:
        _, mean, least, greatest = summary(rest)
        constant = greatest - least <= rounding
        lag = cycle if seasonal and differences == 0 else 1
        if lag == 1 and (
            constant or differences - seasonal == MAX_DIFFERENCES or not _wanders(rest, mean)
        ):
            break
        rest, differences = _differenced(rest, lag), differences + 1
    if constant:
        return Fit(cycle, seasonal, differences, mean, np.full(1, 1.0), np.full(1, 1.0))
    level, ar, ma = _search(rest, mean, cycle, _limits(series, cycle, differences))
    return Fit(cycle, seasonal, differences, level, ar, ma)


@kernel
def _differenced(series: np.ndarray, lag: int) -> np.ndarray:
    changes = np.empty(len(series) - lag)
    for t in range(len(changes)):
        changes[t] = series[t + lag] - series[t]
    return changes


@kernel
def _forecast(series: np.ndarray, fit: Fit, ahead: np.ndarray) -> None:
    """Difference the series, forecast what is left, and sum that back into `ahead`."""
    periods, start = len(series), 0
    stages = np.empty((fit.differences + 1, periods + len(ahead)))
    for t in range(periods):
        stages[0, t] = series[t]
    for stage in range(fit.differences):
        lag = fit.cycle if fit.seasonal and stage == 0 else 1
        start += lag
        for t in range(start, periods):
            stages[stage + 1, t] = stages[stage, t] - stages[stage, t - lag]
    centred = np.empty(periods - start)
    for t in range(len(centred)):
        centred[t] = stages[fit.differences, start + t] - fit.level
    filter_series(centred, fit.ar, fit.ma, ahead)
    for step in range(len(ahead)):
        t = periods + step
        stages[fit.differences, t] = fit.level + ahead[step]
        for stage in range(fit.differences - 1, -1, -1):
            lag = fit.cycle if fit.seasonal and stage == 0 else 1
            stages[stage, t] = stages[stage + 1, t] + stages[stage, t - lag]
        ahead[step] = stages[0, t]


@kernel
def _wanders(series: np.ndarray, mean: float) -> bool:
    """Whether the test of Kwiatkowski et al. (1992) rejects a steady level."""
    lags = int(3 * np.sqrt(len(series)) / 13)
    long_run = drift = squares = 0.0
    for lag in range(lags + 1):
        long_run += (2 if lag else 1) * (1 - lag / (lags + 1)) * autocovariance(series, mean, lag)
    for value in series:
        drift += value - mean
        squares += drift**2
    return squares > KPSS_AT_5_PERCENT * len(series) * long_run


@kernel
def _limits(series: np.ndarray, cycle: int, differences: int) -> tuple[int, int, int, int, int]:
    """The greatest candidate. After two differences a constant would be a curving trend.

    Only periods with demand pay for a plain lag. Otherwise a long autoregression learns by heart
    the distances between an item's two or three sales.
    """
    lags, demands = len(series) // OBSERVATIONS_PER_LAG, 0
    for value in series:
        demands += value != 0
    paid_for = max(demands // OBSERVATIONS_PER_LAG, 1)
    plain = min(MAX_ORDER, paid_for, cycle - 1 if cycle > 1 else MAX_ORDER)
    seasonal = min(MAX_SEASONAL_ORDER, lags // cycle) if cycle > 1 else 0
    return plain, plain, seasonal, seasonal, 1 if differences < 2 else 0


@kernel
def _search(
    series: np.ndarray, mean: float, cycle: int, limits: tuple[int, ...]
) -> tuple[float, np.ndarray, np.ndarray]:
    """The best candidate's constant, NaN if none fits, and its two polynomials."""
    best, candidate = np.zeros(len(limits), np.int64), np.zeros(len(limits), np.int64)
    tried = np.zeros((MAX_ORDER + 1) ** 2 * (MAX_SEASONAL_ORDER + 1) ** 2 * 2)
    centred, best_ar, best_ma = np.empty(len(series)), np.full(1, 1.0), np.full(1, 1.0)
    least, move = np.inf, -len(FIRST_CANDIDATES)
    while move < len(STEPS):
        key = 0
        for j in range(len(limits)):
            wanted = FIRST_CANDIDATES[move, j] if move < 0 else best[j] + STEPS[move, j]
            candidate[j] = min(max(wanted, 0), limits[j])
            key = key * (limits[j] + 1) + candidate[j]
        move += 1
        if tried[key]:
            continue
        tried[key] = True
        for t in range(len(series)):
            centred[t] = series[t] - mean * candidate[CONSTANT]
        criterion, ar, ma = _fit(centred, candidate, cycle)
        if criterion < least:
            least, move, best_ar, best_ma = criterion, min(move, 0), ar, ma
            for j in range(len(limits)):
                best[j] = candidate[j]
    return mean * best[CONSTANT] if least < np.inf else np.nan, best_ar, best_ma


@kernel
def _fit(
    series: np.ndarray, candidate: np.ndarray, cycle: int
) -> tuple[float, np.ndarray, np.ndarray]:
    """A candidate's AICc, infinite if a root is close to 1, and its two polynomials."""
    no_steps = np.empty(0)
    size = candidate[0] + candidate[1] + candidate[2] + candidate[3]
    penalty = aicc(size + candidate[CONSTANT] + 1, len(series))
    if penalty == np.inf:
        return penalty, no_steps, no_steps
    lower, upper = np.full(size, -MAX_PARTIAL), np.full(size, MAX_PARTIAL)
    search = start_search(np.zeros(size), lower, upper, LIKELIHOOD_TOLERANCE)
    searching = size > 0
    while searching:
        ar, ma = polynomials(search.point, candidate, cycle)
        searching = advance(search, filter_series(series, ar, ma, no_steps))
    ar, ma = polynomials(search.point, candidate, cycle)
    if not (roots_beyond(ar, MIN_ROOT) and roots_beyond(ma, MIN_ROOT)):
        return np.inf, ar, ma
    return filter_series(series, ar, ma, no_steps) + penalty, ar, ma

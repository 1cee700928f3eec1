"""Seasonal ARIMA, chosen by the stepwise search of Hyndman and Khandakar (2008).

The strength of the season decides the seasonal difference, and the KPSS test the plain ones.
Orders and the constant are then chosen by AICc, on the exact likelihood. The constant is the mean
of the differenced series. A gap in a strongly seasonal series is filled from the same season of
another cycle; in any other series it is closed, and no seasonal terms are tried.
"""

import numpy as np

from planning.forecasting.estimation.arma import filter_series, polynomials, roots_beyond
from planning.forecasting.estimation.criteria import LIKELIHOOD_TOLERANCE, aicc
from planning.forecasting.estimation.decomposition import autocovariance, seasonal_strength, summary
from planning.forecasting.estimation.optimiser import advance, start_search
from planning.forecasting.kernel import kernel, observed, since_launch
from planning.forecasting.models.interface import refitted
from planning.forecasting.options import Options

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


@refitted
def arima(values: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """The forecast of the best candidate."""
    return _forecast_rows(values, horizon, int(options.season_length))


@kernel
def _forecast_rows(values: np.ndarray, horizon: int, cycle: int) -> np.ndarray:
    mean = np.full((len(values), horizon), np.nan)
    for row in range(len(values)):
        series = since_launch(values[row])
        count, _, least, greatest = summary(series)
        if count < MIN_OBSERVATIONS or least == greatest:
            continue
        seasonal = seasonal_strength(series, cycle) > STRONG_SEASON
        whole = _filled(series, cycle) if seasonal else observed(series)
        unseen = 0
        while not seasonal and np.isnan(series[-1 - unseen]):
            unseen += 1
        ahead = np.zeros(unseen + horizon)
        _forecast(whole, cycle if len(whole) == len(series) else 1, seasonal, ahead)
        for step in range(horizon):
            mean[row, step] = ahead[unseen + step]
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
def _forecast(series: np.ndarray, cycle: int, seasonal: bool, ahead: np.ndarray) -> None:
    """Difference the series until it is stationary, forecast that, and sum it back."""
    _, _, least, greatest = summary(series)
    rounding = EXACT * (greatest - least)
    periods, start, differences = len(series), 0, 0
    stages = np.empty((MAX_DIFFERENCES + 2, periods + len(ahead)))
    for t in range(periods):
        stages[0, t] = series[t]
    while True:
        rest = stages[differences, start:periods]
        _, mean, least, greatest = summary(rest)
        constant = greatest - least <= rounding
        lag = cycle if seasonal and differences == 0 else 1
        if lag == 1 and (
            constant or differences - seasonal == MAX_DIFFERENCES or not _wanders(rest, mean)
        ):
            break
        start, differences = start + lag, differences + 1
        for t in range(start, periods):
            stages[differences, t] = stages[differences - 1, t] - stages[differences - 1, t - lag]

    limits = _limits(series, cycle, differences)
    level = mean if constant else _search(rest, mean, cycle, limits, ahead)
    for step in range(len(ahead)):
        t = periods + step
        stages[differences, t] = level + ahead[step]
        for stage in range(differences - 1, -1, -1):
            lag = cycle if seasonal and stage == 0 else 1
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
    series: np.ndarray, mean: float, cycle: int, limits: tuple[int, ...], ahead: np.ndarray
) -> float:
    """Return the best candidate's constant, and leave its forecasts about that in `ahead`."""
    best, candidate = np.zeros(len(limits), np.int64), np.zeros(len(limits), np.int64)
    tried = np.zeros((MAX_ORDER + 1) ** 2 * (MAX_SEASONAL_ORDER + 1) ** 2 * 2)
    centred, forecasts = np.empty(len(series)), np.empty(len(ahead))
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
        criterion = _fit(centred, candidate, cycle, forecasts)
        if criterion < least:
            least, move = criterion, min(move, 0)
            for j in range(len(limits)):
                best[j] = candidate[j]
            for step in range(len(ahead)):
                ahead[step] = forecasts[step]
    return mean * best[CONSTANT] if least < np.inf else np.nan


@kernel
def _fit(series: np.ndarray, candidate: np.ndarray, cycle: int, ahead: np.ndarray) -> float:
    """A candidate's AICc, infinite if a root is close to 1. Its forecasts are left in `ahead`."""
    size = candidate[0] + candidate[1] + candidate[2] + candidate[3]
    penalty = aicc(size + candidate[CONSTANT] + 1, len(series))
    if penalty == np.inf:
        return penalty
    lower, upper = np.full(size, -MAX_PARTIAL), np.full(size, MAX_PARTIAL)
    search = start_search(np.zeros(size), lower, upper, LIKELIHOOD_TOLERANCE)
    searching = size > 0
    while searching:
        ar, ma = polynomials(search.point, candidate, cycle)
        searching = advance(search, filter_series(series, ar, ma, ahead[:0]))
    ar, ma = polynomials(search.point, candidate, cycle)
    if not (roots_beyond(ar, MIN_ROOT) and roots_beyond(ma, MIN_ROOT)):
        return np.inf
    return filter_series(series, ar, ma, ahead) + penalty

"""Automatic exponential smoothing in state space form (Hyndman et al., 2002).

The error is additive or multiplicative; the trend is absent, additive or damped; the season is
absent, additive or multiplicative. The form with the lowest AICc wins. Multiplicative parts need
a positive series. The weights and the first level and slope are fitted by maximum likelihood.
The first seasonal indices come from a classical decomposition and count as parameters, but are
not searched: that is where the time would go, and two or three cycles cannot improve on them.
"""

from typing import NamedTuple

import numpy as np

from planning.forecasting.estimation.criteria import LIKELIHOOD_TOLERANCE, aicc
from planning.forecasting.estimation.decomposition import (
    adjusted,
    moving_trend,
    seasonal_indices,
    seasonal_strength,
    straight_line,
    summary,
)
from planning.forecasting.estimation.optimiser import advance, start_search
from planning.forecasting.gaps import since_launch
from planning.forecasting.models.interface import updated
from planning.forecasting.options import Options
from planning.kernels import kernel

NO_SEASON, ADDED, MULTIPLIED = range(3)
NO_TREND, LINEAR, DAMPED = range(3)

ALPHA, LEVEL, BETA, SLOPE, PHI = range(5)
"""The places of the parameters. A form takes as many as its trend needs, and then γ if seasonal.

β is searched as a share of α, and γ as a share of 1 − α, which keeps both in their usual bounds.
"""
PARAMETERS = (2, 4, 5)
MIN_WEIGHT, MAX_WEIGHT, MIN_DAMPING, MAX_DAMPING = 1e-4, 0.9999, 0.8, 0.98
# The first level and slope are first guessed from this many periods.
OPENING_PERIODS = 10
# Seasonal forms are slow to fit, so they are tried only if they come this close to paying.
SEASONAL_HURDLE = 0.75
# Errors below this share of the series' range are rounding: all forms then fit alike.
EXACT = 1e-9


class Form(NamedTuple):
    """One of the candidate models. `indices` are its first seasons, or a single 0 for none."""

    relative_errors: bool
    trend: int
    season: int
    indices: np.ndarray


@updated
def ets(values: np.ndarray, origins: np.ndarray, horizon: int, options: Options) -> np.ndarray:
    """The forecast of the best form."""
    return np.add(*components(values, origins, horizon, int(options.season_length)))


@kernel
def components(
    values: np.ndarray, origins: np.ndarray, horizon: int, cycle: int
) -> tuple[np.ndarray, np.ndarray]:
    """The level with its trend, and what the season adds, each `[row, origin, step]`.

    The form and its parameters are those that fit best at the first origin. Both parts are NaN
    for a series that is constant until then, or too short for any form.
    """
    shape = len(values), len(origins), horizon
    trends, seasons = np.full(shape, np.nan), np.full(shape, np.nan)
    for row in range(len(values)):
        series = since_launch(values[row, : origins[0]])
        count, _, least, greatest = summary(series)
        if not least < greatest:
            continue
        launch = origins[0] - len(series)
        best, last_season = np.inf, MULTIPLIED if least > 0 else ADDED
        for season in range(last_season + 1 if _may_be_seasonal(series, count, cycle) else 1):
            indices = np.zeros(1)
            if season != NO_SEASON:
                smooth = moving_trend(series, cycle, np.bool_(True))
                indices = seasonal_indices(series, smooth, cycle, season == MULTIPLIED)
            # Additive errors with a multiplicative season are unstable, and left out by custom.
            for relative in range(season == MULTIPLIED, 2 if least > 0 else 1):
                for trend in range(DAMPED + 1):
                    form = Form(relative == 1, trend, season, indices)
                    criterion, parameters = _fit(series, form)
                    if criterion < best:
                        best = criterion
                        for k in range(len(origins)):
                            known = values[row, launch : origins[k]]
                            _project(known, form, parameters, trends[row, k], seasons[row, k])
    return trends, seasons


@kernel
def _may_be_seasonal(series: np.ndarray, count: int, cycle: int) -> bool:
    """Whether the seasons explain most of what AICc charges for their indices."""
    gain = -count * np.log(max(1 - seasonal_strength(series, cycle), EXACT))
    return gain > SEASONAL_HURDLE * aicc(cycle, count)


@kernel
def _fit(series: np.ndarray, form: Form) -> tuple[float, np.ndarray]:
    """A form's AICc, and its parameters."""
    count, _, least, greatest = summary(series)
    size = PARAMETERS[form.trend] + (form.season != NO_SEASON)
    penalty = aicc(size + len(form.indices), count)
    start, lower, upper = _ranges(series, form, size)
    if penalty == np.inf:
        return penalty, start
    floor = count * (EXACT * (1.0 if form.relative_errors else greatest - least)) ** 2
    search = start_search(start, lower, upper, LIKELIHOOD_TOLERANCE)
    indices, searching = np.empty(len(form.indices)), True
    while searching:
        squares, log_scale, _, _ = _filter(series, form, search.point, indices)
        searching = advance(search, count * np.log(squares + floor) + 2 * log_scale)
    return search.costs[0] + penalty, search.point


@kernel
def _ranges(series: np.ndarray, form: Form, size: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The first guess at each parameter, and its bounds."""
    plain = adjusted(series, form.indices, form.season == MULTIPLIED)
    _, _, least, greatest = summary(plain)
    _, level, _, _ = summary(plain[:OPENING_PERIODS])
    slope, reach = 0.0, greatest - least
    if form.trend != NO_TREND:
        level, slope = straight_line(plain[: max(OPENING_PERIODS, 2 * len(form.indices))])
    start, lower, upper = np.empty(size), np.empty(size), np.empty(size)
    for j in range(size):
        start[j], lower[j], upper[j] = 0.2 if j == ALPHA else 0.05, MIN_WEIGHT, MAX_WEIGHT
    start[LEVEL], lower[LEVEL], upper[LEVEL] = level, level - reach / 2, level + reach / 2
    if form.trend != NO_TREND:
        steepest = abs(slope) + reach / OPENING_PERIODS
        start[SLOPE], lower[SLOPE], upper[SLOPE] = slope, -steepest, steepest
    if form.trend == DAMPED:
        start[PHI], lower[PHI], upper[PHI] = 0.95, MIN_DAMPING, MAX_DAMPING
    return start, lower, upper


@kernel
def _filter(
    series: np.ndarray, form: Form, parameters: np.ndarray, indices: np.ndarray
) -> tuple[float, float, float, float]:
    """Run a form through the series, leaving its last seasons in `indices`.

    Returns the sum of squared errors, the sum of the logarithms of the forecasts that they are
    relative to, and the last level and slope. A period not observed has an error of zero.
    """
    alpha, level, beta, slope = parameters[ALPHA], parameters[LEVEL], 0.0, 0.0
    if form.trend != NO_TREND:
        beta, slope = alpha * parameters[BETA], parameters[SLOPE]
    phi = parameters[PHI] if form.trend == DAMPED else 1.0
    gamma = (1 - alpha) * parameters[-1] if form.season != NO_SEASON else 0.0
    for j in range(len(indices)):
        indices[j] = form.indices[j]
    squares, log_scale, scale, season = 0.0, 0.0, 1.0, 0
    for value in series:
        slope *= phi
        level += slope
        if not np.isnan(value):
            index = indices[season]
            expected = level * index if form.season == MULTIPLIED else level + index
            error = value - expected
            if form.relative_errors:
                squares += (error / expected) ** 2
                # A logarithm is slow, so it is taken only when the product nears its limits.
                scale *= abs(expected)
                if not 1e-100 < scale < 1e100:
                    log_scale, scale = log_scale + np.log(scale), 1.0
            else:
                squares += error**2
            if form.season == MULTIPLIED:
                indices[season] += gamma * error / level
                error /= index
            elif form.season == ADDED:
                indices[season] += gamma * error
            level, slope = level + alpha * error, slope + beta * error
        season = season + 1 if season + 1 < len(indices) else 0
    return squares, log_scale + np.log(scale), level, slope


@kernel
def _project(
    series: np.ndarray, form: Form, parameters: np.ndarray, trend: np.ndarray, season: np.ndarray
) -> None:
    indices = np.empty(len(form.indices))
    _, _, level, slope = _filter(series, form, parameters, indices)
    for step in range(len(trend)):
        slope *= parameters[PHI] if form.trend == DAMPED else 1.0
        level += slope
        index = indices[(len(series) + step) % len(indices)]
        trend[step], season[step] = (
            level,
            level * (index - 1) if form.season == MULTIPLIED else index,
        )

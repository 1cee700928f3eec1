"""The Kalman filters that follow each site's usage, and the shocks that sites share.

    usage on a day = (the month's rate + an AR(1) component) × (seasonal index + shock) + base load

One filter per site tracks its rates, AR(1) component and base load. One per pool tracks the weekly
shock, such as a cold spell, which any site's visit or sensor reveals for the others. Both see only
sums over spans. A site's variances are relative to its own size and error scale, which leaves its
gains unchanged (West and Harrison, 1997, section 4.5). Days count from `-PAST_DAYS` here.

In the usual notation, `design` is the observation vector h, and `cross` is Ph, from which the gain
is Ph / (h'Ph + noise).
"""

import math

import numpy as np

from planning.kernels import kernel
from planning.tanks.state_space.seasonality import SeasonalIndex
from planning.tanks.state_space.spans import PAST_DAYS, WEEK
from planning.tanks.state_space.states import (
    AR,
    BASE,
    MONTHS,
    SHOCK_WEEKS,
    STATES,
    KalmanParameters,
    Shocks,
    Sites,
)

fast_kernel = kernel(fastmath={"reassoc", "contract"})
Span = tuple[int, int, int]  # site, start, end


@fast_kernel
def walk(
    site: np.ndarray,
    start: np.ndarray,
    end: np.ndarray,
    usage: np.ndarray,
    weeks: np.ndarray,
    index: SeasonalIndex,
    sites: Sites,
    shocks: Shocks,
    found: np.ndarray,
) -> None:
    """Each week, first forecast all the spans that end in it, then learn from them."""
    design, by_week, cross = np.zeros(STATES), np.zeros(SHOCK_WEEKS), np.zeros(STATES)
    parameters, seasons = sites.parameters, (index, shocks.mean)
    for week in range(len(weeks) - 1):
        _next_week(shocks, week, parameters.shock_persistence)
        for row in range(weeks[week], weeks[week + 1]):
            span = site[row], start[row], end[row]
            if sites.size[site[row], 0] > 0:
                exposure = _design(parameters, span, week, week * WEEK, seasons, design, by_week)
                mean, noise, state_variance = _forecast(sites, span, exposure, design, cross)
                size, spread = _size(sites, site[row]), _error_scales(sites, site[row])[0]
                scale = (size * spread) ** 2
                found[0, row] = max(mean, parameters.least_index * size * exposure)
                found[1, row] = noise * scale
                found[2, row] = parameters.state_variance_inflation * state_variance * scale
                if not np.isnan(usage[row]):
                    deviation = size * math.sqrt(noise + state_variance)
                    _note_error(sites, span, abs(usage[row] - found[0, row]) / deviation)
        for row in range(weeks[week], weeks[week + 1]):
            span, pool = (site[row], start[row], end[row]), index.pool[site[row]]
            if not np.isnan(usage[row]):
                exposure = _design(parameters, span, week, end[row], seasons, design, by_week)
                recent = shocks.mean[pool, week + 1 : week + 1 + SHOCK_WEEKS]
                shared = recent, shocks.covariance[pool], by_week
                _observe(sites, span, usage[row], exposure, design, shared, cross)
        for kind in range(2):
            _add(sites.kind_error, kind, WEEK / parameters.half_life_days, 0.0, 0.0)


@fast_kernel
def _next_week(shocks: Shocks, week: int, keep: float) -> None:
    last = SHOCK_WEEKS - 1
    for pool in range(len(shocks.mean)):
        shocks.mean[pool, SHOCK_WEEKS + week] = keep * shocks.mean[pool, last + week]
        covariance = shocks.covariance[pool]
        for a in range(last):
            for b in range(last):
                covariance[a, b] = covariance[a + 1, b + 1]
        for a in range(last):
            covariance[a, last] = covariance[last, a] = keep * covariance[a, last - 1]
        carried = keep**2 * covariance[last - 1, last - 1]
        covariance[last, last] = carried + (1 - keep**2) * shocks.variance


@fast_kernel
def _design(
    parameters: KalmanParameters,
    span: Span,
    week: int,
    known_to: int,
    seasons: tuple[SeasonalIndex, np.ndarray],
    design: np.ndarray,
    by_week: np.ndarray,
) -> float:
    """Fill in what the span's usage owes to each state and recent week; give its summed index.

    The weather is known up to the morning `known_to`, and normal from then on, but for the
    days that are forecast tonight.
    """
    (site, start, end), (index, shocks) = span, seasons
    region, pool = index.region[site], index.pool[site]
    design[:], by_week[:], total = 0.0, 0.0, 0.0
    for day in range(start, end):
        exposure, weight = index.actual[region, day], index.weekday[site, day % WEEK]
        if known_to <= day < PAST_DAYS:
            exposure = index.normal[region, day]
        exposure += shocks[pool, SHOCK_WEEKS + day // WEEK]
        exposure = weight * max(exposure, parameters.least_index)
        month, onward = int(index.phase[day] * MONTHS), index.phase[day] * MONTHS
        design[month] += exposure * (month + 1 - onward)
        design[(month + 1) % MONTHS] += exposure * (onward - month)
        design[BASE] += weight
        total += exposure
        if 0 <= week - day // WEEK < SHOCK_WEEKS:
            by_week[day // WEEK - week - 1] += weight
    design[AR] = total + parameters.off_season_noise * design[BASE]
    return total


@fast_kernel
def _forecast(
    sites: Sites, span: Span, exposure: float, design: np.ndarray, cross: np.ndarray
) -> tuple[float, float, float]:
    """The span's expected usage, noise and state variance, with the state moved to its middle."""
    site, noise = span[0], design[AR]
    level_variance, left = _transition(sites, span)
    design[AR] *= left
    mean, state_variance = _project(sites.state[site], sites.covariance[site], design, cross)
    state_variance += level_variance * exposure**2
    return mean, noise, state_variance + sites.ar_variance[site] * (1 - left**2) * noise**2


@fast_kernel
def _observe(
    sites: Sites,
    span: Span,
    usage: float,
    exposure: float,
    design: np.ndarray,
    shared: tuple[np.ndarray, np.ndarray, np.ndarray],
    cross: np.ndarray,
) -> None:
    """The pool's shocks take their share of the error, and the site takes the rest."""
    site, start, end = span
    state, covariance = sites.state[site], sites.covariance[site]
    _predict(sites, span)
    _add(sites.size, site, (end - start) / sites.parameters.half_life_days, usage, exposure)
    mean, state_variance = _project(state, covariance, design, cross)
    error, variance = usage - mean, state_variance + design[AR]
    own, fleet = _error_scales(sites, site)
    scale = (_size(sites, site) * max(own, fleet / 2)) ** 2
    if scale > 0:
        innovation, before = error / math.sqrt(scale * variance), sites.innovation[site]
        sites.innovation[site] = innovation
        excess = max(abs(innovation) / sites.parameters.huber_threshold, 1.0)
        if max(min(innovation, before), min(-innovation, -before)) > sites.break_threshold[site]:
            of_levels = covariance[:MONTHS, :MONTHS]
            of_levels += variance * min(innovation**2, before**2) / exposure**2
            variance, excess = _project(state, covariance, design, cross)[1] + design[AR], 1.0
        variance *= excess
        rate = max(mean - state[BASE] * design[BASE], 0.0) / exposure
        error *= 1 - _update_shocks(shared, rate, error, scale * variance * excess)
    _update(state, covariance, cross, error, variance)


@fast_kernel
def _update_shocks(
    shared: tuple[np.ndarray, np.ndarray, np.ndarray], rate: float, error: float, noise: float
) -> float:
    """Revise the recent shocks, and give the share of the error that they explain."""
    recent, covariance, by_week = shared
    cross = np.empty(SHOCK_WEEKS)
    for week in range(SHOCK_WEEKS):
        by_week[week] *= rate
    state_variance = _project(recent, covariance, by_week, cross)[1]
    _update(recent, covariance, cross, error, state_variance + noise)
    return state_variance / (state_variance + noise)


@fast_kernel
def _transition(sites: Sites, span: Span) -> tuple[float, float]:
    """Since the site's last span: the variance that its level gained, and the AR(1) decay."""
    site, start, end = span
    days = max((start + end) / 2 - sites.middle[site], 0.0)  # A forecast may start further back.
    return sites.level_variance[site] * days / 365, math.exp(-days / sites.parameters.ar_days)


@fast_kernel
def _predict(sites: Sites, span: Span) -> None:
    site, start, end = span
    level_variance, left = _transition(sites, span)
    covariance = sites.covariance[site]
    for a in range(MONTHS):
        for b in range(MONTHS):
            covariance[a, b] += level_variance
    for a in range(STATES):
        covariance[a, AR] *= left
        covariance[AR, a] *= left
    covariance[AR, AR] += sites.ar_variance[site] * (1 - left**2)
    sites.state[site, AR] *= left
    sites.middle[site] = (start + end) / 2


@fast_kernel
def _project(
    state: np.ndarray, covariance: np.ndarray, design: np.ndarray, cross: np.ndarray
) -> tuple[float, float]:
    """The mean and variance of design·state. `cross` receives its covariance with each state."""
    mean = variance = 0.0
    for a in range(len(state)):
        total = 0.0
        for b in range(len(state)):
            total += covariance[a, b] * design[b]
        cross[a] = total
        mean += state[a] * design[a]
        variance += total * design[a]
    return mean, max(variance, 0.0)


@fast_kernel
def _update(
    state: np.ndarray, covariance: np.ndarray, cross: np.ndarray, error: float, variance: float
) -> None:
    for a in range(len(state)):
        gain = cross[a] / variance
        state[a] += gain * error
        for b in range(len(state)):
            covariance[a, b] -= gain * cross[b]


@fast_kernel
def _size(sites: Sites, site: int) -> float:
    return sites.size[site, 0] / sites.size[site, 1]


@fast_kernel
def _error_scales(sites: Sites, site: int) -> tuple[float, float]:
    """The site's error scale and its kind's. A geometric mean lets an exact site's go to 0."""
    kind, count = sites.kind[site], sites.error[site, 1]
    total, weight = sites.kind_error[kind, 0], sites.kind_error[kind, 1]
    fleet = (total + 1) / (weight + 1)
    own = sites.error[site, 0] / max(count, 1.0) + 1e-12
    return fleet * (own / fleet) ** (count / (count + sites.parameters.scale_pseudo_count)), fleet


@fast_kernel
def _note_error(sites: Sites, span: Span, miss: float) -> None:
    site, start, end = span
    own, fleet = _error_scales(sites, site)
    miss = min(miss, sites.parameters.scale_clip * max(own, fleet))
    _add(sites.error, site, (end - start) / sites.parameters.half_life_days, miss, 1.0)
    _add(sites.kind_error, sites.kind[site], 0.0, miss, 1.0)


@fast_kernel
def _add(means: np.ndarray, row: int, half_lives: float, total: float, weight: float) -> None:
    kept = 0.5**half_lives
    means[row, 0] = kept * means[row, 0] + total
    means[row, 1] = kept * means[row, 1] + weight

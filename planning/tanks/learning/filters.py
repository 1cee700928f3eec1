"""The Kalman filters that follow each site's usage, and the shocks that sites share.

    usage on a day = (the month's rate + a passing swing) × (clock + shock) + base load

One filter per site tracks its rates, swing and base load. One per pool tracks the weekly shock,
such as a cold spell, which any site's visit or sensor reveals for the others. Both see only sums
over spans. A site's variances are relative to its own size and spread, which leaves its gains
unchanged (West and Harrison, 1997, section 4.5). Days count from `-PAST_DAYS` here.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from planning.tanks.learning.clock import Clock
from planning.tanks.learning.spans import WEEK

kernel = njit(cache=True, error_model="numpy", fastmath={"reassoc", "contract"})
Span = tuple[int, int, int]  # site, start, end

# A site's state is a rate for each month, then these two.
MONTHS = 12
BASE, SWING, STATES = MONTHS, MONTHS + 1, MONTHS + 2

# A new site's variances, in units of that of one average day's noise.
UNKNOWN_RATE = 1e8
OWN_SEASON = 0.03  # one month's rate about the others
BASE_LOAD = 0.4  # the part of its usage that ignores the clock

OFF_SEASON = 0.35  # noise and swings follow the clock plus this, so they outlast the season
LEAST_PACE = 0.03  # however quiet it has been, this share of the usual pace is expected
SWING_DAYS = 100
HALF_LIFE_DAYS = 365  # of what is known of a site's size and spread
TAIL_DOUBT = 2.0  # a wrong rate is behind more of the large errors than of the usual ones
SPREAD_DOUBT = 8  # a site's own spread counts as much as the fleet's after this many spans
USUAL_ERROR = 0.7  # the fleet's spread before any error is seen, worth one span
OUTLIER = 2.5  # an error beyond this many spreads moves the rates no further (Huber, 1964)
WILDEST = 5.0  # and one beyond this many widens the spread no further

SHOCK_WEEKS = 12  # a week's shock is revised for this long, by the visits that span it
SHOCK_PERSISTENCE = 0.4  # from one week to the next
WEATHER_PERSISTENCE = 0.8  # from one day to the next


class Sites(NamedTuple):
    """`size`, `error` and `kind_error` are discounted means, kept as [row, (total, weight)]."""

    kind: np.ndarray  # 1 with a sensor, 0 without
    drift: np.ndarray
    swing: np.ndarray
    shift: np.ndarray
    state: np.ndarray
    covariance: np.ndarray
    middle: np.ndarray  # of the last span learned from
    surprise: np.ndarray  # its error, in spreads
    size: np.ndarray  # usage per day of the clock
    error: np.ndarray  # absolute standardised error
    kind_error: np.ndarray  # the same over all sites of a kind

    @classmethod
    def unknown(
        cls, kind: np.ndarray, drift: np.ndarray, swing: np.ndarray, shift: np.ndarray
    ) -> "Sites":
        """Base load trades off against the monthly rates, leaving the yearly total as it is."""
        months = 1.0 * (np.arange(STATES) < MONTHS)
        trade = (np.arange(STATES) == BASE) - months
        first = UNKNOWN_RATE * np.outer(months, months) + BASE_LOAD * np.outer(trade, trade)
        covariance = np.tile(first + OWN_SEASON * np.diag(months), (len(kind), 1, 1))
        covariance[:, SWING, SWING] = swing
        state, (middle, surprise) = np.zeros((len(kind), STATES)), np.zeros((2, len(kind)))
        size, error = np.zeros((2, len(kind), 2))
        learned = state, covariance, middle, surprise, size, error, np.zeros((2, 2))
        return cls(kind, drift, swing, shift, *learned)


class Shocks(NamedTuple):
    """`mean[pool, SHOCK_WEEKS + week]`, and the `covariance` of each pool's latest weeks."""

    variance: float
    mean: np.ndarray
    covariance: np.ndarray

    @classmethod
    def unknown(cls, pools: int, weeks: int, variance: float) -> "Shocks":
        covariance = np.zeros((pools, SHOCK_WEEKS, SHOCK_WEEKS))
        return cls(variance, np.zeros((pools, SHOCK_WEEKS + weeks)), covariance)


@kernel
def walk(
    site: np.ndarray,
    start: np.ndarray,
    end: np.ndarray,
    usage: np.ndarray,
    weeks: np.ndarray,
    clock: Clock,
    sites: Sites,
    shocks: Shocks,
    found: np.ndarray,
) -> None:
    """Each week, first forecast all the spans that end in it, then learn from them."""
    load, by_week, lever = np.zeros(STATES), np.zeros(SHOCK_WEEKS), np.zeros(STATES)
    for week in range(len(weeks) - 1):
        _next_week(shocks, week)
        for row in range(weeks[week], weeks[week + 1]):
            span = site[row], start[row], end[row]
            if sites.size[site[row], 0] > 0:
                pace = _load(span, week, week * WEEK, clock, shocks.mean, load, by_week)
                mean, noise, doubt = _forecast(sites, span, pace, load, lever)
                size, spread = _size(sites, site[row]), _spreads(sites, site[row])[0]
                scale = (size * spread) ** 2
                found[0, row] = max(mean, LEAST_PACE * size * pace)
                found[1, row], found[2, row] = noise * scale, TAIL_DOUBT * doubt * scale
                if not np.isnan(usage[row]):
                    miss = abs(usage[row] - found[0, row]) / (size * math.sqrt(noise + doubt))
                    _note_error(sites, span, miss)
        for row in range(weeks[week], weeks[week + 1]):
            span, pool = (site[row], start[row], end[row]), clock.pool[site[row]]
            if not np.isnan(usage[row]):
                pace = _load(span, week, end[row], clock, shocks.mean, load, by_week)
                recent = shocks.mean[pool, week + 1 : week + 1 + SHOCK_WEEKS]
                shared = recent, shocks.covariance[pool], by_week
                _learn(sites, span, usage[row], pace, load, shared, lever)
        for kind in range(2):
            _add(sites.kind_error, kind, WEEK / HALF_LIFE_DAYS, 0.0, 0.0)


@kernel
def _next_week(shocks: Shocks, week: int) -> None:
    last, keep = SHOCK_WEEKS - 1, SHOCK_PERSISTENCE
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


@kernel
def _load(
    span: Span,
    week: int,
    known_to: int,
    clock: Clock,
    shocks: np.ndarray,
    load: np.ndarray,
    by_week: np.ndarray,
) -> float:
    """Fill in what the span's usage owes to each state and recent week; give its days of clock.

    The weather is known up to the morning `known_to`, and then fades back to normal.
    """
    site, start, end = span
    region, pool, yesterday = clock.region[site], clock.pool[site], max(known_to - 1, 0)
    unusual = clock.actual[region, yesterday] - clock.normal[region, yesterday]
    load[:], by_week[:], total = 0.0, 0.0, 0.0
    for day in range(start, end):
        pace, weight = clock.actual[region, day], clock.weekday[site, day % WEEK]
        if day >= known_to:
            unusual *= WEATHER_PERSISTENCE
            pace = clock.normal[region, day] + unusual
        pace = weight * max(pace + shocks[pool, SHOCK_WEEKS + day // WEEK], LEAST_PACE)
        month, onward = int(clock.phase[day] * MONTHS), clock.phase[day] * MONTHS
        load[month] += pace * (month + 1 - onward)
        load[(month + 1) % MONTHS] += pace * (onward - month)
        load[BASE] += weight
        total += pace
        if 0 <= week - day // WEEK < SHOCK_WEEKS:
            by_week[day // WEEK - week - 1] += weight
    load[SWING] = total + OFF_SEASON * load[BASE]
    return total


@kernel
def _forecast(
    sites: Sites, span: Span, pace: float, load: np.ndarray, lever: np.ndarray
) -> tuple[float, float, float]:
    """The span's expected usage, noise and doubt, as if the site were aged to its middle."""
    site, noise = span[0], load[SWING]
    drift, left = _ageing(sites, span)
    load[SWING] *= left
    mean, doubt = _project(sites.state[site], sites.covariance[site], load, lever)
    return mean, noise, doubt + drift * pace**2 + sites.swing[site] * (1 - left**2) * noise**2


@kernel
def _learn(
    sites: Sites,
    span: Span,
    usage: float,
    pace: float,
    load: np.ndarray,
    shared: tuple[np.ndarray, np.ndarray, np.ndarray],
    lever: np.ndarray,
) -> None:
    """The pool's shocks take their share of the error, and the site takes the rest."""
    site, start, end = span
    state, covariance = sites.state[site], sites.covariance[site]
    _age(sites, span)
    _add(sites.size, site, (end - start) / HALF_LIFE_DAYS, usage, pace)
    mean, doubt = _project(state, covariance, load, lever)
    error, variance = usage - mean, doubt + load[SWING]
    own, fleet = _spreads(sites, site)
    scale = (_size(sites, site) * max(own, fleet / 2)) ** 2
    if scale > 0:
        surprise, before = error / math.sqrt(scale * variance), sites.surprise[site]
        sites.surprise[site] = surprise
        excess = max(abs(surprise) / OUTLIER, 1.0)
        if max(min(surprise, before), min(-surprise, -before)) > sites.shift[site]:
            covariance[:MONTHS, :MONTHS] += variance * min(surprise**2, before**2) / pace**2
            variance, excess = _project(state, covariance, load, lever)[1] + load[SWING], 1.0
        variance *= excess
        rate = max(mean - state[BASE] * load[BASE], 0.0) / pace
        error *= 1 - _share_out(shared, rate, error, scale * variance * excess)
    _update(state, covariance, lever, error, variance)


@kernel
def _share_out(
    shared: tuple[np.ndarray, np.ndarray, np.ndarray], rate: float, error: float, noise: float
) -> float:
    """Revise the recent shocks, and give the share of the error that they explain."""
    recent, covariance, by_week = shared
    lever = np.empty(SHOCK_WEEKS)
    for week in range(SHOCK_WEEKS):
        by_week[week] *= rate
    doubt = _project(recent, covariance, by_week, lever)[1]
    _update(recent, covariance, lever, error, doubt + noise)
    return doubt / (doubt + noise)


@kernel
def _ageing(sites: Sites, span: Span) -> tuple[float, float]:
    """The drift since the site's last span, and the share of its swing that is left."""
    site, start, end = span
    days = max((start + end) / 2 - sites.middle[site], 0.0)  # A forecast may start further back.
    return sites.drift[site] * days / 365, math.exp(-days / SWING_DAYS)


@kernel
def _age(sites: Sites, span: Span) -> None:
    site, start, end = span
    drift, left = _ageing(sites, span)
    covariance = sites.covariance[site]
    for a in range(MONTHS):
        for b in range(MONTHS):
            covariance[a, b] += drift
    for a in range(STATES):
        covariance[a, SWING] *= left
        covariance[SWING, a] *= left
    covariance[SWING, SWING] += sites.swing[site] * (1 - left**2)
    sites.state[site, SWING] *= left
    sites.middle[site] = (start + end) / 2


@kernel
def _project(
    state: np.ndarray, covariance: np.ndarray, load: np.ndarray, lever: np.ndarray
) -> tuple[float, float]:
    """The mean and variance of load·state. `lever` receives its covariance with each state."""
    mean = variance = 0.0
    for a in range(len(state)):
        total = 0.0
        for b in range(len(state)):
            total += covariance[a, b] * load[b]
        lever[a] = total
        mean += state[a] * load[a]
        variance += total * load[a]
    return mean, max(variance, 0.0)


@kernel
def _update(
    state: np.ndarray, covariance: np.ndarray, lever: np.ndarray, error: float, variance: float
) -> None:
    for a in range(len(state)):
        gain = lever[a] / variance
        state[a] += gain * error
        for b in range(len(state)):
            covariance[a, b] -= gain * lever[b]


@kernel
def _size(sites: Sites, site: int) -> float:
    return sites.size[site, 0] / sites.size[site, 1]


@kernel
def _spreads(sites: Sites, site: int) -> tuple[float, float]:
    """The site's spread and its kind's. Shrinking by a geometric mean lets an exact site be so."""
    kind, count = sites.kind[site], sites.error[site, 1]
    fleet = (sites.kind_error[kind, 0] + USUAL_ERROR) / (sites.kind_error[kind, 1] + 1)
    own = sites.error[site, 0] / max(count, 1.0) + 1e-12
    return fleet * (own / fleet) ** (count / (count + SPREAD_DOUBT)), fleet


@kernel
def _note_error(sites: Sites, span: Span, miss: float) -> None:
    site, start, end = span
    own, fleet = _spreads(sites, site)
    miss = min(miss, WILDEST * max(own, fleet))
    _add(sites.error, site, (end - start) / HALF_LIFE_DAYS, miss, 1.0)
    _add(sites.kind_error, sites.kind[site], 0.0, miss, 1.0)


@kernel
def _add(means: np.ndarray, row: int, half_lives: float, total: float, weight: float) -> None:
    kept = 0.5**half_lives
    means[row, 0] = kept * means[row, 0] + total
    means[row, 1] = kept * means[row, 1] + weight

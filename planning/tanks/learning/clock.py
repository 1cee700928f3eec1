"""The fleet's clock: how much a typical site uses on each day, where 1 is an average day."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.tanks.learning.spans import PAST_DAYS, WEEK, Spans, sensor_days
from planning.tanks.learning.weather import degree_days, harmonics, year_phase
from planning.tanks.outlook import Evidence

HARMONICS = 4
"""Enough for a season that starts within a few weeks."""
SMALLEST_POOL = 30
"""A category with fewer sites shares the seasons of its direction, unless its own stand out."""
FEWEST_APART = 3
"""It takes this many sites to show that."""
LEAST_DEPARTURE = 0.15
"""And their yearly wave must depart from the shared one by this share of an average day."""
SLOWEST = 0.05
"""No season is taken to stop usage altogether."""
ROUNDS = 4
UNSETTLED_DAYS = 91
"""Seasons are not fitted on these last days, whose errors set the margin and must be honest."""
WEEKDAY_DOUBT = 8
"""A sensor's own weekday pattern counts for half after this many weeks."""


class Clock(NamedTuple):
    """Days run from `-PAST_DAYS` to `LOOK_AHEAD_DAYS`.

    pool:    [site] the sites that share seasons and shocks
    region:  [site] those that also share their weather
    normal:  [region, day] the pace in normal weather
    actual:  [region, day] the pace in the weather that came; normal where that is unknown
    weekday: [site, 7] factors, from today's weekday on
    phase:   [day] the share of the year that has passed
    """

    pool: np.ndarray
    region: np.ndarray
    normal: np.ndarray
    actual: np.ndarray
    weekday: np.ndarray
    phase: np.ndarray

    def elapsed(self, site: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """The average days' worth of usage between two mornings."""
        return _sums(self.actual, self.region[site], start, end)


def fit_clock(evidence: Evidence, spans: Spans) -> Clock:
    """Categories are pooled by their size first, and parted if that clock does not suit them."""
    fleet = evidence.fleet
    category = 2 * (pd.factorize(fleet.sites["category"], sort=True)[0] + 1) + fleet.collects
    sizes = np.bincount(category)
    apart = sizes >= SMALLEST_POOL
    clock = _fit(evidence, spans, np.where(apart[category], category, fleet.collects))
    for small in np.flatnonzero(~apart & (sizes >= FEWEST_APART) & (sizes < len(fleet))):
        apart[small] = _departs(spans[category[spans.site] == small], clock)
    if (apart == (sizes >= SMALLEST_POOL)).all():
        return clock
    return _fit(evidence, spans, np.where(apart[category], category, fleet.collects))


def _fit(evidence: Evidence, spans: Spans, group: np.ndarray) -> Clock:
    fleet = evidence.fleet
    pool, phase = np.unique(group, return_inverse=True)[1], year_phase(fleet.as_of)
    area, cold, usual_cold = degree_days(evidence.weather, fleet)
    regions, region = np.unique(pool * len(cold) + area, return_inverse=True)
    normal, actual = np.ones((2, len(regions), len(phase)))
    weekday = np.ones((len(fleet), WEEK))
    for number in range(pool.max() + 1):
        own = spans[pool[spans.site] == number]
        rows = np.flatnonzero(regions // len(cold) == number)
        areas, row = regions[rows] % len(cold), region[own.site] - rows[0]
        normal[rows], actual[rows] = _seasons(own, row, phase, cold[areas], usual_cold[areas])
        weekday[pool == number] = _weekdays(own[~own.metered], row[~own.metered], actual[rows])
    site, daily = sensor_days(evidence)
    weekday[site] = _own_weekdays(daily, weekday[site])
    return Clock(pool, region, normal, actual, weekday, phase)


def _departs(spans: Spans, clock: Clock) -> bool:
    """Whether these spans follow a yearly wave that the clock lacks."""
    terms = _wave_sums(harmonics(clock.phase, 1), spans)
    elapsed = clock.elapsed(spans.site, spans.start, spans.end)
    wave = _shared_shape(spans, elapsed, terms, np.full(2, 0.5))
    return bool(np.hypot(*wave) > LEAST_DEPARTURE)


def _seasons(
    spans: Spans, row: np.ndarray, phase: np.ndarray, cold: np.ndarray, usual_cold: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """pace = 1 + a multiple of the degree days + harmonics of the year."""
    began = spans.start.min(initial=0)
    years = (spans.end.max(initial=-PAST_DAYS) - began) / 365
    settled = spans.end <= max(-UNSETTLED_DAYS, began + 365 + UNSETTLED_DAYS)
    spans, row = spans[settled], row[settled]
    waves = harmonics(phase, HARMONICS)
    chill = _sums(cold - usual_cold.mean(), row, spans.start, spans.end)
    terms = np.vstack([chill, _wave_sums(waves, spans)])
    size = np.r_[1.0, 0.5 / np.arange(1, HARMONICS + 1).repeat(2) * (years >= 1)]
    weights = _shared_shape(spans, spans.days, terms, size)
    season = 1 + np.einsum("k,kt->t", weights[1:], waves) - weights[0] * usual_cold.mean()
    normal, actual = (np.maximum(season + weights[0] * x, SLOWEST) for x in (usual_cold, cold))
    return normal, actual


def _weekdays(spans: Spans, row: np.ndarray, pace: np.ndarray) -> np.ndarray:
    """Visits reveal a weekly pattern when their intervals are not whole weeks."""
    week = np.eye(WEEK) - 1 / WEEK
    days = np.arange(pace.shape[1]) % WEEK
    terms = np.array([_sums(pace * day[days], row, spans.start, spans.end) for day in week])
    base = _sums(pace, row, spans.start, spans.end)
    weights = _shared_shape(spans, base, terms, np.full(WEEK, 0.3))
    return np.maximum(1 + weights - weights.mean(), SLOWEST)


def _own_weekdays(daily: np.ndarray, pooled: np.ndarray) -> np.ndarray:
    whole = np.isfinite(daily[:, -52:]).all(axis=2, keepdims=True)
    totals = np.where(whole, daily[:, -52:], 0).sum(axis=1)
    mean = totals.mean(axis=1, keepdims=True)
    weeks = whole.sum(axis=1) * (mean > 0)
    own = np.maximum(totals / np.where(mean > 0, mean, 1), 0)
    return (weeks * own + WEEKDAY_DOUBT * pooled) / (weeks + WEEKDAY_DOUBT)


def _shared_shape(
    spans: Spans, base: np.ndarray, terms: np.ndarray, size: np.ndarray
) -> np.ndarray:
    """The weights w for which usage ≈ the site's own rate × (base + w·terms).

    Ridge regression by Gauss-Newton steps, with each site's rate projected out. `size` is how
    large each weight may be expected to be. The result is shrunk by how little it explains
    (James and Stein, 1961), so that noise does not pass for a pattern.
    """
    _, site = np.unique(spans.site, return_inverse=True)
    weights, totals = np.zeros(len(terms)), np.bincount(site, spans.usage)
    spare = len(spans) - len(totals) - len(terms)
    if spare <= 0 or not totals.any():
        return weights
    for _ in range(ROUNDS):
        elapsed = np.maximum(base + np.einsum("k,kj->j", weights, terms), SLOWEST * base)
        whole = np.bincount(site, elapsed)
        rate = (totals / whole)[site]
        trust = (rate > 0) / np.sqrt(elapsed + base)
        means = np.array([np.bincount(site, term) for term in terms]) / whole
        x = (terms - means[:, site] * elapsed) * trust * size[:, None]
        miss = (spans.usage / np.where(rate > 0, rate, 1) - elapsed) * trust
        noise = np.square(miss).sum() / spare + 1e-9
        gram = np.einsum("kj,lj->kl", x, x)
        current = weights / np.where(size > 0, size, 1)
        target = np.einsum("kj,j->k", x, miss) + np.einsum("kl,l->k", gram, current)
        fitted = np.linalg.solve(gram + noise * np.eye(len(terms)), target)
        weights = fitted * size
    explained = np.einsum("k,kl,l->", fitted, gram, fitted)
    return weights * max(0.0, 1 - 2 * np.count_nonzero(size) * noise / (explained + 1e-12))


def _wave_sums(waves: np.ndarray, spans: Spans) -> np.ndarray:
    """[wave, span]"""
    return _sums(waves, np.arange(len(waves))[:, None], spans.start, spans.end)


def _sums(daily: np.ndarray, row: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    totals = np.zeros((len(daily), daily.shape[1] + 1))
    np.cumsum(daily, axis=1, out=totals[:, 1:])
    return totals[row, end + PAST_DAYS] - totals[row, start + PAST_DAYS]

"""The seasonal index: how much a typical site uses on each day, where 1 is an average day."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.tanks.data import FleetData
from planning.tanks.state_space.spans import PAST_DAYS, WEEK, Spans, sensor_days
from planning.tanks.state_space.weather import degree_days, harmonics, year_phase


@dataclass(frozen=True)
class SeasonalParameters:
    """How sites are pooled, and how their seasonal index is fitted."""

    harmonics: int = 4
    """Fourier terms of the year: enough for a season that starts within a few weeks."""
    smallest_pool: int = 30
    """A category with fewer sites shares the seasons of its direction, unless its own stand out."""
    fewest_apart: int = 3
    """It takes this many sites to show that they do."""
    least_departure: float = 0.15
    """Their yearly wave must then depart from the shared one by this share of an average day."""
    least_index: float = 0.05
    """No season is taken to stop usage altogether."""
    iterations: int = 4
    """Gauss-Newton steps."""
    held_out_days: int = 91
    """Seasons are not fitted on these last days, whose errors set the margin and must be honest."""
    weekday_pseudo_count: int = 8
    """A sensor's own weekday pattern counts for half after this many weeks."""


SEASONAL = SeasonalParameters()


class SeasonalIndex(NamedTuple):
    """Days run from `-PAST_DAYS` to `LOOK_AHEAD_DAYS`.

    pool:    [site] the sites that share seasons and shocks
    region:  [site] those that also share their weather
    normal:  [region, day] the index in normal weather
    actual:  [region, day] the index in the weather that came or is forecast; else normal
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

    def forecast_effect(self, days: int) -> np.ndarray:
        """[site] the share by which the weather forecast moves the index of the coming `days`."""
        coming = slice(PAST_DAYS, PAST_DAYS + days)
        return (self.actual[:, coming].sum(1) / self.normal[:, coming].sum(1) - 1)[self.region]


def fit_seasonal_index(data: FleetData, spans: Spans) -> SeasonalIndex:
    """Categories are pooled by their size first, and parted if that index does not suit them."""
    fleet = data.fleet
    category = 2 * (pd.factorize(fleet.sites["category"], sort=True)[0] + 1) + fleet.collects
    sizes = np.bincount(category)
    apart = sizes >= SEASONAL.smallest_pool
    index = _fit(data, spans, np.where(apart[category], category, fleet.collects))
    for small in np.flatnonzero(~apart & (sizes >= SEASONAL.fewest_apart) & (sizes < len(fleet))):
        apart[small] = _departs(spans[category[spans.site] == small], index)
    if (apart == (sizes >= SEASONAL.smallest_pool)).all():
        return index
    return _fit(data, spans, np.where(apart[category], category, fleet.collects))


def _fit(data: FleetData, spans: Spans, group: np.ndarray) -> SeasonalIndex:
    fleet = data.fleet
    pool, phase = np.unique(group, return_inverse=True)[1], year_phase(fleet.as_of)
    area, cold, usual_cold = degree_days(data.weather.rows, fleet)
    regions, region = np.unique(pool * len(cold) + area, return_inverse=True)
    normal, actual = np.ones((2, len(regions), len(phase)))
    weekday = np.ones((len(fleet), WEEK))
    for number in range(pool.max() + 1):
        own = spans[pool[spans.site] == number]
        rows = np.flatnonzero(regions // len(cold) == number)
        areas, row = regions[rows] % len(cold), region[own.site] - rows[0]
        normal[rows], actual[rows] = _seasons(own, row, phase, cold[areas], usual_cold[areas])
        weekday[pool == number] = _weekdays(own[~own.metered], row[~own.metered], actual[rows])
    site, daily = sensor_days(data)
    weekday[site] = _own_weekdays(daily, weekday[site])
    return SeasonalIndex(pool, region, normal, actual, weekday, phase)


def _departs(spans: Spans, index: SeasonalIndex) -> bool:
    """Whether these spans follow a yearly wave that the index lacks."""
    terms = _wave_sums(harmonics(index.phase, 1), spans)
    elapsed = index.elapsed(spans.site, spans.start, spans.end)
    wave = _shared_shape(spans, elapsed, terms, np.full(2, 0.5))
    return bool(np.hypot(*wave) > SEASONAL.least_departure)


def _seasons(
    spans: Spans, row: np.ndarray, phase: np.ndarray, cold: np.ndarray, usual_cold: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """index = 1 + a multiple of the degree days + harmonics of the year."""
    began = spans.start.min(initial=0)
    years = (spans.end.max(initial=-PAST_DAYS) - began) / 365
    settled = spans.end <= max(-SEASONAL.held_out_days, began + 365 + SEASONAL.held_out_days)
    spans, row = spans[settled], row[settled]
    waves = harmonics(phase, SEASONAL.harmonics)
    chill = _sums(cold - usual_cold.mean(), row, spans.start, spans.end)
    terms = np.vstack([chill, _wave_sums(waves, spans)])
    size = np.r_[1.0, 0.5 / np.arange(1, SEASONAL.harmonics + 1).repeat(2) * (years >= 1)]
    weights = _shared_shape(spans, spans.days, terms, size)
    season = 1 + np.einsum("k,kt->t", weights[1:], waves) - weights[0] * usual_cold.mean()
    normal, actual = (
        np.maximum(season + weights[0] * x, SEASONAL.least_index) for x in (usual_cold, cold)
    )
    return normal, actual


def _weekdays(spans: Spans, row: np.ndarray, daily: np.ndarray) -> np.ndarray:
    """Visits reveal a weekly pattern when their intervals are not whole weeks."""
    week = np.eye(WEEK) - 1 / WEEK
    days = np.arange(daily.shape[1]) % WEEK
    terms = np.array([_sums(daily * day[days], row, spans.start, spans.end) for day in week])
    base = _sums(daily, row, spans.start, spans.end)
    weights = _shared_shape(spans, base, terms, np.full(WEEK, 0.3))
    return np.maximum(1 + weights - weights.mean(), SEASONAL.least_index)


def _own_weekdays(daily: np.ndarray, pooled: np.ndarray) -> np.ndarray:
    whole = np.isfinite(daily[:, -52:]).all(axis=2, keepdims=True)
    totals = np.where(whole, daily[:, -52:], 0).sum(axis=1)
    mean = totals.mean(axis=1, keepdims=True)
    weeks = whole.sum(axis=1) * (mean > 0)
    own = np.maximum(totals / np.where(mean > 0, mean, 1), 0)
    return (weeks * own + SEASONAL.weekday_pseudo_count * pooled) / (
        weeks + SEASONAL.weekday_pseudo_count
    )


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
    for _ in range(SEASONAL.iterations):
        elapsed, rate, slopes = _linearised(weights, site, totals, base, terms)
        trust = (rate > 0) / np.sqrt(elapsed + base)
        x = slopes * trust * size[:, None]
        miss = (spans.usage / np.where(rate > 0, rate, 1) - elapsed) * trust
        noise = np.square(miss).sum() / spare + 1e-9
        gram = np.einsum("kj,lj->kl", x, x)
        current = weights / np.where(size > 0, size, 1)
        target = np.einsum("kj,j->k", x, miss) + np.einsum("kl,l->k", gram, current)
        fitted = np.linalg.solve(gram + noise * np.eye(len(terms)), target)
        weights = fitted * size
    explained = np.einsum("k,kl,l->", fitted, gram, fitted)
    return weights * max(0.0, 1 - 2 * np.count_nonzero(size) * noise / (explained + 1e-12))


def _linearised(
    weights: np.ndarray, site: np.ndarray, totals: np.ndarray, base: np.ndarray, terms: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each span's summed index e and its site's rate r, and [term, span] ∂(r × e)/∂w over r."""
    elapsed = np.maximum(base + np.einsum("k,kj->j", weights, terms), SEASONAL.least_index * base)
    whole = np.bincount(site, elapsed)
    means = np.array([np.bincount(site, term) for term in terms]) / whole
    return elapsed, (totals / whole)[site], terms - means[:, site] * elapsed


def _wave_sums(waves: np.ndarray, spans: Spans) -> np.ndarray:
    """[wave, span]"""
    return _sums(waves, np.arange(len(waves))[:, None], spans.start, spans.end)


def _sums(daily: np.ndarray, row: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    totals = np.zeros((len(daily), daily.shape[1] + 1))
    np.cumsum(daily, axis=1, out=totals[:, 1:])
    return totals[row, end + PAST_DAYS] - totals[row, start + PAST_DAYS]

"""Seasons that repeat: the portfolio's, then what a category adds, then what an item adds.

Each layer is demand over its own moving level, averaged by place in the cycle, and shrunk by how
much of it came back from one cycle to the next. Without such evidence its factors are exactly 1.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.ndimage import uniform_filter1d

from planning.series.panel import Panel
from planning.series.periods import periods_per_year

LOWEST_FACTOR = 0.02
"""No season is taken for wholly dead, so a factor can always be divided by."""

OFF_SEASON = 0.25
"""A period with a lower factor says too little about an item's level to be scaled up."""

GROUP_EVIDENCE, ITEM_EVIDENCE = 2.2, 3.0
"""The standard errors by which a pattern must repeat. There are many items to be fooled by."""

SMOOTHED_WEEKS = 5
"""A weekly profile is judged in two parts: its mean over so many weeks, and the peaks on top."""

FREEDOM = 6
"""Neighbouring places are alike, but even the smoothest cycle holds so many independent values."""

OFF_SEASON_YEARS = 1 / 3
"""So long a silence between two demands may be an off season."""

FEWEST_DEMANDS = 12
"""An item with fewer periods of demand has no season of its own."""


@dataclass(frozen=True)
class Profiles:
    """One cycle's factors `[category, place]`. The last row, the portfolio's, serves any other."""

    categories: np.ndarray
    factors: np.ndarray

    def of(self, category: np.ndarray) -> np.ndarray:
        return self.factors[pd.Index(self.categories, dtype=object).get_indexer(category)]


@dataclass(frozen=True)
class Seasons:
    """What was pooled. Places count from `as_of`. Only daily periods have weekdays."""

    weekdays: Profiles | None
    year: Profiles


@dataclass(frozen=True)
class _Cycle:
    """`length` periods, cut into `places` equal parts."""

    length: float
    places: int

    def cells(self, past: int, future: int = 0) -> np.ndarray:
        """The part in which each period's middle falls, counted from `as_of` without wrapping."""
        middles = np.arange(-past, future) + 0.5
        return np.floor(middles * self.places / self.length).astype(np.int64)

    def spread(self, profile: np.ndarray, past: int, future: int = 0) -> np.ndarray:
        return profile.take(self.cells(past, future) % self.places, axis=1)

    def can_repeat(self, periods: int) -> bool:
        return periods > self.length + 3


_WEEK = _Cycle(7, 7)


def fit_seasons(panel: Panel) -> Seasons:
    """The seasons of the portfolio and of each category."""
    values, weekdays = panel.values, None
    if panel.period == "day":
        weekdays = _pool(values, panel.category, _WEEK)
        values = adjusted(values, _WEEK.spread(weekdays.of(panel.category), values.shape[1]))
    return Seasons(weekdays, _pool(values, panel.category, _year(panel)))


def season_factors(panel: Panel, seasons: Seasons, horizon: int) -> np.ndarray:
    """Expected demand over the item's level, for the past periods and `horizon` more."""
    past = panel.values.shape[1]
    factors = np.ones((len(panel), past + horizon))
    for cycle, pooled in ((_WEEK, seasons.weekdays), (_year(panel), seasons.year)):
        if pooled is None or not cycle.can_repeat(past):
            continue
        profile = pooled.of(panel.category)
        busy = np.flatnonzero((panel.values > 0).sum(axis=1) >= FEWEST_DEMANDS)
        known = factors[busy, :past] * cycle.spread(profile[busy], past)
        values = _with_first_off_season(panel.values[busy], _year(panel).length)
        demand, usual = _against_level(values, known, cycle)
        profile[busy] = _layer(profile[busy], demand, usual, ITEM_EVIDENCE)
        factors *= cycle.spread(profile, past, horizon)
    factors[:, past:] *= panel.open_shares(horizon)
    return np.maximum(factors, LOWEST_FACTOR)


def adjusted(values: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """`values` with their seasons taken out, and NaN in the off season."""
    factors = factors[:, : values.shape[1]]
    return np.where(factors < OFF_SEASON, np.nan, values / factors)


def _year(panel: Panel) -> _Cycle:
    return _Cycle(periods_per_year(panel.period), 12 if panel.period == "month" else 52)


def _with_first_off_season(values: np.ndarray, year: float) -> np.ndarray:
    """Where an item came back after a long silence, as long a time before its launch is zeros."""
    sold, periods = values > 0, np.arange(values.shape[1])
    latest = np.maximum.accumulate(np.where(sold, periods, -1), axis=1)[:, :-1]
    silence = (sold[:, 1:] * (latest >= 0) * (periods[:-1] - latest)).max(axis=1, initial=0)
    before = sold.argmax(axis=1)[:, None] - periods
    is_off = (before > 0) & (before <= (silence * (silence >= OFF_SEASON_YEARS * year))[:, None])
    return np.where(is_off, 0.0, values)


def _pool(values: np.ndarray, category: np.ndarray, cycle: _Cycle) -> Profiles:
    """Each item counts by its level over its dispersion, as in a quasi-Poisson fit."""
    flat = np.ones((1, cycle.places))
    if not len(values) or not cycle.can_repeat(values.shape[1]):
        return Profiles(np.array([], dtype=str), flat)
    demand, usual = _against_level(values, np.ones_like(values), cycle)
    total = usual.sum(axis=(1, 2))
    dispersion = np.square(demand - usual).sum(axis=(1, 2)) + 0.1 * np.square(usual).sum((1, 2))
    weight = np.divide(total, dispersion, out=np.zeros_like(total), where=total > 0)[:, None, None]
    group, categories = pd.factorize(category, sort=True)
    order = np.argsort(group, kind="stable")
    firsts = np.searchsorted(group[order], np.arange(len(categories)))
    demand, usual = (np.add.reduceat((weight * part)[order], firsts) for part in (demand, usual))
    portfolio = _layer(flat, demand.sum(axis=0)[None], usual.sum(axis=0)[None], GROUP_EVIDENCE)
    groups = _layer(portfolio, demand, usual * portfolio, GROUP_EVIDENCE)
    return Profiles(categories.astype(str), np.vstack([groups, portfolio]))


def _against_level(
    values: np.ndarray, known: np.ndarray, cycle: _Cycle
) -> tuple[np.ndarray, np.ndarray]:
    """Demand, and what the level and the `known` factors expect, as `[row, cycle, place]`.

    The level is the mean of the whole cycle around a period, or of the first or last cycle of
    the item's life. Both are 0 where less than most of such a cycle was observed.
    """
    rows, past = values.shape
    seen = ~np.isnan(values)
    demand, known = np.where(seen, values, 0.0), known * seen
    width = round(cycle.length)
    first = np.minimum(seen.argmax(axis=1), past - width)[:, None]
    start = np.clip(np.arange(past) - width // 2, first, past - width)
    start += np.arange(rows)[:, None] * (past - width + 1)

    def around(series: np.ndarray) -> np.ndarray:
        totals = np.cumsum(np.pad(series, ((0, 0), (1, 0))), axis=1)
        return (totals[:, width:] - totals[:, :-width]).take(start)

    watched = around(known)
    enough = watched >= 0.75 * width
    usual = known * enough * around(demand) / np.maximum(watched, 1.0)
    return _fold(demand * enough, cycle), _fold(usual, cycle)


def _fold(series: np.ndarray, cycle: _Cycle) -> np.ndarray:
    cells = cycle.cells(series.shape[1])
    cycles = -(cells[0] // cycle.places)
    width = cycles * cycle.places
    where = np.arange(len(series))[:, None] * width + cells % width
    folded = np.bincount(where.ravel(), series.ravel(), len(series) * width)
    return folded.astype(float, copy=False).reshape(len(series), cycles, cycle.places)


def _layer(
    profile: np.ndarray, demand: np.ndarray, usual: np.ndarray, evidence: float
) -> np.ndarray:
    """`profile` times whatever repeats in demand over `usual`, with a mean of 1."""
    seen = usual > 0
    excess = np.divide(demand, usual, out=np.ones_like(demand), where=seen) - 1
    excess *= np.minimum(profile / OFF_SEASON, 1.0)[:, None]
    bands = [excess]
    if excess.shape[2] > 2 * SMOOTHED_WEEKS + 2:
        series = excess.reshape(len(excess), excess.shape[1] * excess.shape[2])
        smooth = uniform_filter1d(series, SMOOTHED_WEEKS, axis=1).reshape(excess.shape) * seen
        bands = [smooth, excess - smooth]
    pattern = sum(_repeating(band, seen, evidence) for band in bands)
    combined = np.maximum(profile * (1 + pattern), LOWEST_FACTOR)
    return combined / combined.mean(axis=1, keepdims=True)


def _repeating(excess: np.ndarray, seen: np.ndarray, evidence: float) -> np.ndarray:
    """The mean of `excess[row, cycle, place]` over the cycles, shrunk by how much of it repeats.

    r is the correlation between one place's values in different cycles. With c cycles, the best
    linear guess of the pattern is their sum × r / (1 + (c − 1) r). r itself is shrunk by
    1 − (evidence / z)⁴, where z is Fisher's score on the pairs that are independent.
    """
    cycles, total = seen.sum(axis=1), excess.sum(axis=1)
    squares = np.square(excess).sum(axis=1)
    pairs = (cycles * (cycles - 1)).sum(axis=1) / 2
    energy = squares.sum(axis=1) + 1e-9
    shared = (np.square(total) - squares).sum(axis=1) / 2
    r = np.clip(shared / (((cycles - 1) * squares).sum(axis=1) / 2 + 1e-9), 0.0, 0.999)
    memory = (excess[:, :, 1:] * excess[:, :, :-1]).sum(axis=2).sum(axis=1) / energy
    independent = pairs * np.maximum((1 - memory**2) / (1 + memory**2), FREEDOM / seen.shape[2])
    z = np.arctanh(r) * np.sqrt(np.maximum(independent - 3, 0.0))
    r = (r * (1 - (evidence / np.maximum(z, evidence)) ** 4))[:, None]
    return total * r / (1 + np.maximum(cycles - 1, 0) * r)

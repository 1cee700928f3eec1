"""Reviews of stock, past or present: the simple forecasts that each had, and what it knew."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from planning.distributions.cover import Cover, row_mean
from planning.forecasting.probabilistic.common_trend import CommonTrend
from planning.forecasting.probabilistic.history import (
    LIFELONG,
    LONG,
    MEDIUM,
    MEMORIES,
    SHORT,
    History,
    Smoothed,
)

FLAT_EXPERTS = MEMORIES + 2
TREND, EARLIER_YEARS, LAST_YEAR = range(FLAT_EXPERTS, FLAT_EXPERTS + 3)
EXPERTS = LAST_YEAR + 1
"""The simple forecasts of an item's rate. The flat ones are its smoothed rates, the square of its
smoothed root, and none at all. Then a straight line, the mean of the same span in earlier years,
and last year's span times the growth since."""

PRIOR_PERIODS = 0.5
"""Demand has a prior of varying by as much as its size, worth so many periods."""

YEAR_PARTS = 8
"""One year is compared with the year before in so many parts."""

TINY = 1e-9


class Reviews(NamedTuple):
    """A row per review. Quantities are in stock units, and features are free of the unit."""

    features: np.ndarray
    experts: np.ndarray
    """`[review, EXPERTS]` forecasts of the demand over the cover."""
    dispersion: np.ndarray
    """The variance of one period's demand over its mean."""
    lead_variation: np.ndarray
    """The squared coefficient of variation of the cover."""
    grain: np.ndarray
    """1 where demand comes in whole units, else 0."""
    scale: np.ndarray
    """The root mean square of a period's demand so far. Costs are divided by it."""
    unit: np.ndarray
    """About one standard deviation of the demand over the cover."""


@dataclass(frozen=True)
class Past:
    """The items `rows` of a history, as on the mornings when the periods `origins` began."""

    history: History
    rows: np.ndarray
    origins: np.ndarray
    known: Smoothed
    rates: np.ndarray
    """`[memory, review]` demand per period of an ordinary season."""

    @classmethod
    def of(cls, history: History, rows: np.ndarray, origins: np.ndarray) -> Self:
        known = history.smoothed(rows, origins)
        return cls(history, rows, origins, known, known.demand / (known.exposure + TINY))

    @property
    def rate(self) -> np.ndarray:
        """The rate against which features are measured: slow enough to outlast a quiet spell."""
        return (self.rates[MEDIUM] + self.rates[LONG]) / 2 + TINY

    @property
    def is_established(self) -> np.ndarray:
        """Whether there had been two demands. One alone shows neither a rate nor a spread."""
        return self.known.occasions[LIFELONG] > 1

    @property
    def frequency(self) -> np.ndarray:
        """The share of periods with demand, by the long memory."""
        return np.minimum(self.known.occasions[LONG] / (self.known.periods[LONG] + TINY), 1)

    @property
    def scale(self) -> np.ndarray:
        """The root mean square of a period's demand so far."""
        return np.sqrt(self.known.squares[LIFELONG] / (self.known.exposure[LIFELONG] + TINY)) + TINY

    def line(self, memory: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """By weighted least squares: the rate now, its change in a year, and Σ e (a − ā)²."""
        known = self.known
        age = known.age[memory] / (known.exposure[memory] + TINY)
        spread = np.maximum(known.age_squares[memory] - age * known.age[memory], 0) + 1e-3
        slope = (age * known.demand[memory] - known.aged_demand[memory]) / spread
        return self.rates[memory] + slope * age, slope, spread

    def rate_between(self, start: np.ndarray, end: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The rate in a span counted from the origin, and the share of it that was observed.

        What was not observed, or still lies ahead, counts at the long rate.
        """
        first, last = self.origins + np.minimum(start, 0), self.origins + np.minimum(end, 0)
        seen = self.history.observed(self.rows, first, last)
        whole = self.history.exposure(self.rows, first, last)
        share = seen / (whole + TINY) * (np.maximum(last, 0) - np.maximum(first, 0)) / (end - start)
        rate = self.history.demand(self.rows, first, last) / (seen + TINY)
        return share * rate + (1 - share) * self.rates[LONG], share

    @property
    def flat_rates(self) -> np.ndarray:
        """`[FLAT_EXPERTS, review]`."""
        roots = (self.known.roots[MEDIUM] / (self.known.exposure[MEDIUM] + TINY)) ** 2
        return np.array([*self.rates, roots, 0 * roots])

    def trend_rate(self, ahead: np.ndarray) -> np.ndarray:
        """The straight line so many periods `ahead`, up to three times any smoothed rate."""
        level, slope, _ = self.line(LONG)
        return np.clip(level + slope * ahead / self.history.year, 0, 3 * self.rates.max(axis=0))

    def experts(self, length: np.ndarray) -> np.ndarray:
        """`[EXPERTS, review]` each one's rate for the coming `length` periods."""
        year, rate = self.history.year, self.rate
        spans = [self.years_ago(years, 0 * length, length) for years in (1, 2, 3)]
        earlier, shares = np.array(spans).swapaxes(0, 1)
        usual = ((earlier * shares).sum(axis=0) + TINY * rate) / (shares.sum(axis=0) + TINY)
        now, then = (self.rate_between(-ago - year / 3, -ago)[0] for ago in np.array([0, year]))
        growth = np.clip((now + rate / 4) / (then + rate / 4), 0, 4)
        return np.array([*self.flat_rates, self.trend_rate(length / 2), usual, earlier[0] * growth])

    def path(self, weights: np.ndarray, steps: int) -> np.ndarray:
        """`[review, step]` how the rate runs under the experts' `weights`; after a year it holds.

        Both experts that look back a year or more run as last year did.
        """
        ahead = np.arange(min(steps, int(self.history.year) - 1))[:, None]
        path = row_mean(weights[:, :FLAT_EXPERTS] * self.flat_rates.T) * FLAT_EXPERTS + TINY
        path = path + weights[:, TREND] * self.trend_rate(ahead + 0.5)
        path += (weights[:, EARLIER_YEARS] + weights[:, LAST_YEAR]) * self.years_ago(
            1, ahead, ahead + 1
        )[0]
        return path[np.minimum(np.arange(steps), len(path) - 1)].T

    def years_ago(
        self, years: int, start: np.ndarray, end: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """`rate_between` for the same span so many years earlier, and half a week on each side."""
        ago, margin = years * self.history.year, self.history.year / 104
        return self.rate_between(start - ago - margin, end - ago + margin)


def review(past: Past, cover: Cover, trend: CommonTrend, groups: np.ndarray) -> Reviews:
    """`cover` has a row per review, and `groups` a column."""
    history, known, length = past.history, past.known, cover.length
    exposure = history.exposure(past.rows, past.origins, past.origins + length) + TINY
    size = (known.squares[LONG] + TINY) / (known.demand[LONG] + TINY)
    trust = known.periods[LONG] / (known.periods[LONG] + PRIOR_PERIODS)
    dispersion = np.maximum(size - trust * past.rates[LONG], (1 - trust) * size)
    deviation = np.sqrt(dispersion * past.rate) + TINY
    variation = row_mean((cover.lengths - length[:, None]) ** 2) / length**2
    mean = past.rate * exposure
    unit = np.sqrt(dispersion * mean + (variation + 0.01) * mean**2) + TINY
    rates, whole = past.experts(length), history.whole[past.rows]
    others = np.delete(rates, FLAT_EXPERTS - 1, axis=0)
    features = [
        *np.arcsinh(2 * (others - past.rate) / deviation),
        *np.log(others / past.rate + 0.02),
        *_pattern(past, size, dispersion, deviation),
        *_latest(past, deviation),
        *_repetition(past, length, deviation),
        *(each for group in groups for each in _peers(past, length, trend, group)),
        np.log(length),
        np.log(history.year) + 0 * length,
        np.sqrt(variation),
        np.log(exposure / length),
        np.log(history.factors[past.rows, past.origins - 1]),
        np.log(past.rate / deviation + 0.02),
        np.log(past.scale / deviation),
        whole / np.sqrt(dispersion + 0.2),
        whole * np.log1p(size),
        np.log1p(history.first_sale[past.rows] / np.maximum(known.periods[LIFELONG], 1)),
    ]
    inputs = np.array(features, np.float32).T
    return Reviews(
        inputs, (rates * exposure).T, dispersion, variation, 1.0 * whole, past.scale, unit
    )


def _pattern(
    past: Past, size: np.ndarray, dispersion: np.ndarray, deviation: np.ndarray
) -> list[np.ndarray]:
    """How often demand comes and in what sizes, how noisy it is, and which memory foresaw it."""
    known = past.known
    frequency = known.occasions / (known.periods + TINY)
    mean_size = (known.demand[LONG] + TINY) / (known.occasions[LONG] + TINY)
    sizes = (known.squares + TINY) / (known.demand + TINY)
    noise = (known.changes + TINY * dispersion) / (known.demand + TINY)
    errors = known.errors + 0.01 * deviation**2
    lines = [past.line(memory) for memory in (LONG - 1, LONG, LIFELONG)]
    return [
        *np.sqrt(frequency[[SHORT, MEDIUM, LONG, LIFELONG]]),
        np.log1p(known.periods[LIFELONG]),
        np.log1p(known.occasions[LIFELONG]),
        np.log1p(known.silence),
        np.log1p(known.silence * frequency[LIFELONG]),
        np.log1p(known.last_gap * frequency[LIFELONG]),
        np.log1p(known.longest_gap * frequency[LIFELONG]),
        np.log1p(known.silence / (known.longest_gap + 1)),
        np.log(size / mean_size),
        np.log(known.last_size / size + 0.02),
        np.log(known.largest_size / size + 0.02),
        *np.log(np.maximum(sizes - past.rates, 0)[[MEDIUM, LIFELONG]] / dispersion + 0.02),
        *np.log(noise[[MEDIUM, LONG]] / dispersion + 0.02),
        *np.log(errors[[0, MEDIUM, LIFELONG]] / errors[LONG - 1]),
        *(np.arcsinh(slope * np.sqrt(spread) / deviation) for _, slope, spread in lines),
    ]


def _latest(past: Past, deviation: np.ndarray) -> list[np.ndarray]:
    """How far each of the last three periods was from the usual rate."""
    rates = (past.rate_between(np.array(-ago), np.array(1 - ago))[0] for ago in (1, 2, 3))
    return [np.arcsinh((rate - past.rate) / deviation) for rate in rates]


def _repetition(past: Past, length: np.ndarray, deviation: np.ndarray) -> list[np.ndarray]:
    """How much of earlier years was seen, and how well the last year followed the one before."""
    year = past.history.year
    ends = -np.arange(2 * YEAR_PARTS)[:, None] * year / YEAR_PARTS
    rates, shares = past.rate_between(ends - year / YEAR_PARTS, ends)
    (now, then), both = np.split(rates, 2), np.minimum(*np.split(shares, 2))
    now_excess, then_excess = now - now.mean(axis=0), then - then.mean(axis=0)
    energy = (both * (now_excess**2 + then_excess**2)).sum(axis=0) / 2
    noise = deviation**2 * YEAR_PARTS / year
    (one, one_share), (two, two_share) = (past.years_ago(n, 0 * length, length) for n in (1, 2))
    lately = (past.rate_between(-ago - year / 26, -ago)[0] for ago in np.array([0, year]))
    return [
        one_share,
        two_share,
        both.mean(axis=0),
        (both * now_excess * then_excess).sum(axis=0) / (energy + noise),
        np.log(now_excess.var(axis=0) / noise + 0.1),
        np.log(now.min(axis=0) / past.rate + 0.02),
        *(np.log(rate / past.rate + 0.02) for rate in (one, two, then[0], *lately)),
    ]


def _peers(
    past: Past, length: np.ndarray, trend: CommonTrend, group: np.ndarray
) -> list[np.ndarray]:
    """How a group of items has fared lately, and how it went on from here a year ago."""
    now, year = past.origins, past.history.year
    month, then = max(year / 13, 2), now - year
    ahead = trend.log_ratio(group, then, np.minimum(then + length, now))
    return [
        *(trend.log_ratio(group, now - span, now) for span in (max(year / 52, 1), month, year / 3)),
        ahead - trend.log_ratio(group, then - month, then),
        np.log1p(trend.count(group, now - month, now)),
    ]

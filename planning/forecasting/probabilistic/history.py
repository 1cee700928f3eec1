"""What could be known of each item's demand on any past morning."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
from numba import njit

from planning.distributions.cover import running_total, total_at
from planning.forecasting.probabilistic.interface import ForecastInputs
from planning.series.periods import periods_per_year
from planning.settings import Settings

HALF_LIVES: dict[str, tuple[float, ...]] = {
    "day": (2, 7, 25, 80, 250, 2800),
    "week": (1, 2.5, 6, 15, 40, 400),
    "month": (1, 2, 4, 8, 20, 200),
}
"""The periods after which demand counts half, from the shortest memory to nearly all history."""
MEMORIES = 6
MEDIUM, LONG, LIFELONG = 2, 4, 5


class Smoothed(NamedTuple):
    """Sums [memory, case] that fade with each half-life, then three plain facts [case]."""

    periods: np.ndarray
    exposure: np.ndarray
    """The season factors and tides of the observed periods: what a level of 1 would have sold."""
    demand: np.ndarray
    squares: np.ndarray
    occasions: np.ndarray
    """Periods with any demand."""
    silence: np.ndarray
    """Observed periods since the last demand."""
    last_size: np.ndarray
    largest_size: np.ndarray

    @property
    def scale(self) -> np.ndarray:
        """The root mean square of demand so far. Costs are divided by it, so items count alike."""
        return np.sqrt(self.squares[LIFELONG] / (self.exposure[LIFELONG] + 1e-9)) + 1e-9

    @property
    def experienced(self) -> np.ndarray:
        """Whether there had been two demands. One alone shows neither a rate nor a spread."""
        return self.occasions[LIFELONG] > 1


@dataclass(frozen=True)
class History:
    """Demand from each item's first sale on, with running totals for sums over any span.

    The zeros before a first sale are left out: whether they were real could not be known then.
    """

    values: np.ndarray
    factors: np.ndarray
    first_sale: np.ndarray
    whole: np.ndarray
    fill_rate: bool
    half_lives: tuple[float, ...]
    year: float
    demand_totals: np.ndarray
    gap_totals: np.ndarray
    season_totals: np.ndarray
    trend: np.ndarray
    """By how much all items' demand stood above its mean before each period, and before tonight."""

    @classmethod
    def of(cls, inputs: ForecastInputs, settings: Settings) -> Self:
        panel, factors = inputs.panel, np.ascontiguousarray(inputs.point.factors)
        launched = np.logical_or.accumulate(panel.values > 0, axis=1)
        values = np.ascontiguousarray(np.where(launched, panel.values, np.nan))
        gaps = np.isnan(values)
        return cls(
            values,
            factors,
            (~launched).sum(axis=1),
            inputs.whole,
            settings.purchasing.service_measure == "fill_rate",
            HALF_LIVES[panel.period],
            periods_per_year(panel.period),
            running_total(np.where(gaps, 0.0, values)),
            running_total(gaps),
            running_total(factors),
            np.ones(values.shape[1] + 1),
        )

    def under(self, trend: np.ndarray) -> Self:
        """With levels measured against `trend`, whose last value holds if it is too short."""
        return replace(self, trend=trend[np.minimum(np.arange(self.periods + 1), len(trend) - 1)])

    @property
    def periods(self) -> int:
        return self.values.shape[1]

    def demand(self, rows: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        return _between(self.demand_totals, rows, start, end)

    def gaps(self, rows: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """How many of the periods were not observed."""
        return _between(self.gap_totals, rows, start, end)

    def exposure(self, rows: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """The sum of the season factors, at the trend of `start`; it may reach into the future."""
        trend = self.trend[np.minimum(start.astype(np.int64), self.periods)].astype(np.float32)
        return trend * _between(self.season_totals, rows, start, end)

    def smoothed(self, rows: np.ndarray, origins: np.ndarray) -> Smoothed:
        """What was known of `rows` when the periods `origins` began."""
        order = np.argsort(rows * (self.periods + 1) + origins, kind="stable")
        states = np.empty((len(rows), 5 * MEMORIES + 3), np.float32)
        decays = 0.5 ** (1 / np.array(self.half_lives))
        factors = self.factors[:, : self.periods] * self.trend[1:]
        _recall(self.values, factors, decays, rows, origins, order, states)
        columns = np.ascontiguousarray(states.T)
        return Smoothed(*np.split(columns[:-3], 5), *columns[-3:])


def _between(
    totals: np.ndarray, rows: np.ndarray, start: np.ndarray, end: np.ndarray
) -> np.ndarray:
    return (total_at(totals, rows, end) - total_at(totals, rows, start)).astype(np.float32)


@njit(cache=True)
def _recall(
    values: np.ndarray,
    factors: np.ndarray,
    decays: np.ndarray,
    rows: np.ndarray,
    origins: np.ndarray,
    order: np.ndarray,
    states: np.ndarray,
) -> None:
    """One pass over each item. Memory does not fade while demand goes unobserved."""
    state = np.zeros(states.shape[1])
    row, t = -1, 0
    for case in order:
        if rows[case] != row:
            row, t = rows[case], 0
            state[:] = 0.0
        while t < origins[case]:
            demand, factor = values[row, t], factors[row, t]
            t += 1
            if np.isnan(demand):
                continue
            size = demand / factor
            terms = (1.0, factor, demand, demand * size, 1.0 * (demand > 0))
            for term in range(len(terms)):
                for memory in range(MEMORIES):
                    k = term * MEMORIES + memory
                    state[k] = state[k] * decays[memory] + terms[term]
            state[-3] += 1
            if demand > 0:
                state[-3], state[-2], state[-1] = 0.0, size, max(size, state[-1])
        for k in range(len(state)):
            states[case, k] = state[k]

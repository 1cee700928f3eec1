"""What could be known of each item's demand on any past morning."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from planning.distributions.cover import running_total, total_at
from planning.kernels import kernel
from planning.series.periods import periods_per_year
from planning.settings.purchasing import Period

HALF_LIVES: dict[Period, tuple[float, ...]] = {
    "day": (3, 10, 35, 100, 280, 2800),
    "week": (1, 2.5, 6, 15, 40, 400),
    "month": (1, 2, 4, 8, 20, 200),
}
"""The periods after which demand counts half, from the shortest memory to nearly all history."""
MEMORIES = 6
SHORT, MEDIUM, LONG, LIFELONG = 1, 2, 4, 5


class Smoothed(NamedTuple):
    """Exponentially weighted sums `[memory, review]`, then plain facts `[review]`.

    With y a period's demand and e its seasonal index, its size is y / e.
    """

    periods: np.ndarray
    """Each counts as 1, or as e if that is less."""
    exposure: np.ndarray
    """Σ e: what a level of 1 would have sold."""
    demand: np.ndarray
    squares: np.ndarray
    """Σ y² / e."""
    roots: np.ndarray
    """Σ √(y e), which one large period moves little."""
    occasions: np.ndarray
    """Periods with any demand."""
    changes: np.ndarray
    """Half the weighted squares of the steps in size: noise, whatever the level does."""
    errors: np.ndarray
    """Each memory's squared one-step errors, all weighted by the `LONG` one."""
    age: np.ndarray
    """Σ e a, where a is the period's age in years."""
    age_squares: np.ndarray
    aged_demand: np.ndarray
    """Σ y a."""
    silence: np.ndarray
    """Observed periods since the last demand."""
    last_size: np.ndarray
    largest_size: np.ndarray
    last_gap: np.ndarray
    """The silence before the last demand."""
    longest_gap: np.ndarray


_FACTS = 5
_SUMS = len(Smoothed._fields) - _FACTS
_EXPOSURE, _DEMAND, _ERRORS, _AGE, _AGE_SQUARES, _AGED_DEMAND = map(
    Smoothed._fields.index, ("exposure", "demand", "errors", "age", "age_squares", "aged_demand")
)


@dataclass(frozen=True)
class History:
    """Demand `[row, period]` from each item's first sale on, with running totals over any span.

    The zeros before a first sale are left out: whether they were real could not be known then.
    `factors` are the seasonal indices, and reach into the future.
    """

    values: np.ndarray
    factors: np.ndarray
    first_sale: np.ndarray
    whole: np.ndarray
    period: Period
    demand_totals: np.ndarray
    seen_totals: np.ndarray
    season_totals: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray, factors: np.ndarray, whole: np.ndarray, period: Period) -> Self:
        launched = np.logical_or.accumulate(values > 0, axis=1)
        values = np.ascontiguousarray(np.where(launched, values, np.nan))
        seen = ~np.isnan(values)
        return cls(
            values,
            np.ascontiguousarray(factors),
            (~launched).sum(axis=1),
            whole,
            period,
            running_total(np.where(seen, values, 0.0)),
            running_total(seen * factors[:, : values.shape[1]]),
            running_total(factors),
        )

    @property
    def periods(self) -> int:
        return self.values.shape[1]

    @property
    def year(self) -> float:
        return periods_per_year(self.period)

    @property
    def decays(self) -> np.ndarray:
        """What each memory keeps from one period to the next."""
        return 0.5 ** (1 / np.array(HALF_LIVES[self.period]))

    def demand(self, rows: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        return between(self.demand_totals, rows, start, end)

    def observed(self, rows: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """The sum of the seasonal indices over the periods that were observed."""
        return between(self.seen_totals, rows, start, end)

    def exposure(self, rows: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """The sum of the seasonal indices; it may reach into the future."""
        return between(self.season_totals, rows, start, end)

    def smoothed(self, rows: np.ndarray, origins: np.ndarray) -> Smoothed:
        """What was known of `rows` when the periods `origins` began."""
        order = np.argsort(rows * (self.periods + 1) + origins, kind="stable")
        states = np.empty((len(rows), _SUMS * MEMORIES + _FACTS))
        _smooth(self.values, self.factors, self.decays, 1 / self.year, rows, origins, order, states)
        columns = np.ascontiguousarray(states.T)
        return Smoothed(*np.split(columns[:-_FACTS], _SUMS), *columns[-_FACTS:])


def between(totals: np.ndarray, rows: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The amounts from time `start` to `end`, given their running `totals`; none before time 0."""
    start, end = np.maximum(start, 0), np.maximum(end, 0)
    return np.maximum(total_at(totals, rows, end) - total_at(totals, rows, start), 0.0)


@kernel
def _smooth(
    values: np.ndarray,
    factors: np.ndarray,
    decays: np.ndarray,
    step: float,
    rows: np.ndarray,
    origins: np.ndarray,
    order: np.ndarray,
    states: np.ndarray,
) -> None:
    """One pass over each item. Memory fades slowly in a low season, and not while unobserved."""
    sums = np.zeros((_SUMS, MEMORIES))
    row, t = -1, 0
    silence = last = largest = gap = longest = size_before = index_before = 0.0
    for review in order:
        if rows[review] != row:
            row, t = rows[review], 0
            sums[:] = 0.0
            silence = last = largest = gap = longest = size_before = index_before = 0.0
        while t < origins[review]:
            demand, index = values[row, t], factors[row, t]
            t += 1
            if np.isnan(demand):
                continue
            size, share = demand / index, min(index, 1.0)
            change = (size - size_before) ** 2 * index * index_before / (index + index_before)
            terms = (
                share,
                index,
                demand,
                demand * size,
                np.sqrt(demand * index),
                1.0 * (demand > 0),
            )
            long_decay = 1 - (1 - decays[LONG]) * share
            for k in range(MEMORIES):
                decay = 1 - (1 - decays[k]) * share
                rate = sums[_DEMAND, k] / sums[_EXPOSURE, k] if index_before else size
                sums[_ERRORS, k] = sums[_ERRORS, k] * long_decay + index * (size - rate) ** 2
                for term in range(len(terms)):
                    sums[term, k] = sums[term, k] * decay + terms[term]
                sums[len(terms), k] = sums[len(terms), k] * decay + change
                age, exposure = sums[_AGE, k] * decay, sums[_EXPOSURE, k]
                sums[_AGE_SQUARES, k] *= decay
                sums[_AGE_SQUARES, k] += step * (2 * age + step * exposure)
                sums[_AGE, k] = age + step * exposure
                sums[_AGED_DEMAND, k] = sums[_AGED_DEMAND, k] * decay + step * sums[_DEMAND, k]
            size_before, index_before, silence = size, index, silence + share
            if demand > 0:
                gap, longest = silence, max(silence, longest)
                silence, last, largest = 0.0, size, max(size, largest)
        for k in range(sums.size):
            states[review, k] = sums[k // MEMORIES, k % MEMORIES]
        for k, fact in enumerate((silence, last, largest, gap, longest)):
            states[review, sums.size + k] = fact

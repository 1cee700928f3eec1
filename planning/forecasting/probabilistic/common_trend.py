"""The rise and fall that many items share, seasons aside. A slow item cannot see it by itself."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from planning.distributions.cover import running_total
from planning.forecasting.probabilistic.history import LONG, History, between
from planning.kernels import kernel

PSEUDO_COUNT = 20.0
"""A group's demand over its expectation has a prior of 1, worth so many demands."""

MOST_DEMANDS, LARGEST_ERROR = 2.0, 4.0
"""In one period an item counts as at most so many demands, and strays by at most so many
standard deviations, so that no item speaks for its group."""

WARM_UP_DEMANDS = 2
"""An item joins its group after so many periods with demand."""


@dataclass(frozen=True)
class CommonTrend:
    """Running totals `[group, period + 1]` of demand, and of what each item's own past expected.

    Both are counted in demands, as in a quasi-Poisson fit. The groups are the `categories`, then
    the whole portfolio, then an empty one for any other category.
    """

    categories: np.ndarray
    found: np.ndarray
    expected: np.ndarray

    @classmethod
    def fit(cls, history: History, category: np.ndarray) -> Self:
        group, names = pd.factorize(category, sort=True)
        sums = np.zeros((2, len(names) + 2, history.periods))
        _add_items(history.values, history.factors, history.decays[LONG], group, sums)
        sums[:, -2] = sums.sum(axis=1)
        return cls(np.asarray(names, str), *map(running_total, sums))

    def groups(self, category: np.ndarray) -> np.ndarray:
        """`[category or portfolio, row]` the groups to which each row belongs."""
        own = pd.Index(self.categories, dtype=object).get_indexer(category)
        return np.array([own, np.full(len(own), -2)])

    def log_ratio(self, group: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """The logarithm of the group's demand over its expectation, from `start` to `end`."""
        found = between(self.found, group, start, end)
        return np.log((found + PSEUDO_COUNT) / (self.count(group, start, end) + PSEUDO_COUNT))

    def count(self, group: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        """The demands that were expected of the group: how much its ratio rests on."""
        return between(self.expected, group, start, end)


@kernel
def _add_items(
    values: np.ndarray, factors: np.ndarray, decay: float, group: np.ndarray, sums: np.ndarray
) -> None:
    for row in range(len(values)):
        exposure = total = squares = demands = 0.0
        for t in range(values.shape[1]):
            demand, index = values[row, t], factors[row, t]
            if np.isnan(demand):
                continue
            if demands >= WARM_UP_DEMANDS:
                mean = index * total / exposure
                size = max(squares / total - total / exposure, 0.0) + mean / MOST_DEMANDS
                ceiling = mean + size + LARGEST_ERROR * np.sqrt(size * mean)
                sums[0, group[row], t] += min(demand, ceiling) / size
                sums[1, group[row], t] += mean / size
            exposure, total = exposure * decay + index, total * decay + demand
            squares, demands = squares * decay + demand**2 / index, demands + (demand > 0)

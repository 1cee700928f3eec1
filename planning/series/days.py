"""The days of a panel's periods, and the share of a period's demand that falls on each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

IDLE_WEIGHT = 1e-9
"""What a day without trade counts for, so that a period of such days can still be divided."""


@dataclass(frozen=True)
class Days:
    """`edges` bound the periods, in days from `as_of`. `is_trading[day]` starts at the first."""

    as_of: np.datetime64
    edges: np.ndarray
    is_trading: np.ndarray

    def __len__(self) -> int:
        return len(self.is_trading)

    @property
    def dates(self) -> np.ndarray:
        return self.as_of + np.arange(self.edges[0], self.edges[-1])

    @cached_property
    def period(self) -> np.ndarray:
        """`[day]` the period in which it lies."""
        return np.repeat(np.arange(len(self.edges) - 1), np.diff(self.edges))

    @cached_property
    def share(self) -> np.ndarray:
        """`[day]` of its period's usual demand."""
        weight = np.where(self.is_trading, 1.0, IDLE_WEIGHT)
        return weight / np.bincount(self.period, weight)[self.period]

    def spread(self, amounts: np.ndarray) -> np.ndarray:
        """`[row, day]` from `amounts[row, period]`."""
        return amounts[:, self.period] * self.share

    def summed(self, amounts: np.ndarray) -> np.ndarray:
        """`[row, period]` from `amounts[row, day]`."""
        return np.add.reduceat(amounts, self.edges[:-1] - self.edges[0], axis=1)

    def in_days(self, periods: np.ndarray) -> np.ndarray:
        """Times in periods from the first edge, as days from `as_of`."""
        return np.interp(periods, np.arange(len(self.edges)), self.edges)

    def one_by_one(self) -> "Days":
        """The same days, each a period of its own."""
        return Days(self.as_of, np.arange(self.edges[0], self.edges[-1] + 1), self.is_trading)

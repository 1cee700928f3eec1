"""Lead times and covers in periods, and sums over them."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planning.kernels import kernel


@dataclass(frozen=True)
class Cover:
    """Per item, its equally likely lead times [items, k] and its review period, in periods."""

    leads: np.ndarray
    review: np.ndarray

    @property
    def lengths(self) -> np.ndarray:
        """The equally likely covers: lead time plus review period."""
        return self.leads + self.review[:, None]

    @property
    def length(self) -> np.ndarray:
        """The mean cover."""
        return row_mean(self.lengths)

    def take(self, rows: np.ndarray) -> Self:
        """The covers of `rows` alone."""
        return type(self)(self.leads[rows], self.review[rows])

    def at_most(self, periods: float) -> Self:
        """Longer covers shortened in proportion, for a history too brief to hold them."""
        share = np.minimum(periods / self.lengths[:, -1], 1.0)
        return type(self)(self.leads * share[:, None], self.review * share)


def row_mean(values: np.ndarray) -> np.ndarray:
    """The mean of each row, summed in an order that does not depend on the other rows."""
    return np.cumsum(values, axis=1)[:, -1] / values.shape[1]


def running_total(values: np.ndarray) -> np.ndarray:
    """[items, periods + 1] the sum of each row before each period."""
    totals = np.zeros((len(values), values.shape[1] + 1))
    np.cumsum(values, axis=1, out=totals[:, 1:])
    return totals


def total_at(totals: np.ndarray, rows: np.ndarray, time: np.ndarray) -> np.ndarray:
    """A running total at any time, with each period's amount spread evenly over it."""
    shape = np.broadcast_shapes(rows.shape, time.shape)
    flat_rows = np.array(np.broadcast_to(rows, shape), np.int64, order="C").ravel()
    flat_time = np.array(np.broadcast_to(time, shape), np.float64, order="C").ravel()
    return _interpolate(totals, flat_rows, flat_time).reshape(shape)


@kernel
def _interpolate(totals: np.ndarray, rows: np.ndarray, time: np.ndarray) -> np.ndarray:
    found, last = np.empty(len(rows)), totals.shape[1] - 1
    for k in range(len(rows)):
        before = min(int(time[k]), last)
        start, end = totals[rows[k], before], totals[rows[k], min(before + 1, last)]
        found[k] = start + (time[k] - before) * (end - start)
    return found


def sum_ahead(path: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """[items, k] each row of `path` summed over its first `lengths` periods."""
    return total_at(running_total(path), np.arange(len(path))[:, None], lengths)

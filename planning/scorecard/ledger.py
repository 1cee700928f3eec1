"""Dated quantities by row, to be summed over any spans of days."""

import numpy as np
from numpy.typing import ArrayLike

from planning.purchasing.rows import ABSENT

_DAYS = 2**20
"""Room for a row's days, which count from tonight in either direction."""


class Ledger:
    """Entries in order of `row` and `day`. A span runs from day `first` to before day `end`."""

    def __init__(self, row: np.ndarray, day: np.ndarray, quantity: ArrayLike) -> None:
        kept = np.flatnonzero(row != ABSENT)
        kept = kept[np.argsort(_key(row, day)[kept], kind="stable")]
        self.day, self.quantity = day[kept], np.asarray(quantity, float)[kept]
        self._keys = _key(row, day)[kept]
        # Extended precision, so that one huge line does not blur the sums of all later rows.
        self._before = np.append(0, np.cumsum(self.quantity, dtype=np.longdouble))

    def __len__(self) -> int:
        return len(self.day)

    def total(self, row: np.ndarray, first: np.ndarray, end: np.ndarray) -> np.ndarray:
        """`[span]` the quantity within each span."""
        return self._between(self._place(row, first), self._place(row, end))

    def entries(
        self, row: np.ndarray, first: np.ndarray, end: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each entry within a span: the span, the entry, and the span's total through it."""
        low, high = self._place(row, first), self._place(row, end)
        counts = np.maximum(high - low, 0)
        span = np.repeat(np.arange(len(row)), counts)
        entry = np.arange(len(span)) + (low - counts.cumsum() + counts)[span]
        return span, entry, self._between(low[span], entry + 1)

    def _place(self, row: np.ndarray, day: np.ndarray) -> np.ndarray:
        return np.searchsorted(self._keys, _key(row, day))

    def _between(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        return (self._before[high] - self._before[low]).astype(float).round(6)


def _key(row: np.ndarray, day: np.ndarray) -> np.ndarray:
    return row * float(_DAYS) + day

"""What promotions, closures, dated overrides and booked orders have made of a forecast."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from planning.distributions.cover import total_at

_AMOUNTS = ("usual", "promoted", "lift_error", "booked")


@dataclass(frozen=True)
class Events:
    """The first four are `[row, period]`, in stock units.

    An event falls on its own days, so demand is not even within a period. `pace[slot, day]` is
    the time, in periods, by which an even spread would have brought what comes before that day.
    """

    usual: np.ndarray
    """The mean demand with no event."""
    promoted: np.ndarray
    """The part of the mean that promotions add."""
    lift_error: np.ndarray
    """The standard deviation of that part's expected value."""
    booked: np.ndarray
    """The part of the mean that customers have ordered."""
    slot: np.ndarray
    """`[row]` its row of `pace`; −1 if it has no event."""
    pace: np.ndarray
    day_starts: np.ndarray
    """`[day]` in periods."""

    def paced(self, periods: np.ndarray) -> np.ndarray:
        """The times `periods[row, k]`, moved to where an even spread has brought as much."""
        rows, times = np.flatnonzero(self.slot >= 0), np.array(periods, float)
        days = np.interp(times[rows], self.day_starts, np.arange(len(self.day_starts)))
        times[rows] = total_at(self.pace, self.slot[rows, None], days)
        return times

    def scaled(self, factor: np.ndarray) -> Self:
        return replace(self, **{name: getattr(self, name) * factor[:, None] for name in _AMOUNTS})

    def take(self, rows: np.ndarray) -> Self:
        return replace(self, **{name: getattr(self, name)[rows] for name in (*_AMOUNTS, "slot")})

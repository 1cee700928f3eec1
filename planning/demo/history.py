"""The days that the demo covers, and what its generators share."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

WEEKS = 156
DAYS = 7 * WEEKS
FRIDAY = 4


@dataclass(frozen=True)
class History:
    """Days are numbered from 0, three years ago, to `DAYS - 1`, which is yesterday."""

    as_of: date

    def dates(self, days: ArrayLike) -> np.ndarray:
        """The date of each day; NaN gives none."""
        first = np.datetime64(self.as_of, "D") - DAYS
        return (first + np.asarray(days).astype("timedelta64[D]")).astype("datetime64[s]")

    def weekday(self, days: ArrayLike) -> np.ndarray:
        return (self.as_of.weekday() + np.asarray(days)) % 7

    def day_in_week(self, week: ArrayLike, weekday: ArrayLike) -> np.ndarray:
        """The day of `week`, counted in sevens from day 0, that falls on `weekday`."""
        return 7 * np.asarray(week) + (np.asarray(weekday) - self.as_of.weekday()) % 7

    def working_day(self, days: np.ndarray) -> np.ndarray:
        """Each day, or the Monday after it."""
        weekday = self.weekday(days)
        return days + np.where(weekday > FRIDAY, 7 - weekday, 0)

    def winter(self, days: ArrayLike) -> np.ndarray:
        """A wave from 1 in late January to −1 in late July."""
        since_coldest = self.dates(days) - np.datetime64("2000-01-22")
        return np.cos(2 * np.pi * (since_coldest / np.timedelta64(1, "D")) / 365.25)

    def month_ends(self, months: int) -> np.ndarray:
        """The last days of the latest `months` months, and yesterday."""
        firsts = np.flatnonzero(pd.DatetimeIndex(self.dates(np.arange(DAYS))).day == 1)
        return np.append(firsts[-months:] - 1, DAYS - 1)


def numbered(prefix: str, numbers: ArrayLike) -> pd.Series:
    """Ids such as `PO-104233`."""
    return prefix + pd.Series(np.asarray(numbers), dtype="int64[pyarrow]").astype("str")


def pick(rng: np.random.Generator, words: Sequence[str], count: int) -> pd.Series:
    return worded(words, rng.integers(len(words), size=count))


def worded(words: Sequence[str | None] | pd.Series, positions: ArrayLike) -> pd.Series:
    return pd.Series(pd.array(words, dtype="str").take(np.asarray(positions, int)))

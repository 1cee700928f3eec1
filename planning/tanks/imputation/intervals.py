"""What is known of a site without its sensor: how much it used between one visit and the next."""

from dataclasses import dataclass

import numpy as np

from planning.tanks.fleet import Visits
from planning.tanks.imputation.parameters import IMPUTATION

WEEKS = 52
"""Sites are compared over one round of the seasons."""


@dataclass(frozen=True)
class Intervals:
    """[sites, intervals], the latest last. `usage` is that of the days from `start` up to `end`.

    Days count from this morning. A site with too few intervals is padded in front with ones that
    have no length and no usage.
    """

    start: np.ndarray
    end: np.ndarray
    usage: np.ndarray

    @classmethod
    def of(cls, visits: Visits, sites: np.ndarray, days: int) -> "Intervals":
        """Those of `sites`, which ascend, that lie within the last `days` days."""
        start = visits.day - visits.days
        rows = np.flatnonzero(np.isin(visits.site, sites) & (start >= -days) & (visits.usage >= 0))
        site = visits.site[rows]
        place = np.arange(len(rows)) - np.searchsorted(site, site, "right")
        rows, site, place = (
            column[place >= -IMPUTATION.intervals] for column in (rows, site, place)
        )
        shape = len(sites), IMPUTATION.intervals
        padded = cls(np.zeros(shape, np.int64), np.zeros(shape, np.int64), np.zeros(shape))
        cells = np.searchsorted(sites, site), place
        padded.start[cells], padded.end[cells] = start[rows], visits.day[rows]
        padded.usage[cells] = visits.usage[rows]
        return padded

    def __len__(self) -> int:
        return len(self.usage)

    def __getitem__(self, cells: np.ndarray | tuple[slice, slice]) -> "Intervals":
        return Intervals(self.start[cells], self.end[cells], self.usage[cells])

    @property
    def days(self) -> np.ndarray:
        return self.end - self.start

    @property
    def count(self) -> np.ndarray:
        return (self.days > 0).sum(axis=1)

    def totals(self, daily: np.ndarray) -> np.ndarray:
        """Each site's row of `daily`, which ends yesterday, summed over each of its intervals."""
        running = np.pad(daily.cumsum(axis=1), ((0, 0), (1, 0)))
        site = np.arange(len(self))[:, None]
        return running[site, self.end - 1] - running[site, self.start - 1]

    def weekly(self) -> np.ndarray:
        """[sites, weeks] daily usage, even within each interval; NaN in weeks that none touches."""
        firsts = 7 * np.arange(-WEEKS, 0)
        usage, days = np.zeros((2, len(self), WEEKS))
        rates = self.usage / np.maximum(self.days, 1)
        for start, end, rate in zip(self.start.T, self.end.T, rates.T, strict=True):
            overlap = (end[:, None] - firsts).clip(0, 7) - (start[:, None] - firsts).clip(0, 7)
            usage += overlap * rate[:, None]
            days += overlap
        return usage / np.where(days > 0, days, np.nan)

"""What routing is told about the sites."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Needs:
    """Arrays by site, or by site and day. Day 0 is this morning; quantities are in sites' units.

    By site and day, were that day's the site's next visit:
        quantity  the expected drop
        spread    its standard deviation
        risk      the chance that the site has reached its limit by then
        usage     what it is expected to have used since this morning
        open      whether the plan may choose that day: notice, visit days, holidays and closing
        booked    the quantity ordered for that day; 0 to fill it up, and NaN with no booking

    By site:
        due        the last day that meets its service level; it may be past, or beyond the days
        safe_load  the greatest drop that meets its service level
        most       the greatest drop that it can take
        least      the least drop for which it is visited sooner than it must be
    """

    quantity: np.ndarray
    spread: np.ndarray
    risk: np.ndarray
    usage: np.ndarray
    open: np.ndarray
    booked: np.ndarray
    due: np.ndarray
    safe_load: np.ndarray
    most: np.ndarray
    least: np.ndarray

    @property
    def days(self) -> int:
        return self.open.shape[1]

    def __len__(self) -> int:
        return len(self.due)

    def __getitem__(self, sites: np.ndarray) -> "Needs":
        return Needs(*(values[sites] for values in vars(self).values()))


def last_chance(open_days: np.ndarray, due: np.ndarray) -> np.ndarray:
    """[site] the last open day up to `due`, or else the first after it.

    It is the number of days where the site is due beyond them, or open on none.
    """
    days = open_days.shape[1]
    in_time = np.where(open_days & (np.arange(days) <= due[:, None]), np.arange(days), -1)
    last = in_time.max(axis=1)
    return np.where(due >= days, days, np.where(last >= 0, last, first_chance(open_days, 0)))


def first_chance(open_days: np.ndarray, day: int) -> np.ndarray:
    """[site] the first open day from `day` on; the number of days if there is none."""
    days = np.arange(open_days.shape[1])
    return np.where(open_days & (days >= day), days, len(days)).min(axis=1)

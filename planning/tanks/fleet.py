"""The sites and their visits as arrays.

Both directions are one problem once the level is read as what has been *used*: the room in a tank
that drains, or the content of a container that fills. Days count from this morning, which is day 0,
so the past is negative. A visit takes place in the morning, before that day's usage.
"""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from planning.tables.frames import Frames


@dataclass(frozen=True)
class Visits:
    """The visits that took place, sorted by site and day, with at most one per site and day.

    `usage` is what was used since the site's previous visit. It is NaN at its first visit and
    where an exclusion touches the days between the two.
    """

    site: np.ndarray
    day: np.ndarray
    moved: np.ndarray
    used_after: np.ndarray
    usage: np.ndarray

    @property
    def days(self) -> np.ndarray:
        """Days since the previous visit; meaningless where `usage` is NaN."""
        return np.diff(self.day, prepend=self.day[:1])

    def __getitem__(self, rows: np.ndarray) -> "Visits":
        return Visits(*(column[rows] for column in vars(self).values()))


@dataclass(frozen=True)
class Fleet:
    """One entry per site, in the order of `sites`, which is the clean table of that name."""

    as_of: date
    sites: pd.DataFrame
    visits: Visits

    def __len__(self) -> int:
        return len(self.sites)

    @cached_property
    def site_id(self) -> np.ndarray:
        return self.sites["site_id"].to_numpy(object)

    @cached_property
    def collects(self) -> np.ndarray:
        return (self.sites["direction"] == "collection").to_numpy(bool)

    @cached_property
    def capacity(self) -> np.ndarray:
        return self.sites["capacity"].to_numpy(float)

    @cached_property
    def usable(self) -> np.ndarray:
        """What can be used before the limit: the capacity less the reserve."""
        return self.capacity - self.own_or("reserve", 0.0)

    @cached_property
    def offsets(self) -> np.ndarray:
        """Site i's visits are the rows from `offsets[i]` up to `offsets[i + 1]`."""
        return np.searchsorted(self.visits.site, np.arange(len(self) + 1))

    @cached_property
    def visit_count(self) -> np.ndarray:
        return np.diff(self.offsets)

    @cached_property
    def last_visit(self) -> tuple[np.ndarray, np.ndarray]:
        """Each site's last visit: its day, and what it left used. Both are 0 if there was none."""
        row = np.where(self.visit_count > 0, self.offsets[1:] - 1, -1)
        return np.append(self.visits.day, 0)[row], np.append(self.visits.used_after, 0.0)[row]

    @cached_property
    def closing_day(self) -> np.ndarray:
        """The first day on which each site is closed; infinite if it has none."""
        closed_on = self.sites["closed_on"]
        return np.where(closed_on.isna(), np.inf, days_from(self.as_of, closed_on))

    def own_or(self, column: str, default: float) -> np.ndarray:
        """Each site's own value of a setting, or else the default."""
        return self.sites[column].to_numpy(float, na_value=default)

    def level(self, used: np.ndarray) -> np.ndarray:
        """The quantity in each tank, given what has been used; and the other way round."""
        return np.where(self.collects, used, self.capacity - used)


def build_fleet(tables: Frames, as_of: date) -> Fleet:
    """The fleet of the clean tables. Closed sites stay in it: their past teaches the others."""
    sites = tables["sites"].reset_index(drop=True)
    return Fleet(as_of, sites, _visits(sites, tables["visits"], tables["exclusions"], as_of))


def days_from(as_of: date, dates: pd.Series) -> np.ndarray:
    """`dates` as day numbers."""
    return (dates.to_numpy("datetime64[D]") - np.datetime64(as_of, "D")).astype(np.int64)


def _visits(
    sites: pd.DataFrame, visits: pd.DataFrame, exclusions: pd.DataFrame, as_of: date
) -> Visits:
    """Usage = quantity moved + what this visit left used − what the previous one left used."""
    visits = visits[visits["status"] != "cancelled"]
    site = pd.Index(sites["site_id"]).get_indexer(visits["site_id"])
    day = days_from(as_of, visits["date"])
    order = np.lexsort((day, site))
    site, day = site[order], day[order]
    moved = visits["quantity"].to_numpy(float)[order]
    level = visits["level_after"].to_numpy(float)[order]
    capacity = sites["capacity"].to_numpy(float)[site]
    collects = (sites["direction"] == "collection").to_numpy(bool)[site]
    used_after = np.where(collects, level, capacity - level).clip(0, capacity)

    first = np.flatnonzero((np.diff(site, prepend=-1) != 0) | (np.diff(day, prepend=1) != 0))
    site, day, moved = site[first], day[first], np.add.reduceat(moved, first)
    used_after = np.nan_to_num(np.fmin.reduceat(used_after, first))

    usage = np.maximum(moved + np.diff(used_after, prepend=0.0), 0.0)
    usage[np.diff(site, prepend=-1) != 0] = np.nan
    usage[_excluded(sites, site, day, exclusions, as_of)] = np.nan
    return Visits(site, day, moved, used_after, usage)


def _excluded(
    sites: pd.DataFrame, site: np.ndarray, day: np.ndarray, exclusions: pd.DataFrame, as_of: date
) -> np.ndarray:
    """Whether an exclusion touches the days between each visit and the one before it."""
    touched = np.zeros(len(site), bool)
    spans = exclusions[exclusions["site_id"].notna() | exclusions["item_id"].isna()]
    everywhere = spans["site_id"].isna().to_numpy()
    subject = pd.Index(sites["site_id"]).get_indexer(spans["site_id"])
    starts, ends = days_from(as_of, spans["starts_on"]), days_from(as_of, spans["ends_on"])
    previous = np.roll(day, 1)
    for whole, own, start, end in zip(everywhere, subject, starts, ends, strict=True):
        rows = slice(None) if whole else slice(*np.searchsorted(site, [own, own + 1]))
        touched[rows] |= (previous[rows] <= end) & (day[rows] > start)
    return touched

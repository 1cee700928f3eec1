"""The sites and their visits as arrays.

Both directions are one problem once the level is read as what has been *used*: the room in a tank
that drains, or the content of a container that fills. Days count from this morning, which is day 0,
so the past is negative. A visit takes place in the morning, before that day's usage.
"""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from planning.tables.frames import Frames


@dataclass(frozen=True)
class Visits:
    """Visits sorted by site and day, with at most one per site and day.

    `moved` is NaN where the ticket has no quantity. `used_after` is NaN after a partial load, which
    leaves the level unknown. `usage` is what was used since the site's previous visit. It is NaN at
    its first visit, where a quantity is unknown, and where an exclusion touches the days between.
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
    """One entry per site, in the order of `sites`, which is the clean table of that name.

    `stops` are all the visits that took place. `failed` and `booked` are the others.
    """

    as_of: date
    sites: pd.DataFrame
    stops: Visits
    failed: Visits
    booked: Visits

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
    def headroom(self) -> np.ndarray:
        """What a full delivery leaves empty."""
        return _headroom(self.sites)

    @cached_property
    def full_load(self) -> np.ndarray:
        """What can be used between a full visit and the limit."""
        return self.usable - self.headroom

    @cached_property
    def mode(self) -> np.ndarray:
        return self.sites["mode"].fillna("auto").to_numpy(object)

    @cached_property
    def visits(self) -> Visits:
        """The stops that left the level known. Their usage includes the partial loads between."""
        stops, known = self.stops, np.isfinite(self.stops.used_after)
        if known.all():
            return stops
        interval = known.cumsum() - known
        usage = np.bincount(interval, stops.usage, known.sum() + 1)[: known.sum()]
        return replace(stops[known], usage=np.maximum(usage, 0.0))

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

    def latest(self, visits: Visits) -> np.ndarray:
        """The day of each site's latest among these `visits`; −∞ with none."""
        days = np.full(len(self), -np.inf)
        np.maximum.at(days, visits.site, visits.day)
        return days

    def own_or(self, column: str, default: float) -> np.ndarray:
        """Each site's own value of a setting, or else the default."""
        return self.sites[column].to_numpy(float, na_value=default)

    def level(self, used: np.ndarray) -> np.ndarray:
        """The quantity in each tank, given what has been used; and the other way round."""
        return np.where(self.collects, used, self.capacity - used)


def build_fleet(tables: Frames, as_of: date) -> Fleet:
    """The fleet of the clean tables. Closed sites stay in it: their past teaches the others.

    usage = quantity moved + what this visit left used − what the previous one left used.
    """
    sites, rows = tables["sites"].reset_index(drop=True), tables["visits"]
    booked = rows["status"] == "booked"
    failed = rows["status"] == "failed"
    made = ~booked & (rows["status"] != "cancelled") & (~failed | rows["level_after"].notna())
    stops, failures, bookings = (
        _by_day(sites, rows[kind], as_of) for kind in (made, failed, booked)
    )
    stops = _with_usage(_assume_levels(sites, stops))
    stops.usage[_excluded(sites, stops.site, stops.day, tables["exclusions"], as_of)] = np.nan
    return Fleet(as_of, sites, stops, failures, bookings)


def days_from(as_of: date, dates: pd.Series) -> np.ndarray:
    """`dates` as day numbers."""
    return (dates.to_numpy("datetime64[D]") - np.datetime64(as_of, "D")).astype(np.int64)


def _headroom(sites: pd.DataFrame) -> np.ndarray:
    return (sites["capacity"] - sites["fill_to"]).fillna(0.0).to_numpy(float)


def _by_day(sites: pd.DataFrame, visits: pd.DataFrame, as_of: date) -> Visits:
    site = pd.Index(sites["site_id"]).get_indexer(visits["site_id"])
    day = days_from(as_of, visits["date"])
    order = np.lexsort((day, site))
    site, day = site[order], day[order]
    moved = visits["quantity"].to_numpy(float)[order]
    level = visits["level_after"].to_numpy(float)[order]
    capacity = sites["capacity"].to_numpy(float)[site]
    collects = (sites["direction"] == "collection").to_numpy(bool)[site]
    stated = np.where(collects, level, capacity - level).clip(0, capacity)
    partial = (visits["status"] == "partial").to_numpy(bool)[order]
    filled = np.where(partial, np.nan, _headroom(sites)[site])

    first = np.flatnonzero((np.diff(site, prepend=-1) != 0) | (np.diff(day, prepend=1) != 0))
    stated, filled = np.fmin.reduceat(stated, first), np.fmin.reduceat(filled, first)
    used_after, moved = np.where(np.isnan(stated), filled, stated), np.add.reduceat(moved, first)
    return Visits(site[first], day[first], moved, used_after, np.full(len(first), np.nan))


def _assume_levels(sites: pd.DataFrame, stops: Visits) -> Visits:
    """A site that takes only partial loads is taken to have been at its limit before each."""
    partial = np.isnan(stops.used_after)
    fills, loads = (np.bincount(stops.site, kind, len(sites)) for kind in (~partial, partial))
    unfilled = partial & ((fills == 0) | ((fills == 1) & (loads >= 3)))[stops.site]
    usable = (sites["capacity"] - sites["reserve"].fillna(0.0)).to_numpy(float)
    left = np.maximum(usable[stops.site] - stops.moved, _headroom(sites)[stops.site])
    return replace(stops, used_after=np.where(unfilled, left, stops.used_after))


def _with_usage(stops: Visits) -> Visits:
    """A partial load counts as the usage before it: its error cancels at the next known level."""
    left = pd.Series(stops.used_after).groupby(stops.site).ffill().to_numpy()
    usage = stops.moved + np.diff(left, prepend=0.0)
    usage[np.diff(stops.site, prepend=-1) != 0] = np.nan
    after_partial = np.roll(np.isnan(stops.used_after), 1)
    return replace(stops, usage=np.where(after_partial, usage, np.maximum(usage, 0.0)))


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

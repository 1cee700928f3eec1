"""The trade's plain rule for tanks, which a backtest sets beside the plan."""

import numpy as np

from planning.studies.backtest.tanks import Booking, Tanks

INTERVALS = 3
"""The rule's rate is that over so many of the latest intervals between visits."""

UNKNOWN_WAIT_DAYS = 30
"""A site with no rate yet is visited after this long."""


def fixed_reserve(reserve: float, tanks: Tanks, today: int) -> Booking:
    """Visit when the latest rate leaves `reserve`, a share of what is usable.

    The level is projected from the last visit, or read this morning where there is a sensor.
    """
    truth, sites = tanks.consumption, len(tanks.moved)
    real = truth.visits[truth.visits.day < 0]
    made_at, made_on = np.nonzero(~np.isnan(tanks.moved))
    site, day = np.r_[real.site, made_at], np.r_[real.day, made_on]
    usage = np.r_[real.usage, tanks.moved[made_at, made_on]]
    left = np.r_[real.used_after, truth.fleet.headroom[made_at]]
    order = np.lexsort((day, site))
    site, day, usage, left = site[order], day[order], usage[order], left[order]

    from_last = np.searchsorted(site, site, side="right") - np.arange(len(site))
    recent = (from_last <= INTERVALS) & ~np.isnan(usage)
    used = np.bincount(site[recent], usage[recent], sites)
    days = np.bincount(site[recent], np.diff(day, prepend=0)[recent], sites)
    allowed = (1 - reserve) * truth.fleet.usable
    rate = np.where(used > 0, used / np.maximum(days, 1), allowed / UNKNOWN_WAIT_DAYS)

    since, level, last = np.zeros(sites), np.zeros(sites), from_last == 1
    since[site[last]], level[site[last]] = day[last], left[last]
    since = np.where(truth.metered, today, since)
    level = np.where(truth.metered, tanks.used_on(today), level)
    return Booking(truth.truck_day(since + (allowed - level) / rate, today), allowed / rate)

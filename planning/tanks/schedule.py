"""From each site's usage distribution to a day on which a truck can come."""

from dataclasses import dataclass

import numpy as np

from planning.errors import SettingsError
from planning.series.calendar import next_working_day, previous_working_day, public_holidays
from planning.tanks.data import FleetData
from planning.tanks.distribution import LOOK_AHEAD_DAYS, UsageDistribution

LONGEST_WAIT_DAYS = 365
"""However idle a site seems, it is due this long after its level was last known."""
PACE_DAYS = 7
"""`daily_usage` is the mean of the coming week, so that it does not vary with the weekday."""


@dataclass(frozen=True)
class Schedule:
    """One entry per site. Days count from this morning.

    `limit` is NaN beyond the look-ahead. A site whose level was never known is due today, since
    no later morning is known to be safe.
    """

    used: np.ndarray
    daily_usage: np.ndarray
    limit: np.ndarray
    due: np.ndarray
    visit: np.ndarray
    quantity: np.ndarray
    risk: np.ndarray


def schedule(data: FleetData, distribution: UsageDistribution) -> Schedule:
    """due = since + the greatest d with P(U(d) ≥ room) ≤ 1 − service level.

    The room is what was left before the limit on the morning `since`. This is the next time under
    safety stock of Ducharme (2021, chapter 5), with a quantile in place of a fixed safety stock.
    """
    fleet, since = data.fleet, distribution.since
    room = fleet.usable - distribution.used
    safe_days = distribution.days_until(room, 1 - data.service_level) - 1
    due = np.where(data.unseen, 0, since + np.minimum(safe_days, LONGEST_WAIT_DAYS))
    to_limit = distribution.days_until(room, 0.5)
    visit = truck_day(data, due)

    def used_on(day: np.ndarray | int) -> np.ndarray:
        return np.minimum(distribution.used + distribution.usage(day - since), fleet.capacity)

    return Schedule(
        used=used_on(0),
        daily_usage=(distribution.usage(PACE_DAYS - since) - distribution.usage(-since))
        / PACE_DAYS,
        limit=np.where(to_limit < LOOK_AHEAD_DAYS, since + to_limit, np.nan),
        due=due,
        visit=visit,
        quantity=used_on(visit),
        risk=np.where(room > 0, distribution.exceedance(visit - since, room), 1.0),
    )


def truck_day(data: FleetData, due: np.ndarray) -> np.ndarray:
    """The last day up to `due` on which a truck can come, or else the first that notice allows."""
    fleet, tanks = data.fleet, data.settings.tanks
    today, weekdays = np.datetime64(fleet.as_of, "D"), fleet.sites["visit_days"]
    country = tanks.country or ""
    if country:
        try:
            public_holidays(country, fleet.as_of.year)
        except ValueError as error:
            raise SettingsError(f"tanks.country: {error}") from None
    notice = np.ceil(fleet.own_or("lead_time_days", tanks.lead_time_days)).astype(np.int64)
    earliest = next_working_day(today + notice, weekdays, country)
    latest = previous_working_day(today + np.maximum(due, 0), weekdays, country)
    return (np.maximum(earliest, latest) - today).astype(np.int64)

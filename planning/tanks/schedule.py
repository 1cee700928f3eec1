"""From each site's usage distribution to a day on which a truck can come."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.errors import SettingsError
from planning.series.calendar import next_working_day, previous_working_day, public_holidays
from planning.series.closed_days import location_is_closed
from planning.tanks.data import FleetData
from planning.tanks.distribution import LOOK_AHEAD_DAYS, UsageDistribution
from planning.tanks.fleet import Fleet

LONGEST_WAIT_DAYS = 365
"""However idle a site seems, it is due this long after its level was last known."""
PACE_DAYS = 7
"""`daily_usage` is the mean of the coming week, so that it does not vary with the weekday."""
WORTHWHILE_SHARE = 0.5
"""With no `min_drop`, a stop is worth making for this share of a full load."""
DORMANT_DAYS, DORMANT_LOADS = 180, 3
"""A site is dormant after so long a silence, in which it would have run out so often."""
BOOKING_GRACE_DAYS = 7
"""A booking stands unless it is this long after the limit. Then an earlier visit is planned."""

PLANNED, BOOKED, WILL_CALL, HOLD, DORMANT = "auto", "booked", "will_call", "hold", "dormant"
"""A site's states. Only the first two get a visit."""
ROUTED, LATER, LEFT_OUT, NOT_ROUTED = "routed", "later", "left_out", "not_routed"
"""What became of a visit, where there are trucks."""


@dataclass(frozen=True)
class Routing:
    """One entry per site, about its visit. `status` and `vehicle` are None where there is none.

    `why` is its stop's `routing.tours.Why`, or NaN. It is `delayed` if the trucks make it later
    than is safe, and than it would otherwise be. `unfilled` is what its stop leaves to be moved.
    """

    status: np.ndarray
    vehicle: np.ndarray
    why: np.ndarray
    delayed: np.ndarray
    unfilled: np.ndarray

    @classmethod
    def none(cls, sites: int) -> "Routing":
        blank = np.full(sites, None)
        return cls(blank, blank, np.full(sites, np.nan), np.zeros(sites, bool), np.zeros(sites))


@dataclass(frozen=True)
class Schedule:
    """One entry per site. Days count from this morning, and quantities are in the site's unit.

    `limit` is NaN beyond the look-ahead, and `booking` where there is none. A site whose level was
    never known is due today, since no later morning is known to be safe.
    """

    state: np.ndarray
    used: np.ndarray
    daily_usage: np.ndarray
    limit: np.ndarray
    due: np.ndarray
    earliest: np.ndarray
    booking: np.ndarray
    visit: np.ndarray
    quantity: np.ndarray
    risk: np.ndarray
    routing: Routing

    def has_visit(self, fleet: Fleet) -> np.ndarray:
        """Whether each site gets a visit, and is still open for it."""
        return np.isin(self.state, (PLANNED, BOOKED)) & (self.visit < fleet.closing_day)


def schedule(data: FleetData, distribution: UsageDistribution) -> Schedule:
    """due = since + the greatest d with P(U(d) ≥ room) ≤ 1 − service level.

    The room is what was left before the limit on the morning `since`. This is the next time under
    safety stock of Ducharme (2021, chapter 5), with a quantile in place of a fixed safety stock.
    """
    fleet, since, usage = data.fleet, distribution.since, distribution.usage
    room = fleet.usable - distribution.used
    safe_days = (
        distribution.days_until(room, (1 - data.service_level) * distribution.risk_factor) - 1
    )
    least = fleet.sites["min_drop"].fillna(pd.Series(WORTHWHILE_SHARE * fleet.full_load)).to_numpy()
    to_least = distribution.days_to_use(least + fleet.headroom - distribution.used)
    longest = np.maximum(LONGEST_WAIT_DAYS, to_least * fleet.sites["min_drop"].notna().to_numpy())
    due = np.where(data.unseen, 0, since + np.minimum(safe_days, longest))
    to_limit = distribution.days_until(room, 0.5)
    limit = np.where(to_limit < LOOK_AHEAD_DAYS, since + to_limit, np.nan)
    planned, worthwhile = truck_days(data, due, since + to_least)

    booking, ordered = _next_booking(fleet)
    state = np.where(_dormant(data, distribution), DORMANT, fleet.mode).astype(object)
    too_late = (state == PLANNED) & (booking > np.maximum(limit, planned) + BOOKING_GRACE_DAYS)
    state[np.isfinite(booking) & ~too_late & (state != HOLD)] = BOOKED
    visit = np.where(state == BOOKED, booking, planned).astype(np.int64)

    def used_on(day: np.ndarray | int) -> np.ndarray:
        return np.clip(distribution.used + usage(day - since), 0, fleet.capacity)

    quantity = np.maximum(used_on(visit) - fleet.headroom, 0)
    return Schedule(
        state=state,
        used=used_on(0),
        daily_usage=(usage(PACE_DAYS - since) - usage(-since)) / PACE_DAYS,
        limit=limit,
        due=due,
        earliest=np.minimum(worthwhile, visit),
        booking=booking,
        visit=visit,
        quantity=np.where((state == BOOKED) & (ordered > 0), np.fmin(ordered, quantity), quantity),
        risk=np.where(room > 0, distribution.exceedance(visit - since, room), 1.0),
        routing=Routing.none(len(fleet)),
    )


def truck_days(
    data: FleetData, due: np.ndarray, ready: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The last day up to `due` on which a truck can come, and the first from `ready` on.

    Neither is sooner than notice allows, or in a closure of the site's location.
    """
    fleet, tanks = data.fleet, data.settings.tanks
    today, weekdays = np.datetime64(fleet.as_of, "D"), fleet.sites["visit_days"]
    country = tanks.country or ""
    if country:
        try:
            public_holidays(country, fleet.as_of.year)
        except ValueError as error:
            raise SettingsError(f"tanks.country: {error}") from None
    notice = np.ceil(fleet.own_or("lead_time_days", tanks.lead_time_days)).astype(np.int64)
    depot = fleet.sites["location_id"].to_numpy(object)

    def open_day(offset: np.ndarray, step: int) -> np.ndarray:
        working_day = next_working_day if step > 0 else previous_working_day
        days = working_day(today + offset, weekdays, country)
        for _ in range(LOOK_AHEAD_DAYS if len(data.closures) else 0):
            if not (closed := location_is_closed(data.closures, depot, days)).any():
                break
            days[closed] = working_day(days[closed] + step, weekdays[closed], country)
        return days

    last = np.maximum(open_day(notice, 1), open_day(np.maximum(due, 0), -1))
    first = open_day(np.maximum(ready, notice), 1)
    return (last - today).astype(np.int64), (first - today).astype(np.int64)


def _next_booking(fleet: Fleet) -> tuple[np.ndarray, np.ndarray]:
    """The day and the quantity of each site's first booking from today on; NaN with none."""
    ahead = fleet.booked[fleet.booked.day >= 0]
    site, first = np.unique(ahead.site, return_index=True)
    day, quantity = np.full((2, len(fleet)), np.nan)
    day[site], quantity[site] = ahead.day[first], ahead.moved[first]
    return day, quantity


def _dormant(data: FleetData, distribution: UsageDistribution) -> np.ndarray:
    """Whether a site has gone so long without a visit that someone else must be serving it."""
    fleet = data.fleet
    heard = np.maximum(
        data.last_known[0], np.maximum(*map(fleet.latest, (fleet.stops, fleet.failed)))
    )
    since = distribution.since
    days = np.maximum(heard - since, 0).astype(np.int64)
    loads = (distribution.usage(-since) - distribution.usage(days)) / fleet.full_load
    gone = ((heard <= -DORMANT_DAYS) & (loads >= DORMANT_LOADS)) | (heard <= -LOOK_AHEAD_DAYS)
    return gone & (fleet.mode != HOLD)

"""Each site's usage distribution, day by day, as routing wants it."""

import numpy as np
from scipy.special import ndtri

from planning.routing.needs import Needs
from planning.series.calendar import next_working_day, parse_weekdays
from planning.tanks.data import FleetData
from planning.tanks.distribution import UsageDistribution
from planning.tanks.schedule import BOOKED, HOLD, PLANNED, Schedule

LEAST_SHARE = 0.25
"""With no `min_drop`, no site is topped up with less than this share of a full load."""
TAIL = 0.1
"""A drop's spread is that of the normal law with the same chance of this upper tail."""
BISECTIONS = 8


def needs_of(
    data: FleetData, distribution: UsageDistribution, plan: Schedule, days: int, routed: int
) -> Needs:
    """For so many `days` from this morning, of which the first are `routed`."""
    fleet, since = data.fleet, distribution.since
    room, most = fleet.usable - distribution.used, fleet.capacity - fleet.headroom
    usage = np.column_stack([distribution.usage(day - since) for day in range(days)])
    risk = np.column_stack([distribution.exceedance(day - since, room) for day in range(days)])
    # Days are whole, so the most that is safe lies between the drops of the due day and the next.
    safe = [distribution.usage(np.maximum(day - since, 0)) for day in (plan.due, plan.due + 1)]
    on_due = distribution.used + np.mean(safe, axis=0)
    now, later = (_spread(data, distribution, day) for day in (0, routed))
    is_booked = plan.state == BOOKED
    return Needs(
        quantity=np.clip(usage + (distribution.used - fleet.headroom)[:, None], 0, most[:, None]),
        spread=now[:, None] + (later - now)[:, None] * np.sqrt(np.arange(days) / routed),
        risk=np.where(room[:, None] > 0, risk, 1.0),
        usage=usage - usage[:, :1],
        open=_open_days(data, plan, days),
        booked=_bookings(data, plan, days),
        due=np.where(is_booked, days, plan.due).astype(np.int64),
        safe_load=np.clip(on_due - fleet.headroom, fleet.full_load / 2, fleet.full_load),
        most=most,
        least=np.where(
            fleet.sites["min_drop"].isna(),
            LEAST_SHARE * fleet.full_load,
            fleet.own_or("min_drop", 0),
        ),
    )


def visit_weekdays(data: FleetData) -> np.ndarray:
    """[site, 7] the weekdays on which each site takes a truck, Monday first."""
    week, weeks = data.fleet.sites["visit_days"].fillna("").factorize()
    return np.array([parse_weekdays(each) for each in weeks])[week]


def _open_days(data: FleetData, plan: Schedule, days: int) -> np.ndarray:
    """A booked site is left alone until its booking, and one that will close first, for good."""
    fleet, tanks, day = data.fleet, data.settings.tanks, np.arange(days)
    dates = np.datetime64(fleet.as_of, "D") + day
    first = np.ceil(fleet.own_or("lead_time_days", tanks.lead_time_days))
    first = np.where(plan.state == BOOKED, np.maximum(first, plan.visit + 1), first)
    chosen = np.isin(plan.state, (PLANNED, BOOKED)) & (fleet.mode == PLANNED)
    chosen &= plan.visit < fleet.closing_day
    return (
        visit_weekdays(data)[:, (fleet.as_of.weekday() + day) % 7]
        & (next_working_day(dates, "", tanks.country or "") == dates)
        & (chosen[:, None] & (day >= first[:, None]) & (day < fleet.closing_day[:, None]))
    )


def _bookings(data: FleetData, plan: Schedule, days: int) -> np.ndarray:
    fleet, booked = data.fleet, np.full((len(data.fleet), days), np.nan)
    ahead = fleet.booked[(fleet.booked.day >= 0) & (fleet.booked.day < days)]
    ahead = ahead[(plan.state[ahead.site] != HOLD) & (ahead.day < fleet.closing_day[ahead.site])]
    booked[ahead.site, ahead.day] = np.fmax(ahead.moved, 0)
    return booked


def _spread(data: FleetData, distribution: UsageDistribution, day: int) -> np.ndarray:
    """[site] the standard deviation of the usage up to `day`, from its upper tail."""
    days = day - distribution.since
    mean, low, high = distribution.usage(days), np.zeros(len(days)), data.fleet.capacity
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        beyond = distribution.exceedance(days, mean + middle) > TAIL
        low, high = np.where(beyond, middle, low), np.where(beyond, high, middle)
    return low / -ndtri(TAIL)

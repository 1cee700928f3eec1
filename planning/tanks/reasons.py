"""The reason for each visit: the verdict first, and then the numbers that decided it."""

from collections.abc import Callable
from datetime import date, timedelta
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd

from planning.routing.tours import Why
from planning.series.closed_days import location_is_closed
from planning.tanks.data import FleetData
from planning.tanks.distribution import LOOK_AHEAD_DAYS, UsageDistribution
from planning.tanks.methods.cold_start import ASSUMED
from planning.tanks.schedule import (
    BOOKED,
    DORMANT,
    HOLD,
    LEFT_OUT,
    LONGEST_WAIT_DAYS,
    NOT_ROUTED,
    PLANNED,
    WILL_CALL,
    Schedule,
)
from planning.text.phrases import counted, percent, roughly, whole_percent

NOTABLE_WEATHER = 0.1
"""The weather forecast is named if it moves the usage of the coming days by this share."""
SLACK = 0.1
"""A rate is quoted if, over the days to the limit, it comes within this share of the room."""


def reasons(
    data: FleetData, distribution: UsageDistribution, plan: Schedule, short: np.ndarray
) -> list[str]:
    fleet = data.fleet
    stopped, failed = fleet.latest(fleet.stops), fleet.latest(fleet.failed)
    days, since = np.fmax(plan.limit, 1).astype(np.int64), distribution.since
    due_on = np.datetime64(fleet.as_of, "D") + np.fmax(plan.due, 0).astype(np.int64)
    sites = pd.DataFrame(
        {
            **{name: values for name, values in vars(plan).items() if name != "routing"},
            **vars(plan.routing),
            "room": fleet.usable - plan.used,
            "mean_usage": (distribution.usage(days - since) - distribution.usage(-since)) / days,
            "unit": fleet.sites["unit"].fillna(""),
            "collects": fleet.collects,
            "reserved": fleet.usable < fleet.capacity,
            "target": data.service_level,
            "basis": distribution.basis,
            "since": distribution.since,
            "unseen": data.unseen,
            "method": distribution.method,
            "closes": fleet.closing_day,
            "is_depot_closed": location_is_closed(
                data.closures, fleet.sites["location_id"], due_on
            ),
            "metered": data.metered,
            "regular": data.by_site(data.sensors.regular),
            "read_on": data.by_site(data.sensors.read_on),
            "short": short,
            "partial": np.where(stopped > distribution.since, stopped, np.nan),
            "failed": np.where(failed > np.maximum(stopped, distribution.since), failed, np.nan),
            "surge": distribution.notes.get("surge", 0.0),
            "weather": distribution.notes.get("weather", 0.0),
        }
    )
    return [_reason(site, partial(day_name, fleet.as_of)) for site in sites.itertuples()]


def _reason(site: Any, on: Callable[[float], str]) -> str:
    if 0 < site.closes <= site.visit:
        return f"It closes on {on(site.closes)}, and its next visit would be on {on(site.visit)}."
    if site.state == DORMANT:
        return f"No visit: its level was last known on {on(site.since)}, so it is probably lost."
    if site.unseen:
        first = f"First visit on {on(site.visit)}, the first day possible"
        verdict = (first if site.state == PLANNED else _verdict(site, on)) + _no_route(site)
        pace = f"{'fills by' if site.collects else 'uses'} {_measured(site, site.daily_usage)}"
        return f"{verdict}: its level is unknown, and at a guess it {pace} a day."
    verdict = _verdict(site, on) + _no_route(site)
    return f"{verdict}: {_source(site, on)}{_outlook(site, on)}{_stops(site, on)}."


def _verdict(site: Any, on: Callable[[float], str]) -> str:
    if site.state in (WILL_CALL, HOLD):
        return "No visit, as it " + ("is on hold" if site.state == HOLD else "orders for itself")
    if site.state == BOOKED:
        return f"Booked for {on(site.visit)}"
    visit, risk = f"Visit {on(site.visit)}", f"at {whole_percent(site.risk)} risk"
    if site.delayed:
        soonest = " or later," * (site.status == LEFT_OUT)
        return f"{visit}{soonest} {risk}, as no truck is free sooner"
    if site.why in (Why.ON_THE_WAY, Why.BEFORE_PEAK):
        cause = "early to save truck time" if site.why == Why.ON_THE_WAY else "ahead of busy days"
        return f"{visit}, {cause}"
    if site.visit > site.due:
        return f"{visit} {risk}, the first day possible"
    if site.is_depot_closed:
        return f"{visit}, before the depot closes"
    if site.due - site.since == LONGEST_WAIT_DAYS:
        return f"{visit}, as no site waits over a year"
    return f"{visit} to be {percent(site.target)} safe"


def _no_route(site: Any) -> str:
    return " (on no route)" if site.status in (LEFT_OUT, NOT_ROUTED) else ""


def _source(site: Any, on: Callable[[float], str]) -> str:
    """What the level rests on, unless that is the site's own tickets."""
    if site.basis == "visits":
        return ""
    if site.basis == "fleet":
        return "at a guess, " if site.method == ASSUMED else "going by the fleet, "
    if site.basis == "borrowed":
        return "by similar sites' sensors, "
    if site.metered:
        return "by its sensor, "
    source = "by its sensor, last believed on" if site.regular else "going by a reading on"
    return f"{source} {on(site.read_on)}, "


def _outlook(site: Any, on: Callable[[float], str]) -> str:
    """The room before the limit, the days that it lasts, and the rate that links the two."""
    if site.limit <= 0 or site.room <= 0:
        limit = "at its reserve" if site.reserved else "full" if site.collects else "empty"
        since = f"by {on(site.limit)}" if site.limit < 0 else "now"
        pace = f"{_measured(site, site.daily_usage)} a day{_cause(site)}"
        return f"probably {limit} {since}, at {pace}"
    if site.collects:
        where = "of room to its reserve" if site.reserved else "of room"
    else:
        where = "above its reserve" if site.reserved else "left"
    room = f"{'about ' * (site.basis == 'visits')}{_measured(site, site.room)} {where}"
    if np.isnan(site.limit):
        return f"{room}, enough beyond {on(site.since + LOOK_AHEAD_DAYS)}"
    return f"{room}, enough for {_lasting(site)}"


def _lasting(site: Any) -> str:
    """Whole days at today's rate if it will hold, or else at the mean. Lumpy use has no rate."""
    now = _estimate(site.daily_usage)
    for rate, aside in (
        (site.daily_usage, _cause(site)),
        (site.mean_usage, f" ({now}{_cause(site) or ' now'})"),
    ):
        if rate > 0 and abs(rate * site.limit - site.room) <= max(SLACK * site.room, rate):
            days = np.floor(_three_figures(site.room) / _three_figures(rate) + 1e-9)
            lasts = counted(days, "day") if days else "less than a day"
            return f"{lasts} at {_estimate(rate)} a day{aside}"
    return f"{counted(site.limit, 'day')} of uneven use, now {now} a day{_cause(site)}"


def _cause(site: Any) -> str:
    if abs(site.weather) > NOTABLE_WEATHER:
        return f" in the {'cold' if site.weather > 0 else 'mild'} days forecast"
    return " since a surge" if site.surge > 0 else ""


def _stops(site: Any, on: Callable[[float], str]) -> str:
    """The stops since the level was last known that did not leave the tank as usual."""
    remarks = ""
    if np.isfinite(site.partial) and not site.metered:
        load = "a load too small to be a full one" if site.short else "a partial load"
        remarks += f"; {load} on {on(site.partial)}"
    if np.isfinite(site.failed):
        remarks += f"; nothing moved on {on(site.failed)}"
    return remarks


def _measured(site: Any, quantity: float) -> str:
    return f"{_estimate(quantity)} {site.unit}".strip()


def _estimate(quantity: float) -> str:
    return roughly(_three_figures(quantity))


def _three_figures(quantity: float) -> float:
    return float(f"{quantity:.3g}")


@lru_cache(maxsize=4096)
def day_name(as_of: date, day: float) -> str:
    """`Tue 3 Mar`, for so many days after `as_of`; with the year if that is far off."""
    when = as_of + timedelta(int(day))
    return f"{when:%a} {when.day} {when:%b}" + (f" {when.year}" if abs(day) > 180 else "")

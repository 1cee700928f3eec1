"""The reason for each visit: the verdict first, and then the numbers that decided it."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd

from planning.routing.tours import Why
from planning.tanks.data import FleetData
from planning.tanks.distribution import LOOK_AHEAD_DAYS, UsageDistribution
from planning.tanks.methods.cold_start import ASSUMED
from planning.tanks.schedule import (
    BOOKED,
    DORMANT,
    HOLD,
    LONGEST_WAIT_DAYS,
    PLANNED,
    WILL_CALL,
    Schedule,
)
from planning.text.phrases import percent, roughly

NOTABLE_WEATHER = 0.1
"""The weather forecast is named if it moves the usage of the coming days by this share."""


def reasons(
    data: FleetData, distribution: UsageDistribution, plan: Schedule, short: np.ndarray
) -> list[str]:
    fleet = data.fleet
    stopped, failed = fleet.latest(fleet.stops), fleet.latest(fleet.failed)
    sites = pd.DataFrame(
        {
            **{name: values for name, values in vars(plan).items() if name != "routing"},
            **vars(plan.routing),
            "level": fleet.level(plan.used),
            "capacity": fleet.capacity,
            "unit": fleet.sites["unit"].fillna(""),
            "collects": fleet.collects,
            "reserved": fleet.usable < fleet.capacity,
            "target": data.service_level,
            "basis": distribution.basis,
            "since": distribution.since,
            "unseen": data.unseen,
            "method": distribution.method,
            "closes": fleet.closing_day,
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
    return ["".join(_clauses(site, fleet.as_of)) for site in sites.itertuples()]


def _clauses(site: Any, as_of: date) -> Iterator[str]:
    on = partial(day_name, as_of)
    unit = f" {site.unit}" if site.unit else ""
    pace = f"{'fills by' if site.collects else 'uses'} {_estimate(site.daily_usage)}{unit} a day"
    if abs(site.weather) > NOTABLE_WEATHER:
        pace += f" in the {'cold' if site.weather > 0 else 'mild'} days forecast"
    if 0 < site.closes <= site.visit:
        yield f"It closes on {on(site.closes)}, and its next visit would be on {on(site.visit)}."
    elif site.state == DORMANT:
        yield f"No visit: its level was last known on {on(site.since)}, so it is probably lost."
    elif site.unseen:
        first = f"First visit on {on(site.visit)}, the first day possible"
        yield first if site.state == PLANNED else _verdict(site, on)
        yield f": its level is unknown, and at a guess it {pace}."
    else:
        level = _estimate(site.level, at_most=site.capacity)
        yield f"{_verdict(site, on)}: {_source(site, on)} it holds {level} of "
        yield f"{roughly(site.capacity)}{unit} and {'now ' * (site.surge > 0)}{pace}, so it"
        limit = "at its reserve" if site.reserved else "full" if site.collects else "empty"
        if np.isnan(site.limit):
            yield f" should not be {limit} before {on(site.since + LOOK_AHEAD_DAYS)}."
        else:
            verb = "should be" if site.limit > 0 else "was probably"
            yield f" {verb} {limit} by {on(site.limit)}."


def _verdict(site: Any, on: Callable[[float], str]) -> str:
    if site.state in (WILL_CALL, HOLD):
        return "No visit, as it " + ("is on hold" if site.state == HOLD else "orders for itself")
    if site.state == BOOKED:
        return f"Booked for {on(site.visit)} (risk {site.risk:.0%})"
    if site.delayed:
        due = f"{'is' if site.due >= 0 else 'was'} due {on(site.due)}"
        return f"Visit {on(site.visit)}, as no truck is free sooner ({due}, risk {site.risk:.0%})"
    if site.why in (Why.ON_THE_WAY, Why.BEFORE_PEAK):
        cause = "on a truck's way" if site.why == Why.ON_THE_WAY else "ahead of busy days"
        return f"Visit {on(site.visit)}, {cause} (due {on(site.due)})"
    if site.visit > site.due:
        due = f"{'is' if site.due >= 0 else 'was'} due {on(site.due)}"
        return f"Visit {on(site.visit)}, the first day possible ({due}, risk {site.risk:.0%})"
    if site.due - site.since == LONGEST_WAIT_DAYS:
        return f"Visit {on(site.visit)}, as no site waits over a year"
    day = "visit day" if site.visit < site.due else "day"
    return f"Visit {on(site.visit)}, the last {day} that is {percent(site.target)} safe"


def _source(site: Any, on: Callable[[float], str]) -> str:
    """What the level rests on."""
    if site.basis == "fleet":
        source = "at a guess" if site.method == ASSUMED else "going by the fleet"
    elif site.basis == "borrowed":
        source = f"by similar sites' sensors since {on(site.since)}"
    elif site.basis == "visits":
        source = f"going by its visit on {on(site.since)}"
    elif site.metered:
        source = "by its sensor"
    else:
        source = "by its sensor, last believed on" if site.regular else "going by a reading on"
        source += f" {on(site.read_on)}"
    if np.isfinite(site.partial) and not site.metered:
        load = "a load too small to be a full one" if site.short else "a partial load"
        source += f" and {load} on {on(site.partial)}"
    if np.isfinite(site.failed):
        source += f", with nothing moved on {on(site.failed)}"
    return source if source == "by its sensor" else f"{source},"


def _estimate(quantity: float, at_most: float = np.inf) -> str:
    return roughly(min(float(f"{quantity:.3g}"), at_most))


@lru_cache(maxsize=4096)
def day_name(as_of: date, day: float) -> str:
    """`Tue 3 Mar`, for so many days after `as_of`; with the year if that is far off."""
    when = as_of + timedelta(int(day))
    return f"{when:%a} {when.day} {when:%b}" + (f" {when.year}" if abs(day) > 180 else "")

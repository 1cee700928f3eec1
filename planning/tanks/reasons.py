"""One sentence for each visit, with the numbers that decided it."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd

from planning.tanks.data import FleetData
from planning.tanks.distribution import LOOK_AHEAD_DAYS, UsageDistribution
from planning.tanks.methods.cold_start import ASSUMED
from planning.tanks.schedule import LONGEST_WAIT_DAYS, Schedule
from planning.text.phrases import percent, roughly


def reasons(data: FleetData, distribution: UsageDistribution, plan: Schedule) -> list[str]:
    fleet = data.fleet
    sites = pd.DataFrame(
        {
            **vars(plan),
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
        }
    )
    return ["".join(_clauses(site, fleet.as_of)) for site in sites.itertuples()]


def _clauses(site: Any, as_of: date) -> Iterator[str]:
    on = partial(_day_name, as_of)
    unit = f" {site.unit}" if site.unit else ""
    pace = f"{'fills by' if site.collects else 'uses'} {_estimate(site.daily_usage)}{unit} a day"
    if 0 < site.closes <= site.visit:
        yield f"It closes on {on(site.closes)}, and its next visit would be on {on(site.visit)}."
        return
    if site.unseen:
        yield f"Its level is unknown, so a first visit is due on {on(site.visit)}, the first day"
        yield f" possible; at a guess it {pace}."
        return
    source = ASSUMED if site.method == ASSUMED and site.basis == "fleet" else site.basis
    lapsed = source == "sensor" and site.since < 0
    yield _SOURCES["lapsed" if lapsed else source].format(visit=on(site.since))
    level = _estimate(site.level, at_most=site.capacity)
    yield f" it holds {level} of {roughly(site.capacity)}{unit} and {pace}, so it"
    limit = "at its reserve" if site.reserved else "full" if site.collects else "empty"
    if np.isnan(site.limit):
        yield f" should not be {limit} before {on(site.since + LOOK_AHEAD_DAYS)}"
    else:
        yield f" {'should be' if site.limit > 0 else 'was probably'} {limit} by {on(site.limit)}"
    yield f"; {on(site.due)} {'is' if site.due >= 0 else 'was'} the last morning"
    longest = site.due - site.since == LONGEST_WAIT_DAYS
    yield (
        " of the year that a site may wait" if longest else f" that is {percent(site.target)} safe"
    )
    if site.visit < site.due:
        yield f", and {on(site.visit)} the last visit day before it"
    elif site.visit > site.due:
        yield f", but no truck can come before {on(site.visit)} (risk {site.risk:.0%})"
    yield "."


def _estimate(quantity: float, at_most: float = np.inf) -> str:
    return roughly(min(float(f"{quantity:.3g}"), at_most))


@lru_cache(maxsize=4096)
def _day_name(as_of: date, day: float) -> str:
    when = as_of + timedelta(int(day))
    return f"{when:%a} {when.day} {when:%b}" + (f" {when.year}" if abs(day) > 180 else "")


_SOURCES = {
    "sensor": "By its sensor",
    "lapsed": "Going by its sensor, last believed on {visit},",
    ASSUMED: "At a guess, with no history here or in the fleet,",
    "visits": "Going by its visits, last on {visit},",
    "borrowed": "Going by similar sites with sensors, since its visit on {visit},",
    "fleet": "Going by the fleet, for want of a history of its own,",
}

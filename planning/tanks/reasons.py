"""One sentence for each visit, with the numbers that decided it."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from planning.tanks.outlook import Evidence, Outlook
from planning.tanks.schedule import Schedule


def reasons(evidence: Evidence, outlook: Outlook, plan: Schedule) -> list[str]:
    fleet = evidence.fleet
    sites = pd.DataFrame(
        {
            **vars(plan),
            "level": fleet.level(plan.used),
            "capacity": fleet.capacity,
            "unit": fleet.sites["unit"].fillna(""),
            "collects": fleet.collects,
            "reserved": fleet.usable < fleet.capacity,
            "target": evidence.service_level,
            "basis": outlook.basis,
            "since": outlook.since,
            "closes": fleet.closing_day,
        }
    )
    return ["".join(_clauses(site, fleet.as_of)) for site in sites.itertuples()]


def _clauses(site: Any, as_of: date) -> Iterator[str]:
    def on(day: float) -> str:
        when = as_of + timedelta(int(day))
        return f"{when:%a} {when.day} {when:%b}" + (f" {when.year}" if abs(day) > 180 else "")

    unit = f" {site.unit}" if site.unit else ""
    pace = f"{'fills by' if site.collects else 'uses'} {_figure(site.daily_usage)}{unit} a day"
    if 0 < site.closes <= site.visit:
        yield f"It closes on {on(site.closes)}, and its next visit would be on {on(site.visit)}."
        return
    if site.unseen:
        yield f"Its level is unknown, so a first visit is due on {on(site.visit)}, the first day"
        yield f" possible; going by the fleet it {pace}."
        return
    yield _SOURCES[site.basis].format(visit=on(site.since))
    yield f" it holds {_figure(site.level)} of {_figure(site.capacity)}{unit} and {pace}, so it"
    limit = "at its reserve" if site.reserved else "full" if site.collects else "empty"
    if np.isnan(site.limit):
        yield f" should not be {limit} for years"
    else:
        yield f" {'should be' if site.limit > 0 else 'was probably'} {limit} by {on(site.limit)}"
    yield f"; {on(site.due)} {'is' if site.due >= 0 else 'was'} the last morning"
    yield f" that is {100 * site.target:g}% safe"
    if site.visit < site.due:
        yield f", and {on(site.visit)} the last visit day before it"
    elif site.visit > site.due:
        yield f", but no truck can come before {on(site.visit)} (risk {site.risk:.0%})"
    yield "."


_SOURCES = {
    "sensor": "By its sensor",
    "visits": "Going by its visits, last on {visit},",
    "borrowed": "Going by similar sites with sensors, since its visit on {visit},",
    "fleet": "Going by the fleet, for want of a history of its own,",
}


def _figure(quantity: float) -> str:
    return f"{quantity:,.0f}" if quantity >= 100 else f"{round(quantity, 6):.3g}"

"""A tank `T` of 1,000 that each test changes by the few rows that it is about."""

from datetime import timedelta

import numpy as np
import pandas as pd

import planning
from planning.settings.load import parse_settings
from planning.tanks.data import FleetData
from planning.tanks.stage import plan_visits
from tests.tanks.telemetry.gauges import AS_OF, clean_tables

MONDAY = AS_OF


def day(offset):
    return MONDAY + timedelta(days=int(offset))


def site(name="T", **columns):
    return {"site_id": name, "direction": "delivery", "capacity": 1000.0, **columns}


def ticket(on, quantity, name="T", **columns):
    return {"site_id": name, "date": day(on), "quantity": quantity, **columns}


def tickets(every=30, quantity=600.0, count=12, last=-10, name="T"):
    """By default 20 a day, so the tank is dry on day 40."""
    return [ticket(last - every * back, quantity, name) for back in range(count)][::-1]


def readings(levels, last=-1, name="T"):
    """One each evening up to the day `last`; None is no reading."""
    return [
        {"site_id": name, "read_at": f"{day(last - back)} 23:59Z", "level": level}
        for back, level in enumerate(levels[::-1])
        if level is not None
    ][::-1]


def plan(settings=None, **tables):
    """Through the public entrance, with validation and cleaning."""
    frames = {name: pd.DataFrame(rows) for name, rows in ({"sites": [site()]} | tables).items()}
    return planning.plan(frames, as_of=MONDAY, settings={"tanks": settings or {}})


def stage(settings=None, **tables):
    """The tank stage alone, on rows that are already clean."""
    return plan_visits(*_arguments(settings, tables))


def fleet_data(settings=None, **tables):
    return FleetData.of(*_arguments(settings, tables))


def _arguments(settings, tables):
    clean = clean_tables(**{"sites": [site()]} | tables)
    return clean, MONDAY, parse_settings({"tanks": settings or {}})


def visit(result, name="T"):
    """The site's recommendation, with its dates as days from this morning."""
    row = result["visit_recommendations"].set_index("site_id").loc[name].copy()
    for column in ("limit_on", "due_on", "visit_on"):
        row[column] = (pd.Timestamp(row[column]) - pd.Timestamp(MONDAY)).days
    return row


def alerts(result, name="T"):
    return set(result["alerts"].loc[result["alerts"]["subject_id"] == name, "kind"])


def served(usage, seed=0, **columns):
    """Sites that use `usage[site, day]`, and tickets from visits at 40 to 85% of the capacity."""
    random, (count, days) = np.random.default_rng(seed), usage.shape
    names = [f"S{number:03d}" for number in range(count)]
    used, habit, visits = np.zeros(count), random.uniform(0, 850, count), []
    for today in range(days):
        for row in np.flatnonzero(used >= habit):
            visits.append(ticket(today - days, used[row], names[row]))
            used[row], habit[row] = 0, random.uniform(400, 850)
        used = np.minimum(used + usage[:, today], 1000)
    return {"sites": pd.DataFrame(map(site, names)).assign(**columns), "visits": visits}

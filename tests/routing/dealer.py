"""A dealer whose tanks of 1,000 use 20 a day, placed in km east and north of its depot."""

import numpy as np
import pandas as pd

from planning.quality.cleaning import clean_common_tables
from planning.quality.log import IssueLog
from planning.settings.load import parse_settings
from planning.tables import INPUTS
from planning.tables.frames import conform
from planning.tanks.stage import plan_visits
from tests.tanks.sites import MONDAY, site, tickets

KM_A_DEGREE = 111.195
DEPOT = {"location_id": "main", "latitude": 45.0, "longitude": -73.0}


def at(east, north=0.0):
    longitude = -73 + east / KM_A_DEGREE / np.cos(np.radians(45))
    return {"latitude": 45 + north / KM_A_DEGREE, "longitude": longitude}


def tank(name, east, north=0.0, *, filled=-60, **columns):
    """Last filled on the day `filled`, so by default it is dry, and takes 1,000."""
    return site(name, **at(east, north) | columns), tickets(count=6, last=filled, name=name)


def truck(name="V", capacity=10_000, **columns):
    return {"vehicle_id": name, "capacity": capacity, **columns}


def tables(tanks, trucks=None, *, visits=(), **more):
    rows = {
        "sites": [row for row, _ in tanks],
        "visits": [*(ticket for _, past in tanks for ticket in past), *visits],
        "vehicles": [truck()] if trucks is None else trucks,
        "locations": [DEPOT],
    }
    return {name: pd.DataFrame(each) for name, each in (rows | more).items()}


def plan(tanks, trucks=None, *, notice=0, country=None, routing=None, **more):
    """Cleaning and the tank stage. Dates are given as days from this morning, a Monday."""
    tank_settings = {"lead_time_days": notice, "country": country}
    settings = parse_settings({"tanks": tank_settings, "routing": routing or {}})
    given = tables(tanks, trucks, **more)
    valid = {name: conform(table, given.get(name)) for name, table in INPUTS.items()}
    result = plan_visits(clean_common_tables(valid, MONDAY, settings, IssueLog()), MONDAY, settings)
    for frame in result.values():
        for name in frame.select_dtypes("datetime"):
            frame[name] = (frame[name] - pd.Timestamp(MONDAY)).dt.days
    return result | {"visits": result["visit_recommendations"].set_index("site_id")}


def days(result):
    """The day of each site's first stop."""
    return result["route_stops"].groupby("site_id")["route_on"].min().to_dict()


def told(result, kind):
    """The messages of one kind of alert, by subject."""
    alerts = result["alerts"].query("kind == @kind")
    return dict(zip(alerts["subject_id"], alerts["message"], strict=True))

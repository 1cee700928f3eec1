"""Cleaning rules for trucks and road times."""

import pandas as pd

from planning.quality.log import IssueLog
from planning.quality.rows import one_per_key, with_valid_codes
from planning.series.calendar import parse_weekdays
from planning.tables.frames import Frames, among
from planning.tables.inputs import MAIN_LOCATION


def clean_trucks_and_roads(clean: Frames, log: IssueLog) -> Frames:
    """The clean `vehicles` and `road_times`, given the clean `sites` and `locations`."""
    vehicles = one_per_key("vehicles", clean["vehicles"], log)
    vehicles = with_valid_codes("vehicles", vehicles, "work_days", parse_weekdays, log)
    backwards = vehicles["off_until"] < vehicles["off_from"]
    message = "off_until is before off_from, so both are ignored."
    log.changed("vehicles", vehicles, backwards, "off_backwards", message)
    vehicles = vehicles.assign(
        **{end: vehicles[end].mask(backwards) for end in ("off_from", "off_until")}
    )

    roads = one_per_key("road_times", clean["road_times"], log)
    if len(roads):
        main = pd.Series([MAIN_LOCATION], dtype="str")
        places = pd.concat([clean["sites"]["site_id"], clean["locations"]["location_id"], main])
        known = among(roads["from_id"], places) & among(roads["to_id"], places)
        message = "There is no such site or location."
        roads = log.set_aside("road_times", roads, ~known, "unknown_place", message)
    return {"vehicles": vehicles, "road_times": roads}

"""The fleet's past as it is known today, for the studies and the backtest to replay."""

import numpy as np
import pandas as pd

from planning.tables import INPUTS
from planning.tables.frames import Frames, stack
from planning.tanks.data import FleetData


def daily_usage(data: FleetData, days: int) -> np.ndarray:
    """[site, day] for so many days that end yesterday; in the site's unit; NaN if unknown.

    It is the sensor's where one spoke, and otherwise that between two visits, spread evenly.
    """
    visits, sensors = data.fleet.visits, data.sensors
    rows = (visits.day > -days) & np.isfinite(visits.usage)
    start = visits.day - visits.days
    usage = np.full((len(data.fleet), days), np.nan)
    site, day, span = days_of(visits.site[rows], start[rows], visits.day[rows], days)
    usage[site, day] = (visits.usage[rows] / visits.days[rows])[span]
    if shared := min(days, sensors.usage.shape[1]):
        metered, ticketed = sensors.usage[:, -shared:], usage[sensors.site, -shared:]
        usage[sensors.site, -shared:] = np.where(np.isnan(metered), ticketed, metered)
    return usage


def days_of(
    site: np.ndarray, start: np.ndarray, end: np.ndarray, days: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The site, the column and the span of every day that the spans cover in the last `days`."""
    lengths = (end - np.maximum(start, -days)).clip(0)
    span = np.arange(len(site)).repeat(lengths)
    return site[span], days + end[span] - lengths.cumsum()[span] + np.arange(len(span)), span


def of_sites(tables: Frames, ids: np.ndarray) -> Frames:
    """`tables` with only these sites' rows in the tables about sites."""
    return tables | {
        name: tables[name][tables[name]["site_id"].isin(ids)].reset_index(drop=True)
        for name in ("sites", "visits", "readings")
    }


def without_sensors(tables: Frames, data: FleetData) -> Frames:
    """What would be known with no sensor. A site with no tickets gets one for each refill seen."""
    fleet, sensors = data.fleet, data.sensors
    row, day = np.nonzero(sensors.moved * (fleet.visit_count[sensors.site, None] == 0))
    refills = {
        "site_id": fleet.site_id[sensors.site[row]],
        "date": np.datetime64(fleet.as_of, "D") + day - sensors.moved.shape[1],
        "quantity": sensors.moved[row, day],
    }
    visits = stack(INPUTS["visits"], [tables["visits"], pd.DataFrame(refills)])
    kept = {name: tables[name] for name in ("sites", "weather", "exclusions", "closures")}
    return kept | {"visits": visits, "readings": tables["readings"][:0]}

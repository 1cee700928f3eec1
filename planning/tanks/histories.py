"""Each site's recent level, for the report's chart."""

import numpy as np
import pandas as pd

from planning.tanks.data import FleetData

SHOWN_DAYS = 120
"""A chart covers this many days, or the last `SHOWN_VISITS` visits if they go further back."""
SHOWN_VISITS = 4


def level_histories(data: FleetData, used_now: np.ndarray) -> pd.DataFrame:
    """A sensor's level each morning, or else the level before and after each visit."""
    fleet, sensors = data.fleet, data.sensors
    rows = np.flatnonzero(data.gauged[sensors.site] & sensors.regular)
    sensor_of = dict(zip(sensors.site[rows], rows, strict=True))
    first, points = np.zeros(len(fleet), np.int64), []
    for site, capacity in enumerate(fleet.capacity):
        if site in sensor_of:
            used = sensors.used[sensor_of[site], -SHOWN_DAYS - 1 : -1]
            days = np.arange(-len(used), 0)
        else:
            days, used = _around_visits(data, site)
        days, used = np.append(days, 0), np.append(used, used_now[site]).clip(0, capacity)
        first[site] = days[0]
        points.append(_pairs(days - days[0], used if fleet.collects[site] else capacity - used))
    return pd.DataFrame(
        {
            "subject_id": fleet.site_id,
            "series": "level",
            "first_on": np.datetime64(fleet.as_of, "D") + first,
            "points": points,
        }
    )


def _around_visits(data: FleetData, site: int) -> tuple[np.ndarray, np.ndarray]:
    visits = data.fleet.visits
    start, end = data.fleet.offsets[site : site + 2]
    recent = np.count_nonzero(visits.day[start:end] >= -SHOWN_DAYS)
    rows = slice(max(start, end - max(recent, SHOWN_VISITS)), end)
    used = visits.used_after[rows].repeat(2)
    used[::2] += np.nan_to_num(visits.moved[rows])
    return visits.day[rows].repeat(2), used


def _pairs(days: np.ndarray, levels: np.ndarray) -> str:
    pairs = "[%d,%.5g]," * len(days) % tuple(np.column_stack([days, levels]).ravel().tolist())
    return f"[{pairs[:-1]}]".replace("nan", "null")

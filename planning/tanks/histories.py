"""Each site's recent and expected level, for the report's chart."""

import numpy as np
import pandas as pd

from planning.tanks.data import FleetData
from planning.tanks.distribution import UsageDistribution
from planning.tanks.fleet import Fleet
from planning.tanks.schedule import LONGEST_WAIT_DAYS, Schedule

SHOWN_DAYS = 120
"""A chart covers this many days, or the last `SHOWN_VISITS` visits if they go further back."""
SHOWN_VISITS = 4
STEPS = 6
"""The expected level is drawn in so many steps up to today, and as many after."""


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
    return _series(fleet, "level", first, points)


def expected_levels(
    data: FleetData, distribution: UsageDistribution, plan: Schedule
) -> pd.DataFrame:
    """One curve with no visit, from the last known level through today's to the limit."""
    fleet, since = data.fleet, distribution.since
    end = np.clip(np.fmax(plan.limit, plan.visit), STEPS, LONGEST_WAIT_DAYS)
    steps = np.linspace(since, 0, STEPS, endpoint=False), np.linspace(0, end, STEPS + 1)
    days = np.concatenate(steps).round().astype(np.int64)
    used = np.array([distribution.used + distribution.usage(day - since) for day in days])
    levels = fleet.level(used.clip(0, fleet.capacity))
    points = [_pairs(own - own[0], level) for own, level in zip(days.T, levels.T, strict=True)]
    return _series(fleet, "expected_level", days[0], points)


def _series(fleet: Fleet, name: str, first: np.ndarray, points: list[str]) -> pd.DataFrame:
    first_on = np.datetime64(fleet.as_of, "D") + first
    return pd.DataFrame(
        {"subject_id": fleet.site_id, "series": name, "first_on": first_on, "points": points}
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

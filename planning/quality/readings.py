"""Cleaning rules that judge one sensor reading at a time.

Echoes and stuck values show only against their neighbours: `planning.tanks.telemetry` finds those.
"""

import numpy as np
import pandas as pd

from planning.quality.log import IssueLog
from planning.quality.visits import of_site

POSSIBLE_LEVELS = (-0.1, 1.25)
"""In capacities. Noise carries honest readings a little past both ends of the scale."""


def clean_readings(readings: pd.DataFrame, sites: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """The readings that could be true, each once, as the quantity in the tank.

    Two different levels at one moment both stay, as when the clocks go back and an hour repeats.
    """
    if readings.empty:
        return readings
    if sites["reading_unit"].notna().any():
        offset, factor = reading_scale(readings, sites)
        readings = readings.assign(level=offset + factor * readings["level"])
    share = readings["level"] / of_site(readings, sites, "capacity")
    readings = log.set_aside(
        "readings",
        readings,
        ~share.between(*POSSIBLE_LEVELS),
        "impossible_level",
        "Its level is far below zero or far above the site's capacity.",
    )
    return log.set_aside(
        "readings", readings, _copies(readings), "duplicate", "An exact copy counts once."
    )


def reading_scale(readings: pd.DataFrame, sites: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """[reading] a and b such that quantity = a + b × level, by the site's `reading_unit`."""
    unit, capacity = sites["reading_unit"], sites["capacity"]
    scales = sites[["site_id"]].assign(
        offset=np.where(unit == "empty_space", capacity, 0.0),
        factor=np.select([unit == "empty_space", unit == "percent"], [-1.0, capacity / 100], 1.0),
    )
    return of_site(readings, scales, "offset"), of_site(readings, scales, "factor")


def _copies(readings: pd.DataFrame) -> pd.Series:
    """Rows are sorted, so only those that share their moment with a neighbour need comparing."""
    moment = readings["read_at"]
    suspects = readings[(moment == moment.shift(1)) | (moment == moment.shift(-1))]
    copies = suspects.duplicated(["site_id", "read_at", "level"])
    return copies.reindex(readings.index, fill_value=False)

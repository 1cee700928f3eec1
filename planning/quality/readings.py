"""Cleaning rules that judge one sensor reading at a time.

Echoes and stuck values show only against their neighbours: `planning.tanks.telemetry` finds those.
"""

import pandas as pd

from planning.quality.log import IssueLog
from planning.quality.visits import of_site

POSSIBLE_LEVELS = (-0.1, 1.25)
"""In capacities. Noise carries honest readings a little past both ends of the scale."""


def clean_readings(readings: pd.DataFrame, sites: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """The readings that could be true, each once.

    Two different levels at one moment both stay, as when the clocks go back and an hour repeats.
    """
    if readings.empty:
        return readings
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


def _copies(readings: pd.DataFrame) -> pd.Series:
    """Rows are sorted, so only those that share their moment with a neighbour need comparing."""
    moment = readings["read_at"]
    suspects = readings[(moment == moment.shift(1)) | (moment == moment.shift(-1))]
    copies = suspects.duplicated(["site_id", "read_at", "level"])
    return copies.reindex(readings.index, fill_value=False)

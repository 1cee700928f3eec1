"""The days on which a location can send and receive goods."""

from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
import pandas as pd

from planning.series.closed_days import location_is_closed

FURTHEST_DAY = 800
"""Beyond the longest transfer time and review period together."""


@dataclass(frozen=True)
class OpeningDays:
    """`first_open[location, day]` is that day, or the next that is in no closure."""

    first_open: np.ndarray
    location: np.ndarray
    """`[row]` its row of `first_open`."""

    @classmethod
    def of(cls, location_id: pd.Series, closures: pd.DataFrame, as_of: date) -> Self:
        location, names = pd.factorize(location_id)
        days = np.arange(FURTHEST_DAY + 1)
        dates = np.datetime64(as_of, "D") + days
        is_closed = location_is_closed(closures, np.asarray(names, object)[:, None], dates)
        opens = np.where(np.broadcast_to(is_closed, (len(names), len(days))), FURTHEST_DAY, days)
        return cls(np.minimum.accumulate(opens[:, ::-1], axis=1)[:, ::-1], location)

    def next_open(self, rows: np.ndarray, day: np.ndarray | float) -> np.ndarray:
        """For each of `rows`, its first open day from `day` on. Days count from `as_of`."""
        day = np.clip(day, 0, FURTHEST_DAY).astype(int)
        return self.first_open[self.location[rows], day].astype(float)

"""Demand as one array: a row per item and location, a column per period."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Self

import numpy as np
import pandas as pd

from planning.series.periods import SEASON_LENGTH, period_edges
from planning.settings.purchasing import Period


@dataclass(frozen=True)
class Panel:
    """The history to learn from, sorted by item and location.

    `values[n, T]` is demand per period, oldest first, and NaN where it was not observed: before
    the launch, in an exclusion, or out of stock. A row may be all NaN. `category` is "" for an
    item with none, and `whole` says whether all the item's demand is in whole units.
    """

    as_of: date
    period: Period
    item_id: np.ndarray
    location_id: np.ndarray
    category: np.ndarray
    values: np.ndarray
    whole: np.ndarray
    demand_class: np.ndarray
    alerts: pd.DataFrame

    def __len__(self) -> int:
        return len(self.values)

    @property
    def season_length(self) -> int:
        return SEASON_LENGTH[self.period]

    def edges(self, horizon: int = 0) -> np.ndarray:
        """The `T + horizon + 1` days that bound the past periods and `horizon` future ones."""
        return period_edges(self.as_of, self.period, self.values.shape[1], horizon)

    def take(self, rows: np.ndarray) -> Self:
        """The panel of `rows` alone. Its alerts are still those of the whole."""
        columns = ("item_id", "location_id", "category", "values", "whole", "demand_class")
        return replace(self, **{name: getattr(self, name)[rows] for name in columns})

"""Demand as one array: a row per item and location, a column per period."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Self

import numpy as np
import pandas as pd

from planning.series.periods import PERIOD_DAYS, SEASON_LENGTH, period_edges
from planning.settings.purchasing import Period

YOUNG_DAYS = 28
"""An item observed for no longer has too few periods to show how its demand varies."""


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
    dispersion: np.ndarray | None = None
    """`[row]` variance over mean, where the periods cannot show it: by day for an item only days
    old, by month where lines are monthly totals. NaN for other rows."""
    closed_ahead: np.ndarray = field(default_factory=lambda: np.empty(0, int))
    """The days after `as_of` on which the business is expected to be closed."""

    def __len__(self) -> int:
        return len(self.values)

    @property
    def season_length(self) -> int:
        return SEASON_LENGTH[self.period]

    @property
    def is_young(self) -> np.ndarray:
        """`[row]` whether no more than `YOUNG_DAYS` of it were observed."""
        return np.isfinite(self.values).sum(axis=1) * PERIOD_DAYS[self.period] <= YOUNG_DAYS

    def open_shares(self, horizon: int) -> np.ndarray:
        """`[step]` the share of each coming period in which the business is expected to be open."""
        days = (
            period_edges(self.as_of, self.period, 0, horizon) - np.datetime64(self.as_of)
        ).astype(int)
        return 1 - np.diff(np.searchsorted(self.closed_ahead, days)) / np.diff(days)

    def edges(self, horizon: int = 0) -> np.ndarray:
        """The `T + horizon + 1` days that bound the past periods and `horizon` future ones."""
        return period_edges(self.as_of, self.period, self.values.shape[1], horizon)

    def take(self, rows: np.ndarray) -> Self:
        """The panel of `rows` alone. Its alerts are still those of the whole."""
        columns = ("item_id", "location_id", "category", "values", "whole", "demand_class")
        dispersion = None if self.dispersion is None else self.dispersion[rows]
        cut = {name: getattr(self, name)[rows] for name in columns}
        return replace(self, dispersion=dispersion, **cut)

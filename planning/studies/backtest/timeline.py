"""The days that a backtest replays, and the plans made on them."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from planning import pipeline
from planning.quality.log import IssueLog
from planning.series.periods import period_edges
from planning.settings import Settings
from planning.sources.known import known_on
from planning.tables import INPUTS
from planning.tables.frames import Frames, conform


@dataclass(frozen=True)
class Timeline:
    """Days count from `start`. A plan is made on each of `reviews`."""

    start: date
    days: int
    reviews: np.ndarray

    @classmethod
    def every(cls, review_days: int, start: date, end: date) -> Self:
        """Reviews 28 to 31 days apart are taken for monthly ones, and keep their day."""
        days = (end - start).days + 1
        reviews = np.arange(0, days, review_days)
        if 28 <= review_days <= 31:
            months = period_edges(start, "month", 0, len(reviews))
            reviews = (months - months[0]).astype(np.int64)
        return cls(start, days, reviews[reviews < days])

    @property
    def rounds(self) -> list[tuple[int, int]]:
        """Each review's day, and that of the next."""
        return list(pairwise([*self.reviews.tolist(), self.days]))

    def morning(self, day: int) -> date:
        return self.start + timedelta(days=day)

    def dates(self, days: ArrayLike) -> np.ndarray:
        return np.datetime64(self.start, "D") + np.asarray(days, dtype=np.int64)

    def before(self, dates: pd.Series) -> pd.Series:
        return dates < pd.Timestamp(self.start)


def other_targets(curve: tuple[float, ...], own: float) -> list[float]:
    """The points that a trade-off curve needs besides the one at `own`."""
    return [target for target in curve if abs(target - own) > 0.005]


def clean_on(valid: Frames, as_of: date, settings: Settings) -> Frames:
    """The clean tables of one morning. Whatever came later is gone before cleaning sees it."""
    return pipeline.clean(known_on(valid, as_of, settings.timezone), as_of, settings, IssueLog())


def joined(name: str, real: pd.DataFrame, simulated: list[pd.DataFrame]) -> pd.DataFrame:
    """An input table's real rows, followed by its columns of the simulated ones."""
    table = INPUTS[name]
    added = [conform(table, pd.concat(simulated).filter(table.names))] if simulated else []
    return pd.concat([real, *added], ignore_index=True)

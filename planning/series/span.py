"""What one shard cannot know of the whole demand table: its reach, its grain and its closures."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from planning.series.closures import find_closures
from planning.series.monthly_totals import find_monthly_totals, month_bounds
from planning.series.observation import Calendar
from planning.settings.purchasing import Period
from planning.tables.frames import Frames


@dataclass(frozen=True)
class Span:
    """The table reaches `days` back. Unless `dated_daily`, its lines are totals of some period."""

    days: int
    dated_daily: bool
    monthly_totals: np.ndarray
    """The dates whose lines are each the total of their month."""
    ends_in_totals: bool
    closed: np.ndarray
    closed_ahead: np.ndarray
    """Days from `as_of` on which the business was closed, and is expected to be."""

    def spreads_totals(self, as_of: np.datetime64, period: Period) -> bool:
        """Whether there are monthly totals that do not each fill one period as they are."""
        is_aligned = period == "month" and as_of == month_bounds(np.asarray(as_of))[0]
        return bool(len(self.monthly_totals)) and not is_aligned

    def calendar(self, edges: np.ndarray, period: Period) -> Calendar:
        """The same in days from the first of the dates `edges`, which bound the periods.

        Totals are spread over their month. One that the edges cut short counts as not observed.
        """
        days = (edges - edges[0]).astype(np.int64)
        visible = ~np.isin(np.arange(-days[-1], 0), self.closed)
        start, totals = max(days[-1] - self.days, 0), np.empty((0, 3), np.int64)
        if spreads := self.spreads_totals(edges[-1], period):
            dates = np.column_stack([self.monthly_totals, *month_bounds(self.monthly_totals)])
            totals = (dates - edges[0]).astype(np.int64)
            is_whole = (totals[:, 1] >= 0) & (totals[:, 2] <= days[-1])
            for _, first, end in np.maximum(totals[~is_whole], 0):
                visible[first:end] = False
            if self.ends_in_totals:
                visible[max(totals[-1, 2], 0) :] = False
            totals = totals[is_whole]
        return Calendar(days, visible, totals, int(start), self.dated_daily or spreads)


def survey(tables: Frames, as_of: date) -> Span:
    """Look over the whole of the clean `demand` table, or a sample of its items."""
    demand, today = tables["demand"], np.datetime64(as_of, "D")
    totals = find_monthly_totals(demand)
    day = (demand["date"].to_numpy().astype("datetime64[D]") - today).astype(np.int64)
    days = np.sort(pd.unique(day))
    first = min([days.min(initial=0), *(month_bounds(totals[:1])[0] - today).astype(np.int64)])
    ends_in_totals = bool(len(totals) and totals[-1] == today + days[-1])
    closures = find_closures(day, demand["item_id"].nunique())
    return Span(-int(first), bool((np.diff(days) < 7).any()), totals, ends_in_totals, *closures)

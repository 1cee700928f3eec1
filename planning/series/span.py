"""What one shard cannot know of the whole demand table: its reach, its grain and its closures."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from planning.series.closures import TRICKLE, find_closures
from planning.series.days import Days
from planning.series.monthly_totals import find_monthly_totals, month_bounds
from planning.series.observation import Calendar
from planning.series.periods import DAYS_PER_YEAR, period_edges
from planning.settings.purchasing import Period
from planning.tables.frames import Frames

FEWEST_LINES = 30
"""With fewer in a year, a weekday that has none may be chance."""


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
    trades_on: np.ndarray
    """`[7]` whether lines are dated on each weekday, from that of `as_of` on."""

    def past_days(self, as_of: date, period: Period, periods: int) -> Days:
        """The days whose demand each past period holds.

        A weekly total is of the week that it starts, or that it ends if it is dated at a weekend.
        """
        edges = period_edges(as_of, period, periods)
        if period == "week" and not self.dated_daily and self.trades_on.sum() == 1:
            dated = self.trades_on.argmax()
            return self._days(as_of, edges + dated - 6 * ((as_of.weekday() + dated) % 7 > 4))
        return self._days(as_of, edges)

    def days_ahead(self, as_of: date, period: Period, horizon: int) -> Days:
        """The days of the coming `horizon` periods."""
        return self._days(as_of, period_edges(as_of, period, 0, horizon))

    def _days(self, as_of: date, dates: np.ndarray) -> Days:
        today = np.datetime64(as_of, "D")
        edges = (dates - today).astype(np.int64)
        days = np.arange(edges[0], edges[-1])
        is_trading = self.trades_on[days % 7] | (
            not self.dated_daily or len(self.monthly_totals) > 0
        )
        return Days(today, edges, is_trading & ~np.isin(days, self.closed_ahead))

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
    dated_daily = bool((np.diff(days) < 7).any())
    lines = np.bincount(day[day >= -DAYS_PER_YEAR] % 7, minlength=7)
    trades_on = (lines > TRICKLE * lines.mean()) | (lines.sum() < FEWEST_LINES * dated_daily + 1)
    return Span(-int(first), dated_daily, totals, ends_in_totals, *closures, trades_on)

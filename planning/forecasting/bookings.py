"""Booked orders consume the forecast: what is booked is that much less still to come.

If a share p(h) of an item's demand is usually on order h days ahead, a day with the forecast F
and the bookings B expects B + (1 − p(h)) F (the additive model of Kekre, Morton and Smunt, 1990).
Until an item has shown its p, its bookings use up the forecast of the days around them.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planning.distributions.cover import running_total
from planning.series.panel import Panel
from planning.series.periods import DAYS_PER_YEAR, PERIOD_DAYS, periods_per_year


@dataclass(frozen=True)
class Consumption:
    """How bookings are set against the forecast."""

    lines: tuple[int, int] = (2, 12)
    """An item's own p counts for nothing with the first number of past lines, and fully with the
    second."""
    recent_days: int = 56
    """p is the lesser of the last year's and these last days': customers may stop booking."""
    shortest_window: int = 7
    longest_window: int = 91
    """Bookings use up the forecast in windows as long as the usual gap between the item's
    demands, within these days."""
    large: float = 2.0
    """A line of this many times the item's busiest period is no part of any forecast, and comes on
    top of it. One no larger than that period is wholly ordinary."""


CONSUMPTION = Consumption()


class Lines(NamedTuple):
    """Lines of sales orders. Days count from `as_of`, and `closed` is NaN for an open line."""

    row: np.ndarray
    ordered: np.ndarray
    due: np.ndarray
    closed: np.ndarray
    quantity: np.ndarray

    def of_rows(self, rows: np.ndarray) -> "Lines":
        """Those of the sorted `rows` alone, which are numbered anew."""
        kept = np.isin(self.row, rows)
        return Lines(np.searchsorted(rows, self.row[kept]), *(each[kept] for each in self[1:]))


class Consumed(NamedTuple):
    """The first three are `[row, day]`, in stock units."""

    unsure: np.ndarray
    """The forecast, less the share that is known to be booked by now."""
    unbooked: np.ndarray
    """What is expected besides the bookings."""
    foreseen: np.ndarray
    """The bookings that the forecast had room for."""
    beyond: np.ndarray
    """`[line]` the rest of each open line."""


def consume(forecast: np.ndarray, panel: Panel, past: Lines, booked: Lines) -> Consumed:
    """Set the open lines `booked` against `forecast[row, day]`. `past` were due before."""
    rows, days = forecast.shape
    year = panel.values[:, -round(periods_per_year(panel.period)) :]
    busiest = np.nanmax(year, axis=1, initial=0.0)
    past = past._replace(quantity=_ordinary(past, busiest[past.row]))
    share, counted = _booked_shares(past, panel, days, DAYS_PER_YEAR)
    share = np.fmin(share, _booked_shares(past, panel, days, CONSUMPTION.recent_days)[0])
    trust = np.interp(counted, CONSUMPTION.lines, (0, 1))[:, None] * np.isfinite(share)
    share = np.nan_to_num(share)

    gap = np.isfinite(year).sum(axis=1) / np.maximum((year > 0).sum(axis=1), 1)
    length = np.rint(gap * PERIOD_DAYS[panel.period]).astype(int)
    length = np.clip(length, CONSUMPTION.shortest_window, CONSUMPTION.longest_window)
    window = np.arange(days) // length[:, None] + days * np.arange(rows)[:, None]

    def by_window(amounts: np.ndarray) -> np.ndarray:
        return np.bincount(window.ravel(), amounts.ravel(), rows * days)[window]

    room, inside = by_window(forecast), np.flatnonzero(booked.due < days)
    cells = booked.row[inside], booked.due[inside].astype(int)
    lines = Lines(*(column[inside] for column in booked))
    ordinary, by_day = _ordinary(lines, np.maximum(busiest[lines.row], room[cells])), 0 * forecast
    np.add.at(by_day, cells, ordinary)
    used_up = np.minimum(by_window(by_day) / (room + 1e-12), 1.0)
    consumed = forecast * (trust * share + (1 - trust) * used_up)
    fits = np.minimum(by_window(consumed) / (by_window(by_day) + 1e-12), 1.0)
    beyond = booked.quantity.copy()
    beyond[inside] -= ordinary * fits[cells]
    return Consumed(forecast * (1 - trust * share), forecast - consumed, by_day * fits, beyond)


def _ordinary(lines: Lines, busiest: np.ndarray) -> np.ndarray:
    """The quantity of each line that is of the sort that forecasts are made from."""
    size = lines.quantity / (busiest + 1e-12)
    return lines.quantity * np.interp(size, (1, CONSUMPTION.large), (1, 0))


def _booked_shares(
    past: Lines, panel: Panel, days: int, memory: float
) -> tuple[np.ndarray, np.ndarray]:
    """p `[row, day]` over the last `memory` days, NaN with no demand; and the lines `[row]` in it.

    Demand counts from the row's first line on. A line was on order h days ahead if it was booked
    before that morning and closed no sooner.
    """
    rows, edges = len(panel), (panel.edges() - panel.edges()[-1]).astype(int)
    steps, first = np.zeros((rows, days + 1)), np.zeros(rows)
    np.minimum.at(first, past.row, past.due)
    start = edges[max(np.searchsorted(edges, -memory, "right") - 1, 0)]
    recent, first = (past.due >= start) & (past.quantity > 0), np.maximum(first, start)
    past = Lines(*(column[recent] for column in past))
    since = np.clip(past.due - past.closed, 0, days).astype(int)
    until = np.clip(past.due - past.ordered, since, days).astype(int)
    np.add.at(steps, (past.row, since), past.quantity)
    np.add.at(steps, (past.row, until), -past.quantity)

    covered = np.clip((edges[1:] - first[:, None]) / np.diff(edges), 0, 1)
    seen = (covered * np.isfinite(panel.values)).sum(axis=1)
    demand = np.nansum(covered * panel.values, axis=1) * covered.sum(axis=1) / (seen + 1e-12)
    share = running_total(steps)[:, 1:-1] / np.where(demand > 0, demand, np.nan)[:, None]
    return np.clip(share, 0, 1), np.bincount(past.row, minlength=rows)

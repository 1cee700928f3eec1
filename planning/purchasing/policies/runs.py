"""Runs of consecutive past reviews with the demand that followed: what levels are tried on."""

from dataclasses import dataclass

import numpy as np

from planning.purchasing.policies.cover import Cover
from planning.purchasing.policies.history import History
from planning.series.stock_simulation import Replay, simulate

RUN_LENGTH = 10
"""Reviews in a run: enough for stock that was bought too freely to show its cost."""

HALF_LIFE_YEARS = 1.0
"""A review this much older is drawn half as often."""

GOLDEN_RATIO = 0.6180339887498949
"""Its multiples spread evenly over the unit interval, whatever the stride."""


@dataclass(frozen=True)
class Runs:
    """Arrays [runs, RUN_LENGTH]. Demand is summed from the morning of each review."""

    rows: np.ndarray
    origins: np.ndarray
    known: np.ndarray
    """Whether the review took place and all its cover was observed."""
    until_next: np.ndarray
    until_arrival: np.ndarray
    over_cover: np.ndarray

    def replay(self, levels: np.ndarray) -> Replay:
        """Order up to `levels` at each review, from no stock; report on the end of each cover."""
        levels = np.reshape(levels, self.origins.shape)
        at_once = simulate(self.until_next, levels, levels, 0)
        closing = at_once.closing + self.until_next - self.over_cover
        demand = self.over_cover - self.until_arrival
        return Replay(demand, closing, np.clip(-closing, 0, demand), at_once.ordered)


def sample_runs(
    history: History, cover: Cover, most: int, random: np.random.Generator, since: int = 0
) -> Runs:
    """Runs in random order, spread evenly over the items and more densely over the recent past.

    A run may hang over either end of what is known, so that the ends count as much as the middle.
    """
    first = np.maximum(history.first_sale + 1, since)
    last = _last_origins(history, cover)[:, None]
    middles = np.arange(history.periods)
    possible = (middles >= first[:, None]) & (middles <= last)
    years_ago = np.maximum(last - middles, 0) / history.year
    weight = np.cumsum(possible * 0.5 ** (years_ago / HALF_LIFE_YEARS))
    count = min(most, int(possible.sum()) // 2)
    marks = (random.permutation(count) + 0.5) / max(count, 1) * weight.max(initial=0)
    rows, middle = np.divmod(np.searchsorted(weight, marks), history.periods)
    return _runs(history, cover, rows, middle, np.arange(RUN_LENGTH) - RUN_LENGTH // 2, first)


def latest_runs(history: History, cover: Cover, rows: np.ndarray, since: int) -> Runs:
    """The last reviews of `rows` whose outcome is known, none of them before period `since`."""
    first = np.maximum(np.maximum(history.first_sale + 1, since), first_of_latest(history, cover))
    anchor = _last_origins(history, cover)[rows]
    return _runs(history, cover, rows, anchor, np.arange(1 - RUN_LENGTH, 1), first)


def first_of_latest(history: History, cover: Cover) -> np.ndarray:
    """When each item's latest run begins. It is cut short so as to leave two thirds before it."""
    last = _last_origins(history, cover)
    return last - np.minimum((RUN_LENGTH - 1) * _strides(cover), last // 3)


def _strides(cover: Cover) -> np.ndarray:
    return np.maximum(np.rint(cover.review), 1).astype(np.int64)


def _last_origins(history: History, cover: Cover) -> np.ndarray:
    return history.periods - np.ceil(cover.lengths[:, -1]).astype(np.int64)


def _runs(
    history: History,
    cover: Cover,
    rows: np.ndarray,
    anchor: np.ndarray,
    steps: np.ndarray,
    first: np.ndarray,
) -> Runs:
    """Reviews `steps` review periods from `anchor`, from `first` on. The lead times take turns."""
    rows = rows[:, None]
    stride = _strides(cover)[rows]
    wanted = anchor[:, None] + stride * steps
    first, last = first[rows], _last_origins(history, cover)[rows]
    origins = np.clip(np.minimum(np.maximum(wanted, first), last), 0, history.periods)
    turn = (GOLDEN_RATIO * (origins + 31 * first)) % 1
    arrival = origins + cover.leads[rows, (turn * cover.leads.shape[1]).astype(np.int64)]
    end = arrival + cover.review[rows]
    took_place = (origins == wanted) & (origins >= first)
    return Runs(
        np.broadcast_to(rows, origins.shape),
        origins,
        took_place & (history.gaps(rows, origins, end) == 0),
        took_place * history.demand(rows, origins, origins + stride),
        history.demand(rows, origins, arrival),
        history.demand(rows, origins, end),
    )

"""Episodes of consecutive past reviews with the demand that followed: what levels are tried on."""

import numpy as np

from planning.distributions.cover import Cover
from planning.forecasting.probabilistic.history import History
from planning.inventory.validation import Episodes

RUN_LENGTH = 10
"""Reviews in a run: enough for stock that was bought too freely to show its cost."""

HALF_LIFE_YEARS = 1.0
"""A review this much older is drawn half as often."""

GOLDEN_RATIO = 0.6180339887498949
"""Its multiples spread evenly over the unit interval, whatever the stride."""


def sample_episodes(
    history: History, cover: Cover, most: int, random: np.random.Generator, since: int = 0
) -> Episodes:
    """Episodes in random order, spread evenly over the items and more densely over the recent past.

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


def latest_episodes(history: History, cover: Cover, rows: np.ndarray, since: int) -> Episodes:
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
) -> Episodes:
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
    return Episodes(
        np.broadcast_to(rows, origins.shape),
        origins,
        took_place & (history.gaps(rows, origins, end) == 0),
        took_place * history.demand(rows, origins, origins + stride),
        history.demand(rows, origins, arrival),
        history.demand(rows, origins, end),
    )

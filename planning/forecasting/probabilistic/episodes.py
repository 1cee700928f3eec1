"""Which past reviews are learned from, or held against what followed."""

import numpy as np

from planning.distributions.cover import Cover
from planning.forecasting.probabilistic.history import History
from planning.inventory.validation import Episodes

EPISODE_REVIEWS = 10
"""Enough for stock that was bought too freely to show its cost."""

HALF_LIFE_YEARS = 1.0
"""A review this much older is drawn half as often."""

GOLDEN_RATIO = 0.6180339887498949
"""Its multiples spread evenly over the unit interval, whatever the stride."""


def sample_episodes(
    history: History,
    cover: Cover,
    most: int,
    random: np.random.Generator,
    since: int = 0,
    spacing: int = 1,
) -> Episodes:
    """Episodes in random order, spread evenly over the items and more densely over the recent past.

    One may hang over either end of what is known, so that the ends count as much as the middle.
    Its reviews are a review period apart, and at least `spacing` periods.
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
    return _episodes(
        history,
        cover,
        rows,
        middle,
        np.arange(EPISODE_REVIEWS) - EPISODE_REVIEWS // 2,
        first,
        spacing,
    )


def latest_episodes(history: History, cover: Cover, rows: np.ndarray, since: int) -> Episodes:
    """The last reviews of `rows` whose outcome is known, none of them before period `since`."""
    first = np.maximum(np.maximum(history.first_sale + 1, since), first_of_latest(history, cover))
    anchor = _last_origins(history, cover)[rows]
    return _episodes(history, cover, rows, anchor, np.arange(1 - EPISODE_REVIEWS, 1), first)


def first_of_latest(history: History, cover: Cover) -> np.ndarray:
    """When each item's latest episode begins. It leaves two thirds of the history before it."""
    last = _last_origins(history, cover)
    return last - np.minimum((EPISODE_REVIEWS - 1) * _strides(cover), last // 3)


def _strides(cover: Cover) -> np.ndarray:
    return np.maximum(np.rint(cover.review), 1).astype(np.int64)


def _last_origins(history: History, cover: Cover) -> np.ndarray:
    return history.periods - np.ceil(cover.lengths[:, -1]).astype(np.int64)


def _episodes(
    history: History,
    cover: Cover,
    rows: np.ndarray,
    anchor: np.ndarray,
    steps: np.ndarray,
    first: np.ndarray,
    spacing: int = 1,
) -> Episodes:
    """Reviews `steps` review periods from `anchor`, from `first` on. The lead times take turns."""
    rows = rows[:, None]
    stride = np.maximum(_strides(cover)[rows], spacing)
    wanted = anchor[:, None] + stride * steps
    first, last = first[rows], _last_origins(history, cover)[rows]
    origins = np.clip(np.minimum(np.maximum(wanted, first), last), 0, history.periods)
    turn = (GOLDEN_RATIO * (origins + 31 * first)) % 1
    arrival = origins + cover.leads[rows, (turn * cover.leads.shape[1]).astype(np.int64)]
    end = arrival + cover.review[rows]
    took_place = (origins == wanted) & (origins >= first)
    unseen = history.exposure(rows, origins, end) - history.observed(rows, origins, end)
    return Episodes(
        np.broadcast_to(rows, origins.shape),
        origins,
        took_place & (unseen < 1e-6),
        took_place * history.demand(rows, origins, origins + stride),
        history.demand(rows, origins, arrival),
        history.demand(rows, origins, end),
    )

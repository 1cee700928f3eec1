"""Learn, across items, how to correct the quantiles that smoothing guesses.

Demand is fitted by the quantile loss. Need is fitted by the cost of the stock that its levels
would have led to, differentiated through the replay (as in Madeka and others 2022): a unit cannot
be sent back, so a level answers for every later review at which it still sets the position.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.random import Generator

from planning.distributions.quantiles import QUANTILE_LEVELS, Z_SCORES
from planning.forecasting.probabilistic.features import DEMAND, NEED, Reviews
from planning.forecasting.probabilistic.history import History
from planning.inventory.policies.network import Batch, Network, Scaling, train
from planning.inventory.validation import LARGEST_DEMAND, Episodes

HIDDEN_WIDTHS = (48, 32)
MOST_STEPS, PASSES = 400, 4
FEWEST_RUNS, MOST_RUNS = 48, 128
"""In a batch."""

MOST_NETWORKS = 3
"""Few episodes are quickly learned, but unsteadily: the time saved goes into more networks."""

CATCHING_UP = 0.6
"""The first network is tried on the latest reviews, then spends this share of its steps on all."""

DECAY, AMPLE_ITEMS, AMPLE_PERIODS = 0.25, 2500, 30
"""Weights decay toward no correction; faster with fewer items or periods, whose shared ups and
downs a network would learn by heart."""

HINDSIGHT = 0.75
"""How far a level answers for later reviews. Not wholly: the past need not come again."""

SOFTNESS, OFFSET = 0.02, 0.03
"""A quantile nears 0 smoothly, so that it can learn to rise again; the offset lets it get there."""

REACH = (1 + 0.3 * np.maximum(Z_SCORES, 0) ** 1.5).astype(np.float32)
"""An output of 1 moves each quantile by so many units: tails are less sure."""


@dataclass(frozen=True)
class QuantileNetwork:
    """Networks of one shape, a row of `weights` each, and the trend under which they learned."""

    trend: np.ndarray
    scaling: Scaling
    widths: np.ndarray
    weights: np.ndarray

    def outputs(self, reviews: Reviews) -> np.ndarray:
        """[reviews, DEMAND or NEED, chances], for `corrected`."""
        inputs = self.scaling(reviews.features)
        each = [Network(self.widths, weights).predict(inputs) for weights in self.weights]
        return np.reshape(sum(each), reviews.guess.shape) / len(each)


def corrected(reviews: Reviews, outputs: np.ndarray, side: int) -> np.ndarray:
    """[reviews, chances] the quantiles of DEMAND or NEED after the networks' `outputs`."""
    unit = reviews.unit[:, side, None]
    units, _ = _soft_floor(reviews.guess[:, side] / unit + outputs[:, side] * REACH)
    return np.sort(np.maximum(units, 0) * unit, axis=1)


class _TrainingSet(NamedTuple):
    """Arrays [run, review, ...]. Service rises from 0 to 1 as a level goes from low to high."""

    inputs: np.ndarray
    guess: np.ndarray
    unit: np.ndarray
    low: np.ndarray
    high: np.ndarray
    weight: np.ndarray
    until_next: np.ndarray


def learn(
    episodes: Episodes, reviews: Reviews, held_back: np.ndarray, history: History, random: Generator
) -> tuple[QuantileNetwork, QuantileNetwork]:
    """The network, and one that never saw the reviews `held_back` [episodes, reviews]."""
    scaling = Scaling.of(reviews.features[episodes.known.ravel()])
    lessons = _lessons(episodes, reviews, scaling, history.whole, history.fill_rate)
    earlier = lessons._replace(weight=lessons.weight * ~held_back[..., None])
    widths = (reviews.features.shape[1], *HIDDEN_WIDTHS, 2 * len(QUANTILE_LEVELS))
    items = len(np.unique(episodes.rows[episodes.known]))
    decay = DECAY * max(AMPLE_ITEMS / items, 1) ** 0.75 * max(AMPLE_PERIODS / history.periods, 1)
    visits = PASSES * len(episodes.known)
    batch = int(np.clip(visits // MOST_STEPS, FEWEST_RUNS, MOST_RUNS))
    steps = min(visits / batch, MOST_STEPS)
    count = int(np.clip(MOST_STEPS * MOST_RUNS // visits, 1, MOST_NETWORKS))

    def fit(taught: _TrainingSet, share: float, start: Network | None = None) -> Network:
        useful = np.flatnonzero(taught.weight.any(axis=(1, 2)))
        batches = partial(_batch, taught, useful, batch, random)
        return train(start or Network.blank(widths, random), batches, 1 + int(share * steps), decay)

    blind = fit(earlier, 1 - CATCHING_UP)
    networks = [fit(lessons, CATCHING_UP, blind), *(fit(lessons, 1) for _ in range(count - 1))]
    weights = np.array([network.weights for network in networks])
    return (
        QuantileNetwork(history.trend, scaling, blind.widths, weights),
        QuantileNetwork(history.trend, scaling, blind.widths, blind.weights[None]),
    )


def _lessons(
    episodes: Episodes, reviews: Reviews, scaling: Scaling, whole: np.ndarray, fill_rate: bool
) -> _TrainingSet:
    def by_run(values: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(values, np.float32).reshape(
            episodes.rows.shape + values.shape[1:]
        )

    unit, scale = by_run(reviews.unit), by_run(reviews.scale)
    grain = np.where(whole[episodes.rows], 0.5, 0.01 * unit[..., DEMAND])
    weight = episodes.known / scale
    demand = need = episodes.over_cover - grain, episodes.over_cover + grain, weight
    if fill_rate:
        wanted = np.minimum((episodes.over_cover - episodes.until_arrival) / scale, LARGEST_DEMAND)
        need = episodes.until_arrival, episodes.over_cover + 0.01 * grain, weight * wanted
    low, high, weight = np.stack([demand, need], axis=-1).astype(np.float32)
    weight /= (weight * unit).mean(axis=(0, 1)) + 1e-12
    guess = by_run(reviews.guess / reviews.unit[..., None])
    inputs = by_run(scaling(reviews.features))
    return _TrainingSet(
        inputs, guess, unit, low, high, weight, episodes.until_next.astype(np.float32)
    )


def _batch(lessons: _TrainingSet, taught: np.ndarray, size: int, random: Generator) -> Batch:
    chosen = taught[random.integers(len(taught), size=size)]
    batch = _TrainingSet(*(part.take(chosen, axis=0) for part in lessons))

    def gradient(outputs: np.ndarray) -> np.ndarray:
        units, slope = _soft_floor(batch.guess + outputs.reshape(batch.guess.shape) * REACH)
        excess = np.zeros_like(units)
        _excess_service(units, *batch[2:], np.float32(HINDSIGHT), excess)
        return (excess * slope).reshape(outputs.shape)

    return batch.inputs.reshape(-1, batch.inputs.shape[2]), gradient


def _soft_floor(units: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A smooth max(units, 0), and its slope."""
    root = np.sqrt(units * units + SOFTNESS)
    floored = (units + root) * 0.5
    return floored - OFFSET, floored / root


_TARGETS = QUANTILE_LEVELS.astype(np.float32)
_EMPHASIS = np.zeros(len(QUANTILE_LEVELS), np.float32)
_EMPHASIS[1:-1] = (QUANTILE_LEVELS[1:-1] * (1 - QUANTILE_LEVELS[1:-1])) ** -0.5
_EMPHASIS *= REACH * np.where((QUANTILE_LEVELS < 0.5) | (QUANTILE_LEVELS > 0.999), 0.3, 1) / 500


@njit(cache=True, error_model="numpy")
def _excess_service(
    units: np.ndarray,
    unit: np.ndarray,
    low: np.ndarray,
    high: np.ndarray,
    weight: np.ndarray,
    until_next: np.ndarray,
    hindsight: np.float32,
    excess: np.ndarray,
) -> None:
    """Add to `excess` the slope of the cost: service given less service wanted, by its cause."""
    zero, one = np.float32(0), np.float32(1)
    position, cause = np.empty(len(_TARGETS), np.float32), np.empty(len(_TARGETS), np.int64)
    for run in range(len(units)):
        for side in (DEMAND, NEED):
            later = hindsight if side == NEED else zero
            for t in range(units.shape[1]):
                start, step = low[run, t, side], unit[run, t, side]
                steep = one / max(high[run, t, side] - start, np.float32(1e-12))
                least = one if start < 0 else zero
                for k in range(len(_TARGETS)):
                    level = units[run, t, side, k] * step
                    worth = weight[run, t, side] * _EMPHASIS[k]
                    served = min(max((level - start) * steep, least), one)
                    excess[run, t, side, k] = (one - later) * worth * step * (served - _TARGETS[k])
                if side == DEMAND:
                    continue
                for k in range(len(_TARGETS)):
                    level = units[run, t, side, k] * step
                    if t == 0 or level >= position[k]:
                        position[k], cause[k] = level, t
                    worth = weight[run, t, side] * _EMPHASIS[k] * unit[run, cause[k], side]
                    served = min(max((position[k] - start) * steep, least), one)
                    excess[run, cause[k], side, k] += later * worth * (served - _TARGETS[k])
                    position[k] -= until_next[run, t]

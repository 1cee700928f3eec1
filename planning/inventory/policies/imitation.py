"""Imitation learning: order what hindsight would have (St-Aubin 2020, chapter 6).

An (s, Q) policy is simulated from random stock to gather states, each labelled with the cover's
real demand less the position (equation 6.7). The learned gap, plus the position and times the
service level, is the level to order up to (equation 6.8). It holds no safety stock.

Unlike the thesis, quantities are divided by the item's own scale, since items come in any unit;
there are no features of the product; and the stack is boosted, never a forest.
"""

from dataclasses import dataclass

import numpy as np

from planning.distributions.cover import row_mean
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import quantile
from planning.inventory.policies.interface import Levels, PolicyInputs
from planning.inventory.policies.learners import Kind, Learner
from planning.inventory.reorder_points import in_units
from planning.inventory.simulation import simulate
from planning.inventory.validation import Episodes

MOST_EPISODES = 2000
FEWEST_STATES = 300
"""With fewer, nothing is learned."""

MOST_SAFETY = 6
"""Half the episodes keep one random reorder point, of up to so many safety stocks."""

LARGEST_GAP = 20
"""No label counts for more than so many of the item's scales, lest one order teach everything."""

DEVIATION_FLOOR = 0.05
"""Added to each feature's standard deviation, so that one that hardly varies is not magnified."""


@dataclass(frozen=True)
class Imitator:
    """A fitted learner, and the range, mean and standard deviation of each of its features."""

    lowest: np.ndarray
    highest: np.ndarray
    mean: np.ndarray
    deviation: np.ndarray
    learner: Learner


def fit(
    kind: Kind,
    episodes: Episodes,
    past: LeadTimeDemand,
    target: np.ndarray,
    years: np.ndarray,
    random: np.random.Generator,
) -> Imitator | None:
    """Simulate, label and fit. None if the history holds too few states.

    `past`, the service `target` and the time in `years` from today have a row per review of the
    `episodes`.
    """
    if episodes.known.sum() < FEWEST_STATES:
        return None
    stock, on_order = _states(episodes, past, target, random)
    features, scale = _features(past, stock, on_order, years)
    known = episodes.known.ravel() & (scale > 0)
    if known.sum() < FEWEST_STATES:
        return None
    gaps = (episodes.over_cover.ravel() - stock - on_order)[known] / scale[known]
    features = features[known]
    mean, deviation = features.mean(axis=0), features.std(axis=0) + DEVIATION_FLOOR
    labels = np.clip(gaps, -LARGEST_GAP, LARGEST_GAP)
    learner = Learner.fit(kind, (features - mean) / deviation, labels)
    return Imitator(features.min(axis=0), features.max(axis=0), mean, deviation, learner)


def levels(demand: LeadTimeDemand, inputs: PolicyInputs, imitator: Imitator) -> Levels:
    """S = service level × (position + the gap that the learner expects)."""
    on_order = inputs.arrivals.sum(axis=1)
    features, scale = _features(demand, inputs.on_hand, on_order, np.zeros(len(on_order)))
    # A state beyond those that were simulated is answered as the nearest of them.
    features = np.clip(features, imitator.lowest, imitator.highest)
    gap = imitator.learner.predict((features - imitator.mean) / imitator.deviation)
    position = features[:, :2].sum(axis=1)
    wanted = np.maximum(gap + position, 0) * scale * inputs.service_level
    point = in_units(wanted, demand.whole, upward=True)
    return Levels(point, point + inputs.lot_size * (point > 0))


def _states(
    episodes: Episodes, past: LeadTimeDemand, target: np.ndarray, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Net stock and stock on order before each review, under the base policy and some noise."""
    shape = episodes.rows.shape
    point = quantile(past.quantiles, target).reshape(shape)
    safety = np.maximum(point - past.expected.reshape(shape), 0)
    fixed = safety[:, :1] * random.uniform(0, MOST_SAFETY, (len(point), 1))
    point = np.where(random.random((len(point), 1)) < 0.5, fixed, point)
    lead = np.rint(row_mean(past.cover.leads) / past.cover.review).reshape(shape)
    opening = point[:, 0] * random.uniform(0, 2, len(point))
    top = point + past.after_arrival.reshape(shape)
    replay = simulate(episodes.until_next, point, top, lead, opening=opening)
    stock = np.column_stack([opening, replay.closing[:, :-1]])
    change = replay.ordered - replay.demand
    position = opening[:, None] + np.cumsum(change, axis=1) - change
    noise = np.maximum(random.uniform(-0.3, 1.7, (2, stock.size)), 0)
    return stock.ravel() * noise[0], (position - stock).ravel() * noise[1]


def _features(
    demand: LeadTimeDemand, stock: np.ndarray, on_order: np.ndarray, years: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """`[state, feature]`, and the scale by which their quantities were divided."""
    error = np.sqrt(demand.dispersion * np.maximum(demand.mean[:, 0], 1e-9) * demand.cover.length)
    scale = demand.expected + error
    quantities = np.array([stock, on_order, demand.expected, demand.after_arrival, error])
    quantities = np.divide(quantities, scale, out=np.zeros_like(quantities), where=scale > 0)
    angle = 2 * np.pi * years
    others = np.log1p(row_mean(demand.cover.leads)), np.sin(angle), np.cos(angle)
    return np.column_stack([*np.clip(quantities, -LARGEST_GAP, LARGEST_GAP), *others]), scale

"""Imitation learning: order what hindsight would have (St-Aubin 2020, chapter 6).

An (s, Q) policy is simulated from random stock to gather states, each labelled with the cover's
real demand less the position (equation 6.7). The learned gap, plus the position and times the
service level, is the level to order up to (equation 6.8). It holds no safety stock.

Unlike the thesis, quantities are divided by the item's own scale, since items come in any unit;
there are no features of the product; and the stack is boosted, never a forest.
"""

from dataclasses import dataclass

import numpy as np

from planning.purchasing.cover_demand import CHANCES, quantile
from planning.purchasing.policies.cover import Cover, row_mean
from planning.purchasing.policies.expectation import Expectation, first_origin
from planning.purchasing.policies.formulas import dynamic, independent_errors
from planning.purchasing.policies.history import History
from planning.purchasing.policies.interface import Outlook, Quantiles
from planning.purchasing.policies.learners import Kind, Learner
from planning.purchasing.policies.network import Scaling
from planning.purchasing.policies.runs import Runs, sample_runs
from planning.purchasing.problem import Problem
from planning.series.periods import periods_per_year
from planning.series.stock_simulation import simulate
from planning.settings import Settings

MOST_RUNS, FEWEST_STATES = 2000, 300

MOST_SAFETY = 6
"""Half the runs keep one random reorder point, of up to so many safety stocks."""

LARGEST_GAP = 20
"""No label counts for more than so many of the item's scales, lest one order teach everything."""


@dataclass(frozen=True)
class Imitator:
    """A fitted learner, and the name under which its levels are published."""

    name: str
    scaling: Scaling
    learner: Learner


def learn(name: str, kind: Kind, problem: Problem, settings: Settings) -> Imitator | None:
    """Simulate, label and fit. None if the history holds too few states."""
    history, random = History.of(problem, settings), np.random.default_rng(0)
    cover = Cover.of(problem).at_most(history.periods / 2)
    runs = sample_runs(history, cover, MOST_RUNS, random, first_origin(problem))
    rows, origins = runs.rows.ravel(), runs.origins.ravel()
    if runs.known.sum() < FEWEST_STATES:
        return None
    expected = Expectation.past(problem, cover, rows, origins)
    stock, on_order = _states(runs, expected, problem.service_level[rows], settings, random)
    features, scale = _features(expected, stock, on_order, origins - history.periods, problem)
    known = runs.known.ravel() & (scale > 0)
    if known.sum() < FEWEST_STATES:
        return None
    gaps = (runs.over_cover.ravel() - stock - on_order)[known] / scale[known]
    scaling = Scaling.of(features[known])
    labels = np.clip(gaps, -LARGEST_GAP, LARGEST_GAP)
    return Imitator(name, scaling, Learner.fit(kind, scaling(features[known]), labels))


def imitation(problem: Problem, imitator: Imitator | None, settings: Settings) -> Outlook:
    """With too little to learn from, this is the `dynamic` policy, and is labelled so."""
    if imitator is None:
        return dynamic(problem, None, settings)
    expected, on_order = Expectation.tonight(problem), problem.arrivals.sum(axis=1)
    features, scale = _features(expected, problem.on_hand, on_order, 0 * on_order, problem)
    inputs = imitator.scaling(features)
    # A state beyond those that were simulated is answered as the nearest of them.
    position = np.clip(features, imitator.scaling.lowest, imitator.scaling.highest)[:, :2].sum(1)
    wanted = np.maximum(imitator.learner.predict(inputs) + position, 0) * scale
    demand = independent_errors(expected, settings).demand
    return Outlook.of(imitator.name, problem, Quantiles(demand, wanted[:, None] * CHANCES))


def _states(
    runs: Runs,
    expected: Expectation,
    target: np.ndarray,
    settings: Settings,
    random: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray]:
    """Net stock and stock on order before each review, under the base policy and some noise."""
    shape = runs.rows.shape
    point = quantile(independent_errors(expected, settings).demand, target).reshape(shape)
    safety = np.maximum(point - expected.over_cover.reshape(shape), 0)
    fixed = safety[:, :1] * random.uniform(0, MOST_SAFETY, (len(point), 1))
    point = np.where(random.random((len(point), 1)) < 0.5, fixed, point)
    lead = np.rint(row_mean(expected.cover.leads) / expected.cover.review).reshape(shape)
    opening = point[:, 0] * random.uniform(0, 2, len(point))
    top = point + expected.after_arrival.reshape(shape)
    replay = simulate(runs.until_next, point, top, lead, opening=opening)
    stock = np.column_stack([opening, replay.closing[:, :-1]])
    change = replay.ordered - replay.demand
    position = opening[:, None] + np.cumsum(change, axis=1) - change
    noise = np.maximum(random.uniform(-0.3, 1.7, (2, stock.size)), 0)
    return stock.ravel() * noise[0], (position - stock).ravel() * noise[1]


def _features(
    expected: Expectation,
    stock: np.ndarray,
    on_order: np.ndarray,
    periods_ahead: np.ndarray,
    problem: Problem,
) -> tuple[np.ndarray, np.ndarray]:
    """[states, features], and the scale by which their quantities were divided."""
    error = expected.spread * np.sqrt(expected.cover.length)
    scale = expected.over_cover + error
    quantities = np.array([stock, on_order, expected.over_cover, expected.after_arrival, error])
    quantities = np.divide(quantities, scale, out=np.zeros_like(quantities), where=scale > 0)
    angle = 2 * np.pi * periods_ahead / periods_per_year(problem.panel.period)
    others = np.log1p(row_mean(expected.cover.leads)), np.sin(angle), np.cos(angle)
    return np.column_stack([*np.clip(quantities, -LARGEST_GAP, LARGEST_GAP), *others]), scale

"""The default: blend the policies by what they would have cost lately, and watch the service.

Each item's latest reviews are held back from learning and replayed. A few months of demand can
mislead, so the blend leaves its usual weights only as far as the saving repays.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from planning.purchasing.cover_demand import CHANCES, quantile
from planning.purchasing.policies import pooled
from planning.purchasing.policies.corrections import AMPLE_ITEMS, Corrector
from planning.purchasing.policies.cover import Cover
from planning.purchasing.policies.expectation import Expectation, first_origin
from planning.purchasing.policies.formulas import negative_binomial, skewed_errors, smoothing_errors
from planning.purchasing.policies.history import History
from planning.purchasing.policies.interface import Outlook, Quantiles
from planning.purchasing.policies.rehearsal import Rehearsal, cautious
from planning.purchasing.policies.runs import latest_runs
from planning.purchasing.policies.watch import Service, watch
from planning.purchasing.problem import Problem
from planning.series.seeds import sample
from planning.settings import Settings

CANDIDATES = ("pooled", "negative_binomial", "order_up_to")
BLEND = "blend"

LEAST_POOLED, MOST_POOLED = 0.5, 0.85
"""The usual weight of `pooled`, from few items to ample. The rest is the negative binomial's."""

STEPS = 8
"""Weights are tried in eighths, and that of `order_up_to` in quarters."""

RELUCTANCE = 0.1
"""The share of cost that weights must save, per squared distance from the usual ones."""

MOST_ITEMS, FEWEST_ITEMS = 2000, 12


@dataclass(frozen=True)
class Blend:
    """The weight of each of `CANDIDATES`, and how they fared."""

    corrector: Corrector | None
    weights: np.ndarray
    costs: np.ndarray
    """Each candidate's cost over the blend's; NaN where it could not be tried."""
    service: Service


def learn(problem: Problem, settings: Settings) -> Blend | None:
    """None if too few items have a past to replay.

    `pooled` makes its own forecast, so it is left out where a model is asked for by name.
    """
    history = History.of(problem, settings)
    cover = Cover.of(problem).at_most(history.periods / 2)
    able = np.flatnonzero((history.values > 0).sum(axis=1) > 1)
    items = able[sample(problem.panel.item_id[able], MOST_ITEMS)]
    runs = latest_runs(history, cover, items, first_origin(problem))
    rows, origins = runs.rows.ravel(), np.maximum(runs.origins.ravel(), first_origin(problem))
    known = history.recall(rows, origins)
    weight = (runs.known.ravel() * known.experienced / known.scale).reshape(runs.rows.shape)
    if weight.any(axis=1).sum() < FEWEST_ITEMS:
        return None
    rehearsal = Rehearsal(runs, problem.service_level[runs.rows], history.whole[runs.rows], weight)

    is_free = settings.purchasing.model == "auto"
    both = pooled.learn_and_hold_back(history, cover) if is_free else None
    tried = _formulas(Expectation.past(problem, cover, rows, origins), settings)
    tried.insert(0, pooled.judge(both[1], history, cover, rows, origins)[0] if both else tried[0])
    levels = np.stack([rehearsal.level(each.demand) for each in tried], axis=-1)
    usual = np.interp(len(able), [0, AMPLE_ITEMS], [LEAST_POOLED, MOST_POOLED]) if both else 0.0
    weights = weigh(rehearsal, levels, np.array([usual, 1 - usual, 0.0]))

    alone = np.array([rehearsal.cost(levels[..., k]).sum() for k in range(len(tried))])
    costs = (alone + 1e-9) / (rehearsal.cost(levels @ weights).sum() + 1e-9)
    costs[0] = costs[0] if both else np.nan
    service = watch(rehearsal, _mixed(tried, weights).need, history.fill_rate)
    return Blend(both[0] if both else None, weights, costs, service)


def auto(problem: Problem, blend: Blend | None, settings: Settings) -> Outlook:
    """With nothing learned, and for items with under two demands, the negative binomial."""
    if blend is None:
        return negative_binomial(problem, None, settings)
    tried = _formulas(Expectation.tonight(problem), settings)
    fallback = Outlook.of("negative_binomial", problem, tried[0])
    history, rows = History.of(problem, settings), np.arange(len(problem.panel))
    learned, tonight = tried[0], np.full(len(rows), history.periods)
    if blend.corrector:
        learned = pooled.judge(blend.corrector, history, Cover.of(problem), rows, tonight)[0]
    name = CANDIDATES[blend.weights.argmax()] if blend.weights.max() == 1 else BLEND
    outlook = Outlook.of(name, problem, _mixed([learned, *tried], blend.weights))
    if blend.service.caution != 1:
        chances = cautious(CHANCES, blend.service.caution)
        need = [quantile(outlook.need, np.full(len(rows), chance)) for chance in chances]
        outlook = replace(outlook, need=np.column_stack(need))
    return outlook.where((history.values > 0).sum(axis=1) > 1, fallback)


def _formulas(expected: Expectation, settings: Settings) -> list[Quantiles]:
    return [skewed_errors(expected, settings), smoothing_errors(expected, settings)]


def _mixed(tried: list[Quantiles], weights: np.ndarray) -> Quantiles:
    """The weighted mean of quantiles, which are again quantiles."""
    sides = zip(*tried, strict=True)
    return Quantiles(*(np.add.reduce(np.array(side) * weights[:, None, None]) for side in sides))


def weigh(rehearsal: Rehearsal, levels: np.ndarray, usual: np.ndarray) -> np.ndarray:
    """The cheapest weights for `levels` [runs, reviews, candidates], reluctance included."""
    most_pooled = STEPS if usual[0] else 0
    pairs = product(range(most_pooled + 1), range(0, STEPS + 1, 2))
    grid = np.array([(a, STEPS - a - c, c) for a, c in pairs if a + c <= STEPS]) / STEPS
    costs = np.array([rehearsal.cost(levels @ weights).sum() for weights in grid])
    distance = np.square(grid - usual).sum(axis=1)
    return grid[np.argmin((costs + 1e-9) * (1 + RELUCTANCE * distance))]

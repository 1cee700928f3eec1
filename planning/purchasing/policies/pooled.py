"""The default: whole distributions, corrected by what all items teach, and tried before use."""

from dataclasses import dataclass, replace

import numpy as np

from planning.purchasing.cover_demand import expected_shortage
from planning.purchasing.policies import corrections
from planning.purchasing.policies.corrections import Corrector, corrected
from planning.purchasing.policies.cover import Cover, row_mean, sum_ahead
from planning.purchasing.policies.formulas import negative_binomial
from planning.purchasing.policies.history import History
from planning.purchasing.policies.interface import Outlook, labels
from planning.purchasing.policies.reviews import DEMAND, NEED, Reviews, review
from planning.purchasing.policies.runs import Runs, sample_runs
from planning.purchasing.problem import Problem
from planning.settings import Settings

FEWEST_ITEMS, FEWEST_REVIEWS = 12, 2000
"""With less to learn from, each item's own forecast does better."""


@dataclass(frozen=True)
class Learned:
    """The corrector, how far it is trusted, and the scores at which `need` gave each service."""

    corrector: Corrector
    trust: float = 1.0
    scores: np.ndarray | None = None


@dataclass(frozen=True)
class Trial:
    """Past reviews, with the outputs for each of a network that never saw its item (or NaN)."""

    runs: Runs
    reviews: Reviews
    outputs: np.ndarray


def learn_and_hold_back(problem: Problem, settings: Settings) -> tuple[Corrector, Trial] | None:
    """Learn from the past reviews of all items, if there are enough."""
    if len(problem.panel) < FEWEST_ITEMS:
        return None
    history, random = History.of(problem, settings), np.random.default_rng(SEED)
    cover = Cover.of(problem).at_most(history.periods / 2)
    runs = sample_runs(history, cover, random)
    reviews = review(history, cover, runs.rows, runs.origins)
    runs = replace(runs, known=runs.known & reviews.experienced.reshape(runs.known.shape))
    if runs.known.sum() < FEWEST_REVIEWS or len(np.unique(runs.rows[runs.known])) < FEWEST_ITEMS:
        return None
    corrector, outputs = corrections.learn(runs, reviews, history.whole, history.fill_rate, random)
    return corrector, Trial(runs, reviews, outputs)


SEED = 0
OWN = 0.25


def learn(problem: Problem, settings: Settings) -> Learned | None:
    taught = learn_and_hold_back(problem, settings)
    return Learned(taught[0]) if taught else None


def pooled(problem: Problem, learned: Learned | None, settings: Settings) -> Outlook:
    """Items with under two demands, and portfolios too small, get the negative binomial."""
    fallback = negative_binomial(problem, None, settings)
    if learned is None:
        return fallback
    history, cover = History.of(problem, settings), Cover.of(problem)
    rows = np.arange(len(problem.panel))
    tonight = review(history, cover, rows, np.full(len(rows), history.periods))
    outputs = learned.trust * learned.corrector.outputs(tonight)
    demand, need = (corrected(tonight, outputs, side).astype(float) for side in (DEMAND, NEED))
    demand, need = (demand + OWN * (fallback.demand - demand), need + OWN * (fallback.need - need))
    seasons = history.factors[:, history.periods :]
    rate = expected_shortage(demand, np.zeros(len(rows))) / row_mean(
        sum_ahead(seasons, cover.lengths)
    )
    name = labels("pooled", problem)
    outlook = Outlook(name, name, rate[:, None] * seasons, demand, need, fallback.extra)
    return outlook.where(tonight.experienced, fallback)

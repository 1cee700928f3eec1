"""Whole distributions of demand: a smoothed guess per item, corrected by what all items teach."""

from dataclasses import replace

import numpy as np

from planning.purchasing.policies import corrections
from planning.purchasing.policies.corrections import Corrector, corrected
from planning.purchasing.policies.cover import Cover
from planning.purchasing.policies.formulas import negative_binomial
from planning.purchasing.policies.history import History
from planning.purchasing.policies.interface import Outlook, Quantiles
from planning.purchasing.policies.reviews import DEMAND, NEED, review
from planning.purchasing.policies.runs import first_of_latest, sample_runs
from planning.purchasing.policies.tide import fit_tide
from planning.purchasing.problem import Problem
from planning.settings import Settings

MOST_RUNS = 16000

FEWEST_ITEMS, FEWEST_REVIEWS = 12, 2000
"""With less to learn from, each item's own forecast does better."""


def learn(problem: Problem, settings: Settings) -> Corrector | None:
    history = History.of(problem, settings)
    both = learn_and_hold_back(history, Cover.of(problem).at_most(history.periods / 2))
    return both[0] if both else None


def learn_and_hold_back(history: History, cover: Cover) -> tuple[Corrector, Corrector] | None:
    """The corrector, and one blind to each item's latest run; None if there is too little."""
    if len(cover.review) < FEWEST_ITEMS:
        return None
    history, random = history.under(fit_tide(history)), np.random.default_rng(0)
    runs = sample_runs(history, cover, MOST_RUNS, random)
    reviews = review(history, cover, runs.rows, runs.origins)
    runs = replace(runs, known=runs.known & reviews.experienced.reshape(runs.known.shape))
    held_back = runs.origins >= first_of_latest(history, cover)[runs.rows]
    earlier = runs.known & ~held_back
    if runs.known.sum() < FEWEST_REVIEWS or len(np.unique(runs.rows[earlier])) < FEWEST_ITEMS:
        return None
    return corrections.learn(runs, reviews, held_back, history, random)


def pooled(problem: Problem, corrector: Corrector | None, settings: Settings) -> Outlook:
    """Items with under two demands, and portfolios too small, get the negative binomial."""
    fallback = negative_binomial(problem, None, settings)
    if corrector is None:
        return fallback
    history, rows = History.of(problem, settings), np.arange(len(problem.panel))
    tonight = np.full(len(rows), history.periods)
    quantiles, able = judge(corrector, history, Cover.of(problem), rows, tonight)
    return Outlook.of("pooled", problem, quantiles).where(able, fallback)


def judge(
    corrector: Corrector, history: History, cover: Cover, rows: np.ndarray, origins: np.ndarray
) -> tuple[Quantiles, np.ndarray]:
    """The quantiles at these reviews, and whether each had history enough for them."""
    reviews = review(history.under(corrector.tide), cover, rows, origins)
    outputs = corrector.outputs(reviews)
    sides = (corrected(reviews, outputs, side).astype(float) for side in (DEMAND, NEED))
    return Quantiles(*sides), reviews.experienced

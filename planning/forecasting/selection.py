"""Choosing among candidate models by their losses in a hindcast.

The five schemes that pick one model are St-Aubin's (2020, chapter 5). Picking per item follows
the noise of a short history, so the default, `combine`, only tilts an average.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from planning.forecasting.cross_validation import CrossValidation, Hindcast
from planning.forecasting.metrics import observed_mean, rank_by_bias_then_accuracy
from planning.series.classes import CLASSES, demand_pattern, suited_models
from planning.settings.forecasting import Measure, Scheme

OWN_SHARE = 0.6
"""In `combine`, how far an item's own hindcast counts against that of its class."""

SHARPNESS = 3.0
"""In `combine`, a loss greater by a tenth costs a candidate about a quarter of its weight."""

CROSTON_FAMILY = ("croston", "croston_optimized", "sba", "sbj")
FEWEST_DEMANDS = 3
LONGEST_SILENCE = 3.0
"""Croston's models learn only when demand comes. They need a few demands, the last of them no
more than this many usual intervals ago."""

PER_QUARTER = ("mmps", "mmips")
"""These schemes judge by the coming quarter in earlier years alone."""

MEASURE_NAMES: dict[Measure, str] = {
    "error": "scaled_squared_error",
    "inventory": "inventory_cost",
    "mase": "mase",
    "srmse": "srmse",
    "sapis": "sapis",
    "bias_then_accuracy": "rank_by_bias_then_accuracy",
}
"""What `model_scores.measure` calls each measure."""


@dataclass(frozen=True)
class Scores:
    """How the candidates did, `[row, candidate]`, without unit; NaN where nothing was judged.

    Under `bias_then_accuracy`, `loss` is sRMSE and `bias` is sPIS. Otherwise there is no `bias`.
    """

    loss: np.ndarray
    bias: np.ndarray | None = None

    def figures(self) -> np.ndarray:
        """The loss, or the rank from 1 by bias and then accuracy. Lower is better."""
        if self.bias is None:
            return self.loss
        ranks = 1.0 + rank_by_bias_then_accuracy(self.bias, self.loss)
        return np.where(np.isnan(self.loss), np.nan, ranks)

    def mean(self, rows: np.ndarray) -> "Scores":
        """Over these rows, `[candidate]`. Biases of opposite sign cancel, as in the thesis."""
        bias = None if self.bias is None else observed_mean(self.bias[rows].T)
        return Scores(observed_mean(self.loss[rows].T), bias)

    def beside(self, other: Self) -> "Scores":
        """With the other's candidates after these."""
        loss = np.hstack([self.loss, other.loss])
        if self.bias is None or other.bias is None:
            return Scores(loss)
        return Scores(loss, np.hstack([self.bias, other.bias]))


def item_scores(
    validation: CrossValidation,
    hindcasts: Sequence[Hindcast],
    measure: Measure,
    lost: bool,
    year: float | None = None,
) -> Scores:
    """Each row's score for each of the candidates' `hindcasts`, which end today.

    With `year`, the periods in a year, only the coming quarter in earlier years counts, unless a
    row was never seen in it. With `lost`, simulated shortages are lost sales.
    """

    def table(name: str) -> np.ndarray:
        whole = np.column_stack([validation.score(each, name, lost) for each in hindcasts])
        if year is None:
            return whole
        quarter = (np.arange(-validation.actual.shape[1], 0) + 0.5) % year < year / 4
        part = np.column_stack([validation.score(each, name, lost, quarter) for each in hindcasts])
        return np.where(np.isnan(part), whole, part)

    if measure == "bias_then_accuracy":
        return Scores(table("srmse"), table("spis"))
    return Scores(table(measure))


def group_scores(scores: Scores, classes: np.ndarray, scheme: Scheme) -> np.ndarray:
    """What many items say of each candidate, `[class, candidate]`; NaN if they say nothing.

    For `combine` it is the class's mean score over the mean of all candidates'. For `smrs` it is
    the mean rank over all items, and otherwise the mean score.
    """
    judged = ~np.isnan(scores.loss).any(axis=1)
    if scheme == "combine":
        means = (scores.mean(judged & (classes == name)) for name in CLASSES)
        return np.array([_relative(mean.figures()) for mean in means])
    if scheme == "smrs":
        overall = observed_mean(pd.DataFrame(scores.figures()[judged]).rank(axis=1).to_numpy().T)
    else:
        overall = scores.mean(judged).figures()
    return np.tile(overall, (len(CLASSES), 1))


def standings(
    scores: Scores, groups: np.ndarray, classes: np.ndarray, scheme: Scheme
) -> np.ndarray:
    """The figures by which each row chooses, `[row, candidate]`. Lower is better.

    `groups` is from `group_scores`, and `classes` names each row's demand class.
    """
    own, group = scores.figures(), groups[pd.Index(CLASSES).get_indexer(classes)]
    if scheme == "combine":
        return OWN_SHARE * _relative(own) + (1 - OWN_SHARE) * group
    return np.where(np.isnan(own), group, own) if scheme in ("mmis", "mmips") else group


def weigh(standing: np.ndarray, suitable: np.ndarray, scheme: Scheme) -> np.ndarray:
    """Each candidate's share of each row's forecast, `[row, candidate]`, summing to 1.

    For `combine` it is in proportion to exp(−SHARPNESS × standing) among the `suitable`.
    Otherwise the lowest standing takes all, and a tie goes to the first.
    """
    if scheme != "combine":
        best = np.nan_to_num(standing, nan=np.inf).argmin(axis=1)
        return np.eye(standing.shape[1])[best]
    weights = np.exp(-SHARPNESS * standing) * suitable
    return weights / weights.sum(axis=1, keepdims=True)


def suitable_candidates(values: np.ndarray, candidates: tuple[str, ...]) -> np.ndarray:
    """Which candidates may join each row's combination, `[row, candidate]`. Some always may."""
    interval, variation = demand_pattern(values)
    suited = suited_models(interval, variation)
    sold = values > 0
    silent = ~np.logical_or.accumulate(sold[:, ::-1], axis=1)
    silence = (silent & ~np.isnan(values[:, ::-1])).sum(axis=1)
    demands = sold.sum(axis=1)
    usual = (~np.isnan(values)).sum(axis=1) - silence
    lively = (demands >= FEWEST_DEMANDS) & (silence * demands <= LONGEST_SILENCE * usual)
    suitable = np.ones((len(values), len(candidates)), dtype=bool)
    for column, name in enumerate(candidates):
        if name in CROSTON_FAMILY:
            suitable[:, column] = lively & (suited == ("sba" if name[0] == "s" else "croston"))
    return suitable | ~suitable.any(axis=1, keepdims=True)


def _relative(scores: np.ndarray) -> np.ndarray:
    """Each score over the mean of the candidates'; 1 where they cannot be told apart."""
    mean = scores.mean(axis=-1, keepdims=True)
    return np.divide(scores, mean, out=np.ones_like(scores), where=mean > 1e-12)

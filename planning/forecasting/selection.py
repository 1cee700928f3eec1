"""Choosing among candidate models by their losses in a hindcast.

The five schemes that pick one model are St-Aubin's (2020, chapter 5). Picking per item follows
the noise of a short history, so the default, `combine`, only tilts an average.
"""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.stats import rankdata

from planning.forecasting.metrics import observed_mean
from planning.series.classes import CLASSES, demand_pattern, suited_models
from planning.settings.forecasting import Scheme

OWN_SHARE = 0.6
"""In `combine`, how far an item's own hindcast counts against that of its class."""

SHARPNESS = 3.0
"""In `combine`, a loss greater by a tenth costs a candidate about a quarter of its weight."""

CROSTON_FAMILY = ("croston", "croston_optimized", "sba", "sbj")
FEWEST_DEMANDS = 3
LONGEST_SILENCE = 3.0
"""Croston's models learn only when demand comes. They need a few demands, the last of them no
more than this many usual intervals ago."""


def item_scores(losses: Iterable[np.ndarray], scheme: Scheme, year: float) -> np.ndarray:
    """Mean loss `[row, candidate]`, from each candidate's losses `[row, period]` up to today.

    The schemes that choose per period look only at the coming quarter in earlier years, which
    are `year` periods long.
    """
    scores = []
    for loss in losses:
        score = observed_mean(loss)
        if scheme in ("mmps", "mmips"):
            in_quarter = (np.arange(-loss.shape[1], 0) + 0.5) % year < year / 4
            seasonal = observed_mean(np.where(in_quarter, loss, np.nan))
            score = np.where(np.isnan(seasonal), score, seasonal)
        scores.append(score)
    return np.column_stack(scores)


def group_scores(scores: np.ndarray, classes: np.ndarray, scheme: Scheme) -> np.ndarray:
    """What many items say of each candidate, `[class, candidate]`; NaN if they say nothing."""
    judged = ~np.isnan(scores).any(axis=1)
    scores, classes = scores[judged], classes[judged]
    if scheme == "combine":
        return np.array([_relative(observed_mean(scores[classes == name].T)) for name in CLASSES])
    overall = observed_mean((rankdata(scores, axis=1) if scheme == "smrs" else scores).T)
    return np.tile(overall, (len(CLASSES), 1))


def standings(
    scores: np.ndarray, groups: np.ndarray, classes: np.ndarray, scheme: Scheme
) -> np.ndarray:
    """The figures by which each row chooses, `[row, candidate]`. Lower is better."""
    group = groups[pd.Index(CLASSES).get_indexer(classes)]
    if scheme == "combine":
        return OWN_SHARE * _relative(scores) + (1 - OWN_SHARE) * group
    return np.where(np.isnan(scores), group, scores) if scheme in ("mmis", "mmips") else group


def weigh(standing: np.ndarray, suitable: np.ndarray, scheme: Scheme) -> np.ndarray:
    """Each candidate's share of each row's forecast. A tie goes to the first."""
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

"""Choose how readily the filters change their minds, by replaying the fleet's past."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.series.seeds import sample
from planning.tanks.learning.clock import Clock
from planning.tanks.learning.spans import Spans
from planning.tanks.learning.tracking import Forecasts, Temperament, track

TEMPERAMENTS = {
    "changing": Temperament(drift=0.02, swing=0.04, shift=3.5),
    "settled": Temperament(drift=0.005, swing=0.004, shift=np.inf),
    "restless": Temperament(drift=0.1, swing=0.3, shift=3.5),
}
SHOCKS = {"shared_shocks": 0.02, "no_shared_shocks": 0.0}
"""Of either kind of candidate, the first stands where the past cannot tell them apart."""
KINDS = ("sites without a sensor", "sites with a sensor")
TRIAL_SITES = 300
TRIAL_DAYS = 2 * 365
QUANTILES = (0.8, 0.9, 0.95)
"""Only the chance of using more than expected matters, so candidates are scored in that tail."""


@dataclass(frozen=True)
class Tuning:
    temperaments: tuple[Temperament, Temperament]
    shock: float
    scores: pd.DataFrame


def tune(spans: Spans, clock: Clock, metered: np.ndarray, site_id: np.ndarray) -> Tuning:
    """First a temperament for each kind of site, then whether sites share their shocks."""
    spans = spans[np.isin(spans.site, sample(site_id, TRIAL_SITES))]
    recent = spans.end >= -TRIAL_DAYS
    kinds = [recent & (metered[spans.site] == kind) for kind in (False, True)]

    def losses(temperaments: tuple[Temperament, Temperament], shock: float) -> np.ndarray:
        forecasts = track(spans, clock, metered, temperaments, shock)
        return np.array([tail_loss(spans.usage[rows], forecasts[rows]) for rows in kinds])

    tried = np.array([losses((t, t), SHOCKS["shared_shocks"]) for t in TEMPERAMENTS.values()])
    by_kind = [dict(zip(TEMPERAMENTS, column, strict=True)) for column in tried.T]
    chosen = TEMPERAMENTS[_best(by_kind[0])], TEMPERAMENTS[_best(by_kind[1])]
    both = tried.min(axis=0), losses(chosen, SHOCKS["no_shared_shocks"])
    shocks = {name: np.nansum(loss) or np.nan for name, loss in zip(SHOCKS, both, strict=True)}
    rows = [
        (subject, name, "tick_loss", loss, name == _best(scores))
        for subject, scores in zip((*KINDS, "all sites"), (*by_kind, shocks), strict=True)
        for name, loss in scores.items()
        if np.isfinite(loss)
    ]
    scores = pd.DataFrame(rows, columns=["subject_id", "candidate", "measure", "score", "chosen"])
    return Tuning(chosen, SHOCKS[_best(shocks)], scores)


def tail_loss(usage: np.ndarray, forecasts: Forecasts) -> float:
    """The mean tick loss, in shares of capacity, with each quantile's margin set in hindsight."""
    made = np.isfinite(forecasts.mean)
    if not made.any():
        return np.nan
    error, spread = (usage - forecasts.mean)[made], forecasts.spread()[made]
    levels = np.array(QUANTILES)[:, None]
    over = error - np.quantile(error / spread, QUANTILES)[:, None] * spread
    return round(float(np.maximum(levels * over, (levels - 1) * over).mean()), 8)


def _best(scores: dict[str, float]) -> str:
    return min(scores, key=scores.__getitem__)

"""Choose the filters' process noise, by replaying the fleet's past."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.forecasting.metrics import tick_loss
from planning.series.seeds import sample
from planning.tanks.state_space.forecasts import Forecasts, ProcessNoise, track
from planning.tanks.state_space.seasonality import SeasonalIndex
from planning.tanks.state_space.spans import Spans

PROCESS_NOISE = {
    "changing": ProcessNoise(level_variance=0.02, ar_variance=0.04, break_threshold=3.5),
    "settled": ProcessNoise(level_variance=0.005, ar_variance=0.004, break_threshold=np.inf),
    "restless": ProcessNoise(level_variance=0.1, ar_variance=0.3, break_threshold=3.5),
}
SHOCKS = {"shared_shocks": 0.02, "no_shared_shocks": 0.0}
"""Of either kind of candidate, the first stands where the past cannot tell them apart."""
KINDS = ("sites without a sensor", "sites with a sensor")


@dataclass(frozen=True)
class TuningParameters:
    """How the candidates are scored."""

    sites: int = 300
    """They are replayed on a sample of this many sites."""
    days: int = 2 * 365
    """Forecasts of so many recent days are scored."""
    quantile_levels: tuple[float, ...] = (0.8, 0.9, 0.95)
    """Only the chance of using more than expected matters, so they are scored in that tail."""


TUNING = TuningParameters()


@dataclass(frozen=True)
class Tuning:
    process_noise: tuple[ProcessNoise, ProcessNoise]
    shock: float
    scores: pd.DataFrame


def tune(spans: Spans, index: SeasonalIndex, metered: np.ndarray, site_id: np.ndarray) -> Tuning:
    """First the process noise for each kind of site, then whether sites share their shocks."""
    spans = spans[np.isin(spans.site, sample(site_id, TUNING.sites))]
    recent = spans.end >= -TUNING.days
    kinds = [recent & (metered[spans.site] == kind) for kind in (False, True)]

    def losses(process_noise: tuple[ProcessNoise, ProcessNoise], shock: float) -> np.ndarray:
        forecasts = track(spans, index, metered, process_noise, shock)
        return np.array([tail_loss(spans.usage[rows], forecasts[rows]) for rows in kinds])

    tried = np.array([losses((t, t), SHOCKS["shared_shocks"]) for t in PROCESS_NOISE.values()])
    by_kind = [dict(zip(PROCESS_NOISE, column, strict=True)) for column in tried.T]
    chosen = PROCESS_NOISE[_best(by_kind[0])], PROCESS_NOISE[_best(by_kind[1])]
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
    levels = np.array(TUNING.quantile_levels)[:, None]
    quantiles = np.quantile(error / spread, TUNING.quantile_levels)[:, None] * spread
    return round(float(tick_loss(error, quantiles, levels).mean()), 8)


def _best(scores: dict[str, float]) -> str:
    return min(scores, key=scores.__getitem__)

"""What a site has used since its last visit, read from the sensors of similar sites."""

from dataclasses import replace

import numpy as np
import pandas as pd

from planning.forecasting.models import forecast
from planning.tanks.data import FleetData
from planning.tanks.distribution import UsageDistribution
from planning.tanks.imputation import Imputation
from planning.tanks.imputation.parameters import IMPUTATION
from planning.tanks.methods.tracked import NAME, FittedModel
from planning.tanks.state_space.tuning import KINDS


def with_imputation(
    data: FleetData, own: UsageDistribution, imputation: Imputation
) -> UsageDistribution:
    """Up to this morning, usage is the borrowed one. From here on it is as in `own`."""
    count, history = len(data.fleet), imputation.usage.shape[1]
    known = (
        np.isin(np.arange(count), imputation.site)
        & own.known
        & (own.since >= -history)
        & ~data.gauged
    )
    so_far = np.zeros(count)
    since_visit = np.arange(-history, 0) >= own.since[imputation.site, None]
    so_far[imputation.site] = (imputation.usage * since_visit).sum(axis=1)
    expected = own.usage(-own.since)
    correction = so_far / np.where(expected > 0, expected, np.inf) - 1

    def shift(days: np.ndarray) -> np.ndarray:
        return correction * own.usage(np.minimum(days, -own.since))

    return replace(
        own,
        known=known,
        basis=np.full(count, "borrowed"),
        method=np.full(count, f"borrowed_{imputation.variant}"),
        usage=lambda days: own.usage(days) + shift(days),
        exceedance=lambda days, quantity: own.exceedance(days, quantity - shift(days)),
        scores=(),
    )


def with_imputed_forecast(
    data: FleetData, imputed: UsageDistribution, imputation: Imputation
) -> UsageDistribution:
    """From this morning on too, usage is SBA's forecast of the imputed series, as in the thesis."""
    rate, today = np.zeros(len(data.fleet)), -imputed.since
    rate[imputation.site] = forecast("sba", imputation.usage, 1).mean[:, 0]

    def usage(days: np.ndarray) -> np.ndarray:
        return imputed.usage(np.minimum(days, today)) + rate * np.maximum(days - today, 0)

    def exceedance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
        return imputed.exceedance(days, quantity + imputed.usage(days) - usage(days))

    return replace(imputed, usage=usage, exceedance=exceedance)


def compare_with_tracking(fitted: FittedModel, imputation: Imputation) -> tuple[bool, pd.DataFrame]:
    """Whether the imputation beats tracking on the recipients' latest intervals, and the scores.

    Tracking already learns the shocks that metered sites share, so it is the rival to beat.
    """
    spans, error = fitted.spans, np.abs(fitted.spans.usage - fitted.replayed.mean)
    tried = pd.DataFrame({"site": spans.site, "usage": spans.usage, "error": error})
    tried = tried[np.isin(spans.site, imputation.site)]
    tried["error"] /= tried.groupby("site")["usage"].transform("mean")
    own = tried.groupby("site").tail(IMPUTATION.held_out)["error"].mean()
    wins = imputation.helps and imputation.scores[imputation.variant] < own
    scores = pd.DataFrame(
        {
            "subject_id": KINDS[0],
            "candidate": [NAME, f"borrowed_{imputation.variant}"],
            "measure": "level_error",
            "score": [own, imputation.scores[imputation.variant]],
            "chosen": [not wins, wins],
        }
    )
    return wins, scores

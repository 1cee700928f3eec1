"""The default: a site's own history, imputed usage if that tests better, or else the fleet's."""

from dataclasses import replace

from planning.tanks.data import FleetData
from planning.tanks.distribution import Method, UsageDistribution
from planning.tanks.imputation import impute
from planning.tanks.methods.borrowed import (
    compare_with_tracking,
    with_imputation,
    with_imputed_forecast,
)
from planning.tanks.methods.cold_start import cold_start
from planning.tanks.methods.tracked import fit, tracked


def auto(data: FleetData) -> UsageDistribution:
    fitted = fit(data)
    distribution = tracked(data, fitted)
    imputation = impute(data.fleet, data.sensors)
    if imputation.scores:
        wins, scores = compare_with_tracking(fitted, imputation)
        chosen = (
            with_imputation(data, distribution, imputation).or_else(distribution)
            if wins
            else distribution
        )
        distribution = replace(chosen, scores=(*distribution.scores, scores))
    if distribution.known.all():
        return distribution
    return distribution.or_else(cold_start(data, fitted.spans, fitted.index))


def borrowing(variant: str | None) -> Method:
    """Borrow wherever it is possible, whatever the hold-out says.

    A named `variant` is the thesis's, and also forecasts from the imputed series.
    """

    def method(data: FleetData) -> UsageDistribution:
        own = tracked(data, fit(data))
        imputation = impute(data.fleet, data.sensors, variant)
        imputed = with_imputation(data, own, imputation)
        return with_imputed_forecast(data, imputed, imputation) if variant else imputed

    return method

"""The distribution that each item would have had on past mornings."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.forecasting.probabilistic import pooled
from planning.forecasting.probabilistic.blending import blend
from planning.forecasting.probabilistic.ensemble import Ensemble
from planning.forecasting.probabilistic.features import Past
from planning.forecasting.probabilistic.interface import ForecastInputs
from planning.forecasting.probabilistic.moments import Moments
from planning.forecasting.probabilistic.parametric import independent_errors, skewed_errors
from planning.forecasting.probabilistic.pooled import QuantileNetworks
from planning.settings import Settings

SKEWED_METHODS = ("auto", "pooled", "negative_binomial")
"""The others of `METHODS` take errors to be normal."""


@dataclass(frozen=True)
class PastForecasts:
    """`demand(rows, origins)` is what was forecast on past mornings, from `first_origin` on."""

    demand: Callable[[np.ndarray, np.ndarray], LeadTimeDemand]
    first_origin: int
    leads: np.ndarray
    """`[row, k]` equally likely lead times, in periods."""


def past_demand(
    inputs: ForecastInputs,
    method: str,
    fitted: Ensemble | QuantileNetworks | None,
    settings: Settings,
    rows: np.ndarray,
    origins: np.ndarray,
) -> LeadTimeDemand:
    """A row for each of `rows`, as when the period of `origins` began: `first_origin` or later.

    Only the item's own demand is hidden from then on. What was `fitted` across items, and the
    seasons, are tonight's.
    """
    moments = Moments.past(inputs, inputs.cover, rows, origins)
    if method not in SKEWED_METHODS:
        return independent_errors(moments)
    simple = skewed_errors(moments, settings)
    networks = fitted.networks if isinstance(fitted, Ensemble) else fitted
    if networks is None:
        return simple
    past = Past.of(inputs.history, rows, origins)
    made = pooled.predict(networks, past, moments.cover, inputs.panel.category[rows])
    learned = made.over(moments.factors, moments.cover, moments.whole)
    if isinstance(fitted, Ensemble):
        learned = blend(learned, simple, past)
    return learned.where(past.is_established, simple)

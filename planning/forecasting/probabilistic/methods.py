"""The ways to make the distribution, by the name of the policy that each belongs to."""

from planning.forecasting.probabilistic import ensemble, parametric
from planning.forecasting.probabilistic.interface import Method

METHODS: dict[str, Method] = {
    "auto": Method(ensemble.predict, ensemble.fit),
    "pooled": Method(ensemble.predict_by_networks, ensemble.fit_networks),
    "negative_binomial": Method(parametric.negative_binomial),
    "order_up_to": Method(parametric.order_up_to),
    "dynamic": Method(parametric.dynamic),
    "static": Method(parametric.static),
}

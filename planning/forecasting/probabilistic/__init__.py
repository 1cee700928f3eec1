"""The ways to make one predictive distribution per item, by name."""

from planning.forecasting.probabilistic import ensemble, parametric, pooled
from planning.forecasting.probabilistic.interface import Method

METHODS: dict[str, Method] = {
    "auto": Method(ensemble.predict, ensemble.fit),
    "pooled": Method(pooled.predict, pooled.fit),
    "negative_binomial": Method(parametric.negative_binomial),
    "order_up_to": Method(parametric.order_up_to),
    "dynamic": Method(parametric.dynamic),
    "static": Method(parametric.static),
}

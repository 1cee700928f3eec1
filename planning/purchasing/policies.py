"""The policies by name. Each pairs a probabilistic forecast with an ordering rule."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import with_odds
from planning.errors import SettingsError, unknown_name
from planning.forecasting.probabilistic import parametric
from planning.forecasting.probabilistic.ensemble import Ensemble
from planning.forecasting.probabilistic.hindcast import PastForecasts, past_demand
from planning.forecasting.probabilistic.interface import Forecast, ForecastInputs
from planning.forecasting.probabilistic.methods import METHODS
from planning.forecasting.probabilistic.moments import first_origin
from planning.forecasting.probabilistic.obsolescence import without_dormant
from planning.forecasting.probabilistic.pooled import QuantileNetworks
from planning.inventory.policies import imitation, rules
from planning.inventory.policies.interface import Levels, PolicyInputs
from planning.inventory.policies.learners import Kind
from planning.series.periods import periods_per_year
from planning.settings import Settings


@dataclass(frozen=True)
class Policy:
    """A name in `METHODS`, and the rule. A `learner` takes the rule's place once it is fitted."""

    method: str
    rule: Callable[[LeadTimeDemand, PolicyInputs], Levels]
    learner: Kind | None = None


POLICIES: dict[str, Policy] = {
    "auto": Policy("auto", rules.base_stock),
    "pooled": Policy("pooled", rules.base_stock),
    "negative_binomial": Policy("negative_binomial", rules.base_stock),
    "order_up_to": Policy("order_up_to", rules.order_up_to),
    "dynamic": Policy("dynamic", rules.reorder_quantity),
    "static": Policy("static", rules.reorder_quantity),
    "imitation": Policy("dynamic", rules.reorder_quantity, "stacking"),
    "imitation_lasso": Policy("dynamic", rules.reorder_quantity, "lasso"),
    "imitation_boosting": Policy("dynamic", rules.reorder_quantity, "boosting"),
    "imitation_network": Policy("dynamic", rules.reorder_quantity, "network"),
}


@dataclass(frozen=True)
class PolicyPool:
    """What the policy's forecast and its rule learned across items, if anything."""

    forecast: Ensemble | QuantileNetworks | None = None
    imitator: imitation.Imitator | None = None


def find_policy(name: str) -> Policy:
    """The policy of that name, or a `SettingsError` that suggests one."""
    if name not in POLICIES:
        raise SettingsError(unknown_name("policy", name, POLICIES))
    return POLICIES[name]


def is_allocated(settings: Settings) -> bool:
    """Whether levels are chosen for their cost, so that the policy gives only the distribution."""
    purchasing = settings.purchasing
    return purchasing.service_scope == "portfolio" or purchasing.service_measure == "line_fill_rate"


def fit_pool(inputs: ForecastInputs, settings: Settings) -> PolicyPool:
    """Learn what the policy needs from many items at once."""
    policy = find_policy(settings.purchasing.policy)
    fit, imitator = METHODS[policy.method].fit, None
    learned = fit(inputs, settings) if fit else None
    if is_allocated(settings):
        if isinstance(learned, Ensemble):  # The allocation has a control of its own.
            learned = replace(learned, service=None)
        return PolicyPool(learned)
    if policy.learner:
        random = np.random.default_rng(0)
        episodes, past = parametric.hindcast(inputs, imitation.MOST_EPISODES, random)
        years = (episodes.origins - inputs.panel.values.shape[1]).ravel()
        years = years / periods_per_year(inputs.panel.period)
        target = inputs.service_level[episodes.rows.ravel()]
        imitator = imitation.fit(policy.learner, episodes, past, target, years, random)
    return PolicyPool(learned, imitator)


def predict(inputs: ForecastInputs, pool: PolicyPool, settings: Settings) -> Forecast:
    """Each row's distribution, from its own history and the pool alone.

    Its `method` is the name of the policy that really sets the row's levels.
    """
    name = settings.purchasing.policy
    policy = find_policy(name)
    forecast = METHODS[policy.method].predict(inputs, pool.forecast, settings)
    if policy.rule is rules.base_stock:
        forecast = without_dormant(forecast, inputs.panel)
    if pool.imitator:
        return replace(forecast, method=np.full(len(inputs.panel), name, dtype=object))
    return forecast


def past_forecasts(inputs: ForecastInputs, pool: PolicyPool, settings: Settings) -> PastForecasts:
    """What the policy would have forecast on past mornings."""
    method = find_policy(settings.purchasing.policy).method
    demand = partial(past_demand, inputs, method, pool.forecast, settings)
    return PastForecasts(demand, first_origin(inputs), inputs.cover.leads)


def set_levels(
    demand: LeadTimeDemand, inputs: PolicyInputs, pool: PolicyPool, settings: Settings
) -> Levels:
    """Each row's reorder point and order-up-to level. A fill rate is under service control."""
    if inputs.fill_rate and isinstance(pool.forecast, Ensemble) and pool.forecast.service:
        target = with_odds(inputs.service_level, pool.forecast.service.odds_multiplier)
        inputs = replace(inputs, service_level=target)
    if pool.imitator:
        return imitation.levels(demand, inputs, pool.imitator)
    return find_policy(settings.purchasing.policy).rule(demand, inputs)

"""The ordering policies, by name."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from planning.errors import SettingsError, unknown_name
from planning.purchasing.cover_demand import CHANCES
from planning.purchasing.policies.cover import Cover, row_mean, sum_ahead
from planning.purchasing.problem import Levels, Problem
from planning.settings import Settings


@dataclass(frozen=True)
class PolicyPool:
    """What the policy learned across items."""


def dynamic(problem: Problem) -> Levels:
    """s = forecast over the cover + z √(cover × MSE) (St-Aubin 2020, equation 6.1)."""
    cover = Cover.of(problem)
    forecast = problem.forecast.mean * problem.demand_factor[:, None]
    sums = sum_ahead(forecast, cover.lengths)
    mean = row_mean(sums)
    variance = cover.length * (problem.forecast.spread * problem.demand_factor) ** 2
    deviation = np.sqrt(variance + row_mean((sums - mean[:, None]) ** 2))
    level = np.maximum(mean + ndtri(problem.service_level) * deviation, 0)
    level = np.where(problem.whole_units, np.ceil(level - 0.5), level)
    scores = ndtri(np.clip(CHANCES, 1e-5, 1 - 1e-5))
    quantiles = np.maximum(mean[:, None] + scores * deviation[:, None], 0)
    policy = np.full(len(mean), "dynamic")
    model = problem.forecast.model
    return Levels(level, level + problem.lot_size, mean, quantiles, policy, forecast, model)


POLICIES = {"auto": dynamic, "dynamic": dynamic}


def fit_pool(problem: Problem, settings: Settings) -> PolicyPool:
    """Learn what the policy needs from all items at once."""
    if settings.purchasing.policy not in POLICIES:
        raise SettingsError(unknown_name("policy", settings.purchasing.policy, POLICIES))
    return PolicyPool()


def set_levels(problem: Problem, pool: PolicyPool, settings: Settings) -> Levels:
    """Each item's levels, from its own rows and the pool alone."""
    return POLICIES[settings.purchasing.policy](problem)

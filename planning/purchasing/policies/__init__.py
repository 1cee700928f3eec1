"""The ordering policies by name, and the two steps in which any of them is used."""

from dataclasses import dataclass
from functools import partial

from planning.errors import SettingsError, unknown_name
from planning.purchasing.policies import auto, formulas, imitation, pooled
from planning.purchasing.policies.corrections import Corrector
from planning.purchasing.policies.interface import Policy
from planning.purchasing.policies.learners import Kind
from planning.purchasing.policies.levels import levels_for
from planning.purchasing.problem import Levels, Problem
from planning.settings import Settings

_LEARNERS: dict[str, Kind] = {
    "imitation": "stacking",
    "imitation_lasso": "lasso",
    "imitation_boosting": "boosting",
    "imitation_network": "network",
}

POLICIES: dict[str, Policy] = {
    "auto": Policy(auto.auto, auto.learn, textbook=False),
    "pooled": Policy(pooled.pooled, pooled.learn, textbook=False),
    "negative_binomial": Policy(formulas.negative_binomial, textbook=False),
    "order_up_to": Policy(formulas.order_up_to),
    "dynamic": Policy(formulas.dynamic),
    "static": Policy(formulas.static),
    **{
        name: Policy(imitation.imitation, partial(imitation.learn, name, kind))
        for name, kind in _LEARNERS.items()
    },
}


@dataclass(frozen=True)
class PolicyPool:
    """What the policy learned across items, if anything."""

    learned: auto.Blend | Corrector | imitation.Imitator | None = None


def find_policy(name: str) -> Policy:
    """The policy of that name, or a `SettingsError` that suggests one."""
    if name not in POLICIES:
        raise SettingsError(unknown_name("policy", name, POLICIES))
    return POLICIES[name]


def fit_pool(problem: Problem, settings: Settings) -> PolicyPool:
    """Learn what the policy needs from many items at once."""
    learn = find_policy(settings.purchasing.policy).learn
    return PolicyPool(learn(problem, settings) if learn else None)


def set_levels(problem: Problem, pool: PolicyPool, settings: Settings) -> Levels:
    """Each item's levels, from its own row and the pool alone."""
    policy = find_policy(settings.purchasing.policy)
    outlook = policy.outlook(problem, pool.learned, settings)
    return levels_for(problem, outlook, policy.textbook, settings)

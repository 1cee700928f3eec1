"""What every policy is: perhaps something learned across items, then an outlook per item."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, NamedTuple, Self

import numpy as np

from planning.purchasing.problem import Problem
from planning.settings import Settings


class Quantiles(NamedTuple):
    """Arrays [rows, chances]."""

    demand: np.ndarray
    """Of demand over the cover."""
    need: np.ndarray
    """The stock position that gives each service, by the measure in force."""


@dataclass(frozen=True)
class Outlook:
    """What a policy expects of each item, before any buyer's `demand_factor`."""

    policy: np.ndarray
    model: np.ndarray
    forecast: np.ndarray
    demand: np.ndarray
    need: np.ndarray
    extra: np.ndarray
    """How far above the reorder point the policy itself orders, whatever an order costs."""

    @classmethod
    def of(cls, policy: str, problem: Problem, quantiles: Quantiles) -> Self:
        """An outlook that publishes tonight's forecast, and orders no more than it needs."""
        made = problem.forecast
        extra = np.zeros(len(problem.panel))
        return cls(labels(policy, problem), made.model, made.mean, *quantiles, extra)

    def where(self, chosen: np.ndarray, other: Self) -> Self:
        """This outlook for the `chosen` items, and `other` for the rest."""
        pairs = ((getattr(self, part.name), getattr(other, part.name)) for part in fields(self))
        return type(self)(*(np.where(chosen, mine.T, theirs.T).T for mine, theirs in pairs))


@dataclass(frozen=True)
class Policy:
    """`outlook` is given what `learn` returned: None if there was too little to learn from.

    A `textbook` policy keeps to its paper: it rounds up, and heeds neither lost sales nor an
    item's having died.
    """

    outlook: Callable[[Problem, Any, Settings], Outlook]
    learn: Callable[[Problem, Settings], Any] | None = None
    textbook: bool = True


def labels(name: str, problem: Problem) -> np.ndarray:
    """`name` for every item."""
    return np.full(len(problem.panel), name, dtype=object)

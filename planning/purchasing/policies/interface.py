"""What every policy is: perhaps something learned across items, then an outlook per item."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from planning.purchasing.problem import Problem
from planning.settings import Settings
from planning.tables.frames import Frames


@dataclass(frozen=True)
class Outlook:
    """What a policy expects of each item, before any buyer's `demand_factor`."""

    policy: np.ndarray
    model: np.ndarray
    forecast: np.ndarray
    demand: np.ndarray
    """[items, chances] quantiles of demand over the cover."""
    need: np.ndarray
    """[items, chances] the stock position that gives each service, by the measure in force."""
    extra: np.ndarray
    """How far above the reorder point the policy itself orders, whatever an order costs."""
    records: Frames = field(default_factory=dict)

    def where(self, chosen: np.ndarray, other: Self) -> Self:
        """This outlook for the `chosen` items, and `other` for the rest."""
        parts = {}
        for name in ("policy", "model", "forecast", "demand", "need", "extra"):
            mine = getattr(self, name)
            rows = chosen if mine.ndim == 1 else chosen[:, None]
            parts[name] = np.where(rows, mine, getattr(other, name))
        return replace(self, **parts)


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

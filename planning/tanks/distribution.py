"""What every tank method returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from planning.tanks.data import FleetData

LOOK_AHEAD_DAYS = 2 * 365
"""Usage is forecast this far from a site's last known level."""


@dataclass(frozen=True)
class UsageDistribution:
    """Each site's usage from the morning `since`, on which `used` is known, as a distribution.

    With U(d) the usage over d days from then, in the site's unit, `usage(d)` is E[U(d)] and
    `exceedance(d, q)` is P(U(d) ≥ q). Both take and give [site] arrays, and neither falls as d
    grows. They mean nothing at a site that is not `known` to the method.
    `scores` are the method's own `model_scores`, if it tried several candidates. `notes` are
    [site] remarks on its level or rate by name, each 0 where it does not apply.

    A date that is revised with each reading runs a risk every time that it is left for later, so a
    lumpy site needs more margin than one date's risk suggests. `risk_factor` is the share of
    1 − service level that one date may then take.
    """

    known: np.ndarray
    basis: np.ndarray
    method: np.ndarray
    since: np.ndarray
    used: np.ndarray
    usage: Callable[[np.ndarray], np.ndarray]
    exceedance: Callable[[np.ndarray, np.ndarray], np.ndarray]
    scores: tuple[pd.DataFrame, ...] = ()
    notes: Mapping[str, np.ndarray] = field(default_factory=dict)
    risk_factor: np.ndarray | float = 1.0

    def days_until(self, quantity: np.ndarray, risk: np.ndarray | float) -> np.ndarray:
        """[site] the least d with P(U(d) ≥ `quantity`) > `risk`: a first-passage quantile."""
        return _first_day(lambda days: self.exceedance(days, quantity) > risk, quantity)

    def days_to_use(self, quantity: np.ndarray) -> np.ndarray:
        """[site] the least d with E[U(d)] ≥ `quantity`."""
        return _first_day(lambda days: self.usage(days) >= quantity * (1 - 1e-9), quantity)

    def or_else(self, other: "UsageDistribution") -> "UsageDistribution":
        """This distribution where it knows the site, and the other elsewhere."""
        if self.known.all():
            return self
        if not self.known.any():
            return other

        def pick(mine: np.ndarray | float, theirs: np.ndarray | float) -> np.ndarray:
            return np.where(self.known, mine, theirs)

        return UsageDistribution(
            self.known | other.known,
            pick(self.basis, other.basis),
            pick(self.method, other.method),
            pick(self.since, other.since),
            pick(self.used, other.used),
            lambda days: pick(self.usage(days), other.usage(days)),
            lambda days, q: pick(self.exceedance(days, q), other.exceedance(days, q)),
            self.scores + other.scores,
            {
                name: pick(self.notes.get(name, 0.0), other.notes.get(name, 0.0))
                for name in {*self.notes, *other.notes}
            },
            pick(self.risk_factor, other.risk_factor),
        )


Method = Callable[[FleetData], UsageDistribution]


def _first_day(reached: Callable[[np.ndarray], np.ndarray], quantity: np.ndarray) -> np.ndarray:
    """By bisection, up to the look-ahead; 0 where there is no `quantity` to reach."""
    low, high = np.zeros(len(quantity), np.int64), np.where(quantity > 0, LOOK_AHEAD_DAYS, 0)
    while (high - low > 1).any():
        middle = (low + high + 1) // 2
        done = reached(middle)
        low, high = np.where(done, low, middle), np.where(done, middle, high)
    return high

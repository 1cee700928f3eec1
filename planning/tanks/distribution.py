"""What every tank method returns."""

from collections.abc import Callable
from dataclasses import dataclass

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
    `scores` are the method's own `model_scores`, if it tried several candidates.
    """

    known: np.ndarray
    basis: np.ndarray
    method: np.ndarray
    since: np.ndarray
    used: np.ndarray
    usage: Callable[[np.ndarray], np.ndarray]
    exceedance: Callable[[np.ndarray, np.ndarray], np.ndarray]
    scores: tuple[pd.DataFrame, ...] = ()

    def days_until(self, quantity: np.ndarray, risk: np.ndarray | float) -> np.ndarray:
        """[site] the least d with P(U(d) ≥ `quantity`) > `risk`: a first-passage quantile."""
        low = np.zeros(len(quantity), np.int64)
        high = np.where(quantity > 0, LOOK_AHEAD_DAYS, 0)
        while (high - low > 1).any():
            middle = (low + high + 1) // 2
            reached = self.exceedance(middle, quantity) > risk
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return high

    def or_else(self, other: "UsageDistribution") -> "UsageDistribution":
        """This distribution where it knows the site, and the other elsewhere."""
        if self.known.all():
            return self
        if not self.known.any():
            return other

        def pick(mine: np.ndarray, theirs: np.ndarray) -> np.ndarray:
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
        )


Method = Callable[[FleetData], UsageDistribution]

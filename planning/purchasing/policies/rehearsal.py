"""Try levels on the latest reviews of many items, against the demand that really followed."""

from dataclasses import dataclass

import numpy as np

from planning.purchasing.cover_demand import quantile
from planning.purchasing.policies.corrections import LARGEST_DEMAND
from planning.purchasing.policies.runs import Runs
from planning.purchasing.policies.service import in_units
from planning.series.stock_simulation import Replay


@dataclass(frozen=True)
class Rehearsal:
    """A run per item. The arrays are [runs, reviews]; quantiles have a row per review."""

    runs: Runs
    target: np.ndarray
    whole: np.ndarray
    weight: np.ndarray
    """One over the item's scale, so that items count alike; 0 where a review does not count."""

    def level(self, quantiles: np.ndarray, caution: float = 1.0) -> np.ndarray:
        """The level that allows the target's risk, divided by `caution`."""
        chance = cautious(self.target.ravel(), caution)
        return quantile(quantiles, chance).reshape(self.target.shape)

    def cost(self, level: np.ndarray) -> np.ndarray:
        """Each item's stock held and short, priced by its target."""
        cost = self._replay(level, upward=False).cost(self.target[:, 0])
        return (self.weight * cost).sum(axis=1)

    def failures(self, level: np.ndarray, fill_rate: bool) -> tuple[np.ndarray, np.ndarray]:
        """Each item's covers or demand that went short, and how many there were in all."""
        replay = self._replay(level, upward=fill_rate)
        if not fill_rate:
            return (~replay.served * (self.weight > 0)).sum(axis=1), (self.weight > 0).sum(axis=1)
        wanted = np.minimum(self.weight * replay.demand, LARGEST_DEMAND)
        missed = wanted * replay.missed / np.maximum(replay.demand, 1e-12)
        return missed.sum(axis=1), wanted.sum(axis=1)

    def _replay(self, level: np.ndarray, upward: bool) -> Replay:
        return self.runs.replay(in_units(level, self.whole, upward) * (self.weight > 0))


def cautious(chance: np.ndarray, caution: float) -> np.ndarray:
    """`chance` with its odds multiplied by `caution`."""
    return chance * caution / (1 + chance * (caution - 1))

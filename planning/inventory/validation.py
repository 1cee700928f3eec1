"""Try levels on the latest reviews of many items, against the demand that really followed."""

from dataclasses import dataclass

import numpy as np

from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import quantile, with_odds
from planning.inventory.reorder_points import in_units
from planning.inventory.simulation import Replay, simulate

LARGEST_DEMAND = 100.0
"""In a fill rate no period counts for more than so many of the item's usual ones."""


@dataclass(frozen=True)
class Episodes:
    """Arrays `[episode, review]`. Demand is summed from the morning of each review."""

    rows: np.ndarray
    origins: np.ndarray
    known: np.ndarray
    """Whether the review took place and all its cover was observed."""
    until_next: np.ndarray
    until_arrival: np.ndarray
    over_cover: np.ndarray

    def replay(self, levels: np.ndarray) -> Replay:
        """Order up to `levels` at each review, from no stock; report on the end of each cover."""
        levels = np.reshape(levels, self.origins.shape)
        at_once = simulate(self.until_next, levels, levels, 0)
        closing = at_once.closing + self.until_next - self.over_cover
        demand = self.over_cover - self.until_arrival
        return Replay(demand, closing, np.clip(-closing, 0, demand), at_once.ordered)


@dataclass(frozen=True)
class ValidationSimulation:
    """An episode per item. The arrays are `[episode, review]`; quantiles have a row per review."""

    episodes: Episodes
    target: np.ndarray
    whole: np.ndarray
    weight: np.ndarray
    """One over the item's scale, so that items count alike; 0 where a review does not count."""

    def level(self, quantiles: np.ndarray, odds_multiplier: float = 1.0) -> np.ndarray:
        """The quantile at each target, once its odds are multiplied."""
        chance = with_odds(self.target.ravel(), odds_multiplier)
        return quantile(quantiles, chance).reshape(self.target.shape)

    def cost(self, demand: LeadTimeDemand) -> float:
        """Stock held and short under the quantiles of `demand`, priced by each item's target."""
        cost = self._replay(self.level(demand.quantiles), upward=False).cost(self.target[:, 0])
        return float((self.weight * cost).sum())

    def failures(self, level: np.ndarray, fill_rate: bool) -> tuple[np.ndarray, np.ndarray]:
        """Each item's covers or demand that went short, and how many there were in all."""
        replay = self._replay(level, upward=fill_rate)
        if not fill_rate:
            return (~replay.served * (self.weight > 0)).sum(axis=1), (self.weight > 0).sum(axis=1)
        wanted = np.minimum(self.weight * replay.demand, LARGEST_DEMAND)
        missed = wanted * replay.missed / np.maximum(replay.demand, 1e-12)
        return missed.sum(axis=1), wanted.sum(axis=1)

    def _replay(self, level: np.ndarray, upward: bool) -> Replay:
        return self.episodes.replay(in_units(level, self.whole, upward) * (self.weight > 0))

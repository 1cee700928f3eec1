"""One service target for many items, met at the least cost.

    minimise Σ cost   subject to   Σ weight · (1 − service) ≤ the shortage allowed

This is a multiple-choice knapsack. Given a multiplier, the price of a unit of shortage, each item
minimises its own cost + multiplier · shortage, which is marginal analysis: stock goes where it buys
most service. That is optimal for the shortage that it gives, and overshoots by at most one item's
step. A few items are allocated by dynamic programming, since one step may then be much of the cost.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planning.inventory.frontiers import Choices
from planning.kernels import kernel

STATES = 4096
"""The dynamic program keeps the cheapest allocation in each of so many ranges of shortage."""
LEEWAY = 1.002
"""That may add a little shortage to the best allocation, which must not then be refused."""


@dataclass(frozen=True)
class Margins:
    """The steps along convex `frontiers`, whose rows count `weight[row]` in the overall service."""

    frontiers: Choices
    weight: np.ndarray
    prices: np.ndarray
    """`[row, step]` what each step costs for each unit of shortage that it prevents."""

    @classmethod
    def of(cls, frontiers: Choices, weight: np.ndarray) -> Self:
        prevented = np.diff(frontiers.service) * weight[:, None]
        never = np.full(prevented.shape, np.inf)
        prices = np.divide(np.diff(frontiers.cost), prevented, out=never, where=prevented > 0)
        return cls(frontiers, weight, prices)

    def choose(self, multiplier: float) -> Choices:
        """`[row]` the choices that take every step that costs no more than `multiplier`."""
        return self.frontiers.at((self.prices <= multiplier).sum(axis=1))

    def multipliers(self, allowed: np.ndarray) -> np.ndarray:
        """For each of `allowed`, the least multiplier that leaves no more shortage than that."""
        is_step = np.isfinite(self.prices)
        prices = self.prices[is_step]
        order = np.argsort(prices, kind="stable")
        prevented = (np.diff(self.frontiers.service) * self.weight[:, None])[is_step][order]
        needed = shortage(self.choose(-1.0), self.weight) - allowed
        steps = np.searchsorted(np.append(0.0, prevented.cumsum()), needed)
        return np.append(0.0, prices[order])[np.minimum(steps, len(prices))]


def shortage(chosen: Choices, weight: np.ndarray) -> float:
    """Σ weight · (1 − service)."""
    return float((weight * (1 - chosen.service)).sum())


def cheapest_allocations(choices: Choices, weight: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """`[allowed, row]` the places in `choices[row, k]` that leave no more shortage at least cost.

    Where none do, those that leave least.
    """
    short = weight[:, None] * (choices.service[:, -1:] - choices.service)
    least = shortage(choices.at(np.full(len(weight), -1)), weight)
    room = LEEWAY * np.maximum(allowed - least, 0.0)
    came_from = np.zeros((len(weight), STATES, 2), np.int16)
    left, cost = _extend(short, choices.cost, room.max() + 1e-12, came_from)
    state = np.where(left <= room[:, None], cost, np.inf).argmin(axis=1)
    places = np.empty((len(allowed), len(weight)), np.int64)
    for row in reversed(range(len(weight))):
        state, places[:, row] = came_from[row, state].T
    return places


@kernel
def _extend(
    short: np.ndarray, costs: np.ndarray, room: float, came_from: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Add the rows one by one. The ranges are even in the root of shortage, and 0 has its own."""
    left, cost = np.zeros(STATES), np.full(STATES, np.inf)
    cost[0] = 0.0
    for row in range(len(short)):
        new_left, new_cost, cheapest = np.zeros(STATES), np.full(STATES, np.inf), np.inf
        for state in range(STATES):
            if cost[state] >= cheapest:
                continue
            cheapest = cost[state]
            for k in range(short.shape[1]):
                total, price = left[state] + short[row, k], cost[state] + costs[row, k]
                if total <= room:
                    to = int(np.ceil((STATES - 1) * np.sqrt(total / room)))
                    if price < new_cost[to]:
                        new_left[to], new_cost[to] = total, price
                        came_from[row, to, 0], came_from[row, to, 1] = state, k
                if short[row, k] == 0:
                    break
        left, cost = new_left, new_cost
    return left, cost

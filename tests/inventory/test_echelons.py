"""Serial systems with normal demand of 100 ± 20 a period. Stages count from the customer."""

from typing import NamedTuple

import numpy as np
import pytest

from planning.distributions.cover import Cover
from planning.distributions.families import normal
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import quantile
from planning.distributions.tree import Tree
from planning.inventory.echelons import requirements

MEAN, DEVIATION = 100.0, 20.0


class Serial(NamedTuple):
    """`levels` and `cost` are from `ssm_serial.optimize_base_stock_levels` of stockpyl 1.0.2."""

    echelon_holding: tuple[float, ...]
    periods: tuple[int, ...]
    stockout_cost: float
    levels: tuple[float, ...]
    cost: float

    @property
    def holding(self):
        return np.cumsum(self.echelon_holding[::-1])[::-1]

    @property
    def in_transit(self):
        """The part of the cost that no levels can change."""
        return MEAN * self.holding[1:] @ self.periods[:-1]

    def cost_of(self, levels):
        """By the recursion of Clark and Scarf, on the same draws for any levels."""
        random, stock, cost = np.random.default_rng(0), np.inf, 0.0
        for level, periods, holding in reversed(
            list(zip(levels, self.periods, self.echelon_holding, strict=True))
        ):
            demand = random.normal(MEAN * periods, DEVIATION * periods**0.5, 400_000)
            stock = np.minimum(level, stock) - demand
            cost += holding * stock.mean()
        return cost + (self.stockout_cost + self.holding[0]) * np.maximum(-stock, 0).mean()


SYSTEMS = [
    Serial((1, 1), (2, 4), 38, (255.47, 690.83), 374.40),
    Serial((0.25, 1), (2, 4), 23.75, (266.17, 683.11), 321.38),
    Serial((0.001, 1), (2, 4), 19.019, (311.31, 680.74), 301.18),
    Serial((2, 1, 1), (2, 1, 3), 36, (245.97, 356.44, 681.92), 780.93),
]


def planned_levels(system):
    covers, stages = np.cumsum(system.periods, dtype=float), len(system.periods)
    demand = LeadTimeDemand(
        mean=np.full((stages, int(covers[-1])), MEAN),
        quantiles=normal(MEAN * covers, DEVIATION**2 * covers),
        dispersion=np.full(stages, DEVIATION**2 / MEAN),
        cover=Cover(covers[:, None] - 1, np.ones(stages)),
        whole=np.zeros(stages, bool),
    )
    tree = Tree(np.append(np.arange(1, stages), -1))
    own = demand.scaled(1.0 * ~tree.is_hub)
    target = np.full(stages, system.stockout_cost / (system.stockout_cost + system.holding[0]))
    found = requirements(
        tree, own.quantiles, own.expected, demand.take(tree.hubs), target, system.holding
    )
    return quantile(found.quantiles, found.chance)


@pytest.mark.parametrize("system", SYSTEMS)
def test_levels_cost_within_two_percent_of_the_clark_and_scarf_optimum(system):
    assert system.cost_of(system.levels) == pytest.approx(system.cost, rel=0.01)
    ours, best = (system.cost_of(each) for each in (planned_levels(system), system.levels))
    assert ours - system.in_transit <= 1.02 * (best - system.in_transit)

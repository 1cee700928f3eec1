"""Levels for a tree of locations, by the decomposition of Clark and Scarf (1960).

Each row has a requirement: the random amount that its echelon's position must reach for a
customer to be served. A selling location's is its demand over transfer time and review period. A
hub's is W = D + ΣZ: the demand D of its echelon while its own supply is on the way, pooled, plus
the requirements Z of those that it supplies. These are summed quantile by quantile, since a hub
that is short leaves them all at one risk (the balance assumption of Eppen and Schrage, 1981).

With the target α at the selling locations, stock that costs h there and h' one link above a row
is sent down to that row until its risk is ε = (1 − α)(1 − h'/h). For a row that buys, h' = 0.
"""

from typing import NamedTuple

import numpy as np

from planning.distributions.families import TINY
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import QUANTILE_LEVELS, quantile, with_odds
from planning.distributions.tree import Tree
from planning.kernels import kernel

LEAST_PREMIUM = 0.2
"""Stock is at least this share cheaper one link higher up, where it can still go anywhere."""

_BISECTIONS = 24


class Requirements(NamedTuple):
    """Of each row's echelon, and for a hub also of its own sales alone."""

    quantiles: np.ndarray
    """`[row, QUANTILE_LEVELS]` the position that gives each service at the selling locations."""
    chance: np.ndarray
    """`[row]` the level of those quantiles at which the row is best held: 1 − ε."""
    own_chance: np.ndarray


def requirements(
    tree: Tree,
    own: np.ndarray,
    own_mean: np.ndarray,
    echelon: LeadTimeDemand,
    target: np.ndarray,
    holding_cost: np.ndarray,
) -> Requirements:
    """Work up the `tree` from what each row requires for its `own[row, QUANTILE_LEVELS]` sales.

    `own_mean[row]` is their mean over its cover. `echelon` has a row for each of `tree.hubs`: its
    summed demand, up to the end of the covers below it. The costs of holding may have any unit.

    Above 1 − ε a row takes no more, so its hub sees the risk ε + (1 − ε) P(D + Z' > y), where Z'
    is Z given that it is below that quantile. The result is the echelon's own distribution plus
    what W exceeds D + the pooled demand by, so it keeps that forecast's tails and lead times.
    """
    is_hub, parent = tree.is_hub, np.where(tree.parent >= 0, tree.parent, np.arange(len(tree)))
    ratio = np.minimum(holding_cost[parent] / holding_cost, 1 - LEAST_PREMIUM) * (tree.parent >= 0)
    quantiles, mean, cheaper = own.copy(), own_mean.copy(), ratio.copy()
    mean[tree.hubs] = echelon.expected
    odds = target / (1 - target)
    for hubs in tree.hubs_upward():
        pooled, aim = echelon.take(np.searchsorted(tree.hubs, hubs)), target[hubs, None]
        inner_mean = own_mean[hubs] + tree.over_children(mean)[hubs]
        premium = tree.over_children(mean * (1 - cheaper))[hubs] / (inner_mean + TINY)
        taken = 1 - (1 - aim) * premium[:, None]
        inner = own[hubs] + tree.over_children(_at_odds(quantiles, odds / odds[parent]))[hubs]
        inner = _at(inner, QUANTILE_LEVELS * taken)
        multiplier = (1 - aim) / (taken - aim)
        levels = np.minimum(QUANTILE_LEVELS / taken, with_odds(QUANTILE_LEVELS, multiplier))

        waiting = pooled.with_mean(np.maximum(pooled.expected - inner_mean, 0))
        apart = _quantiles_of_sum(waiting, inner, levels)
        usual = np.tile(QUANTILE_LEVELS, (len(hubs), 1))
        together = _quantiles_of_sum(waiting, pooled.with_mean(inner_mean), usual)
        needed = np.maximum(pooled.quantiles + apart - together, 0)
        quantiles[hubs] = np.maximum.accumulate(needed, axis=1)
        cheaper[hubs] *= 1 - premium
    chance = 1 - (1 - target) * (1 - cheaper)
    return Requirements(
        quantiles, chance, np.where(is_hub, 1 - (1 - target) * LEAST_PREMIUM, chance)
    )


def _at(quantiles: np.ndarray, levels: np.ndarray) -> np.ndarray:
    return np.column_stack([quantile(quantiles, np.minimum(each, 1)) for each in levels.T])


def _at_odds(quantiles: np.ndarray, multiplier: np.ndarray) -> np.ndarray:
    """A row with a higher target than its hub's is kept at as much better odds."""
    rows, moved = np.flatnonzero(multiplier != 1), quantiles.copy()
    moved[rows] = _at(quantiles[rows], with_odds(QUANTILE_LEVELS, multiplier[rows, None]))
    return moved


@kernel
def _quantiles_of_sum(first: np.ndarray, second: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """At `levels[row, k]`, of the sum of two independent amounts that are given as quantiles."""
    found = np.empty(levels.shape)
    for row in range(len(levels)):
        low = first[row, 0] + second[row, 0]
        for k in range(levels.shape[1]):
            high = first[row, -1] + second[row, -1]
            for _ in range(_BISECTIONS):
                middle = (low + high) / 2
                if _chance_within(first[row], second[row], middle) < levels[row, k]:
                    low = middle
                else:
                    high = middle
            found[row, k] = low
    return found


@kernel
def _chance_within(first: np.ndarray, second: np.ndarray, limit: float) -> float:
    """P(first + second ≤ limit), with two points standing for each span of `first`."""
    chance, above = 0.0, len(second)
    for point in range(2 * (len(first) - 1)):
        k = point // 2
        left = limit - first[k] - (0.25 + 0.5 * (point % 2)) * (first[k + 1] - first[k])
        while above > 0 and second[above - 1] > left:
            above -= 1
        if above == 0:
            break
        within = QUANTILE_LEVELS[above - 1]
        if above < len(second):
            share = (left - second[above - 1]) / (second[above] - second[above - 1])
            within += share * (QUANTILE_LEVELS[above] - within)
        chance += within * (QUANTILE_LEVELS[k + 1] - QUANTILE_LEVELS[k]) / 2
    return chance

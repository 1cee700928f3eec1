"""Freak orders: periods so far above all an item's others that its own tail cannot explain them."""

import numpy as np

FEWEST_DEMANDS = 6
"""With fewer, nobody can say what is ordinary."""

SMALLEST_JUMP = 4.0
"""A freak is at least this many times the largest ordinary period, however steady the item."""

FREAK_CHANCE = 0.01
"""The chance below which a jump is not taken for the item's own tail."""

TAIL_DEMANDS = 16
"""The tail is read from the upper half of the demands, and from no more than these."""

PRIOR_TAIL, PRIOR_DEMANDS = 0.7, 3
"""Until an item shows otherwise its tail is taken to be heavy, on the word of three demands."""


def outlier_ceilings(values: np.ndarray, periods_per_year: float) -> np.ndarray:
    """Per row, the largest ordinary period if there are freaks above it, and infinity if not.

    The largest period may be a freak. So may the two largest, unless they are neighbours (a new
    level) or whole years apart (a season).
    """
    ceilings = np.full(len(values), np.inf)
    if values.shape[1] < FEWEST_DEMANDS:
        return ceilings
    sizes = np.where(values > 0, values, 0.0)
    ranked = np.sort(sizes, axis=1)[:, ::-1][:, : TAIL_DEMANDS + 3]
    demands = np.count_nonzero(sizes, axis=1)
    for freaks in (1, 2):
        jumps = ranked[:, freaks - 1] >= SMALLEST_JUMP * ranked[:, freaks]
        rows = np.flatnonzero(jumps & (demands >= FEWEST_DEMANDS + freaks - 1))
        rows = rows[_chance_of_jump(ranked[rows], demands[rows], freaks) < FREAK_CHANCE]
        if freaks == 2:
            rows = rows[_unrelated(sizes[rows], periods_per_year)]
        ceilings[rows] = ranked[rows, freaks]
    return ceilings


def _chance_of_jump(ranked: np.ndarray, demands: np.ndarray, freaks: int) -> np.ndarray:
    """The chance of so wide a step below the `freaks` largest of the sizes `ranked` downward.

    In a Pareto tail the steps j·log(x_j / x_(j+1)) are independent and exponential (Hill, 1975).
    After m steps that sum to s, the next exceeds d with chance (1 + d / s)^(−m).
    """
    rank = np.arange(1, ranked.shape[1])
    in_tail = (rank > freaks) & (rank <= freaks + (demands[:, None] - freaks) // 2)
    with np.errstate(divide="ignore", invalid="ignore"):
        steps = rank * np.log(ranked[:, :-1] / ranked[:, 1:])
    total = np.where(in_tail, steps, 0.0).sum(axis=1) + PRIOR_TAIL * PRIOR_DEMANDS
    return (1 + steps[:, freaks - 1] / total) ** -(in_tail.sum(axis=1) + PRIOR_DEMANDS)


def _unrelated(sizes: np.ndarray, periods_per_year: float) -> np.ndarray:
    largest = np.argsort(sizes, axis=1)[:, -2:]
    apart = np.abs(largest[:, 0] - largest[:, 1]) % periods_per_year
    return np.minimum(apart, periods_per_year - apart) > 1.5

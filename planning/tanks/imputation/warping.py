"""Dynamic time warping (Sakoe and Chiba, 1978), with the steps and norm that Ducharme uses."""

import numpy as np

from planning.kernels import kernel

BAND_WEEKS = 4
"""How far a week may be shifted. The thesis has no band; with one, winter cannot match spring."""
LEAST_WEEKS = 4
"""Two sites that share fewer known weeks cannot be compared."""
UNLIKE = 10.0
"""The distance between such sites: far above any real one."""


@kernel
def warped_distance(one: np.ndarray, other: np.ndarray, band: int) -> float:
    """The distance between two [steps, variables] series of equal length, per step of both.

    g(i, j) = min(g(i−1, j) + d, g(i, j−1) + d, g(i−1, j−1) + 2d), where d is the L1 distance
    between step i of one and step j of the other, and |i − j| ≤ `band`.
    """
    steps, variables = one.shape
    cost = np.full(steps + 1, np.inf)
    cost[0] = 0.0
    for i in range(steps):
        first = max(i - band, 0)
        diagonal, cost[first] = cost[first], np.inf
        for j in range(first, min(i + band + 1, steps)):
            apart = 0.0
            for variable in range(variables):
                apart += abs(one[i, variable] - other[j, variable])
            reached = min(min(cost[j], cost[j + 1]) + apart, diagonal + 2 * apart)
            diagonal, cost[j + 1] = cost[j + 1], reached
    return cost[steps] / (2 * steps)


@kernel
def distances(sites: np.ndarray, donors: np.ndarray) -> np.ndarray:
    """[sites, donors] distances between [_, weeks, variables] series.

    Each pair is compared on the weeks known in both, after dividing each by the mean of its first
    variable there: shapes are compared, not sizes or units.
    """
    _, weeks, variables = sites.shape
    found = np.full((len(sites), len(donors)), UNLIKE)
    one, other = np.empty((weeks, variables)), np.empty((weeks, variables))
    for site in range(len(sites)):
        for donor in range(len(donors)):
            shared, own, theirs = 0, 0.0, 0.0
            for week in range(weeks):
                if sites[site, week, 0] >= 0 and donors[donor, week, 0] >= 0:
                    for variable in range(variables):
                        one[shared, variable] = sites[site, week, variable]
                        other[shared, variable] = donors[donor, week, variable]
                    shared, own, theirs = (
                        shared + 1,
                        own + one[shared, 0],
                        theirs + other[shared, 0],
                    )
            if shared >= LEAST_WEEKS and own > 0 and theirs > 0:
                for week in range(shared):
                    for variable in range(variables):
                        one[week, variable] *= shared / own
                        other[week, variable] *= shared / theirs
                found[site, donor] = warped_distance(one[:shared], other[:shared], BAND_WEEKS)
    return found

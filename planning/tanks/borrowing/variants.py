"""Ways to choose a site's donors. Each gives [sites, donors] weights, and so a prototype."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from planning.tanks.borrowing.donors import Donors
from planning.tanks.borrowing.intervals import Intervals
from planning.tanks.borrowing.warping import UNLIKE, distances

MEMORY = 0.6
"""When a prototype is scaled to a site's tickets, each interval counts this share of the next."""
BASE_LOAD = 0.01
"""Added to each prototype: one that was idle while the site was busy would scale without bound."""
EVIDENCE = 0.5
"""Errors of successive intervals are alike, so each counts as only this share of a fresh one."""


@dataclass(frozen=True)
class Borrowers:
    """Sites that are known by their visits alone, and the donors that they may draw on."""

    intervals: Intervals
    donors: Donors

    @cached_property
    def apart(self) -> np.ndarray:
        """[sites, donors] distances, on deliveries alone."""
        return distances(self.intervals.weekly()[..., None], self.donors.deliveries[..., None])

    def usage(self, variant: "Variant") -> np.ndarray:
        """[sites, days]: the weighted mean of the donors' usage, scaled to each site's tickets."""
        weights = variant(self)
        weights = weights / weights.sum(axis=1, keepdims=True)
        # einsum, unlike a BLAS product, rounds the same way on any number of threads.
        prototypes = np.einsum("sd,dt->st", weights, self.donors.shapes)
        return scale(prototypes + BASE_LOAD, self.intervals)


Variant = Callable[[Borrowers], np.ndarray]


def scale(prototypes: np.ndarray, intervals: Intervals) -> np.ndarray:
    """`prototypes`, each times the ratio of the site's recent usage to its own in the same days."""
    recency = MEMORY ** np.arange(intervals.usage.shape[1])[::-1]
    own = (intervals.usage * recency).sum(axis=1)
    theirs = (intervals.totals(prototypes) * recency).sum(axis=1)
    return prototypes * (own / np.where(theirs > 0, theirs, np.inf))[:, None]


def everyone(borrowers: Borrowers) -> np.ndarray:
    """All donors alike: a single cluster."""
    return np.ones((len(borrowers.intervals), len(borrowers.donors)))


def clustered(count: int, borrowers: Borrowers) -> np.ndarray:
    """The members of the cluster whose medoid's deliveries are nearest."""
    members, medoids = borrowers.donors.clusters(count)
    apart = borrowers.apart[:, medoids]
    return members[apart.argmin(axis=1)] | (apart.min(axis=1, keepdims=True) >= UNLIKE)


def nearest(count: int, borrowers: Borrowers) -> np.ndarray:
    """The `count` donors whose deliveries are nearest, and any that tie with them."""
    return borrowers.apart <= np.sort(borrowers.apart)[:, :count][:, -1:]


def matched(borrowers: Borrowers) -> np.ndarray:
    """Each donor by how well its metered usage, between the site's own visits, fits its tickets.

    Not in the thesis. With n intervals and a sum S of squared errors, a donor weighs S^(−(n−1)/2),
    its likelihood with scale and variance unknown, tempered by `EVIDENCE`.
    """
    intervals = borrowers.intervals
    total = intervals.usage.sum(axis=1, keepdims=True)
    own = intervals.usage / np.where(total > 0, total, 1.0)
    misfit = np.empty((len(intervals), len(borrowers.donors)))
    for donor, shape in enumerate(borrowers.donors.shapes):
        running = np.append(0.0, shape.cumsum())
        theirs = running[intervals.end - 1] - running[intervals.start - 1]
        theirs /= theirs.sum(axis=1, keepdims=True) + 1e-12
        misfit[:, donor] = ((own - theirs) ** 2).sum(axis=1) + 1e-9
    power = EVIDENCE * (intervals.count[:, None] - 1) / 2
    return (misfit.min(axis=1, keepdims=True) / misfit) ** power


VARIANTS: dict[str, Variant] = {
    "everyone": everyone,
    **{f"clusters_{count}": partial(clustered, count) for count in (4, 12, 36)},
    **{f"nearest_{count}": partial(nearest, count) for count in (1, 5)},
    "matched": matched,
}

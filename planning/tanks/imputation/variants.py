"""Ways to choose a site's donors. Each gives [sites, donors] weights, and so a prototype."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from planning.tanks.imputation.donors import Donors
from planning.tanks.imputation.intervals import Intervals
from planning.tanks.imputation.parameters import IMPUTATION
from planning.tanks.imputation.warping import UNLIKE, distances


@dataclass(frozen=True)
class Recipients:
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
        return scale(prototypes + IMPUTATION.base_load, self.intervals)


Variant = Callable[[Recipients], np.ndarray]


def scale(prototypes: np.ndarray, intervals: Intervals) -> np.ndarray:
    """`prototypes`, each times the ratio of the site's recent usage to its own in the same days."""
    recency = IMPUTATION.discount ** np.arange(intervals.usage.shape[1])[::-1]
    own = (intervals.usage * recency).sum(axis=1)
    theirs = (intervals.totals(prototypes) * recency).sum(axis=1)
    return prototypes * (own / np.where(theirs > 0, theirs, np.inf))[:, None]


def everyone(recipients: Recipients) -> np.ndarray:
    """All donors alike: a single cluster."""
    return np.ones((len(recipients.intervals), len(recipients.donors)))


def clustered(count: int, recipients: Recipients) -> np.ndarray:
    """The members of the cluster whose medoid's deliveries are nearest."""
    members, medoids = recipients.donors.clusters(count)
    apart = recipients.apart[:, medoids]
    return members[apart.argmin(axis=1)] | (apart.min(axis=1, keepdims=True) >= UNLIKE)


def nearest(count: int, recipients: Recipients) -> np.ndarray:
    """The `count` donors whose deliveries are nearest, and any that tie with them."""
    return recipients.apart <= np.sort(recipients.apart)[:, :count][:, -1:]


def matched(recipients: Recipients) -> np.ndarray:
    """Each donor by how well its metered usage, between the site's own visits, fits its tickets.

    Not in the thesis. With n intervals and a sum S of squared errors, a donor weighs S^(−(n−1)/2),
    its likelihood with scale and variance unknown, tempered by `IMPUTATION.tempering`.
    """
    intervals = recipients.intervals
    total = intervals.usage.sum(axis=1, keepdims=True)
    own = intervals.usage / np.where(total > 0, total, 1.0)
    misfit = np.empty((len(intervals), len(recipients.donors)))
    for donor, shape in enumerate(recipients.donors.shapes):
        running = np.append(0.0, shape.cumsum())
        theirs = running[intervals.end - 1] - running[intervals.start - 1]
        theirs /= theirs.sum(axis=1, keepdims=True) + 1e-12
        misfit[:, donor] = ((own - theirs) ** 2).sum(axis=1) + 1e-9
    power = IMPUTATION.tempering * (intervals.count[:, None] - 1) / 2
    return (misfit.min(axis=1, keepdims=True) / misfit) ** power


VARIANTS: dict[str, Variant] = {
    "everyone": everyone,
    **{f"clusters_{count}": partial(clustered, count) for count in (4, 12, 36)},
    **{f"nearest_{count}": partial(nearest, count) for count in (1, 5)},
    "matched": matched,
}

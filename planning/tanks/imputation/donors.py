"""The metered sites from which usage is imputed, and their clusters."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform

from planning.series.seeds import sample
from planning.tanks.fleet import Fleet, Visits
from planning.tanks.imputation.intervals import WEEKS, Intervals
from planning.tanks.imputation.parameters import IMPUTATION
from planning.tanks.imputation.warping import distances
from planning.tanks.telemetry import Telemetry


@dataclass(frozen=True)
class Donors:
    """`shapes` is [donors, days] usage ending yesterday, with no gaps, and about 1 on average.

    `deliveries` is [donors, weeks] on the same scale: what their visits alone would have shown.
    """

    shapes: np.ndarray
    deliveries: np.ndarray

    def __len__(self) -> int:
        return len(self.shapes)

    @cached_property
    def apart(self) -> np.ndarray:
        """[donors, donors] distances, on deliveries and metered usage together."""
        days = 7 * WEEKS
        year = np.pad(self.shapes, ((0, 0), (days, 0)), "edge")[:, -days:]
        both = np.stack([self.deliveries, year.reshape(-1, WEEKS, 7).mean(axis=2)], axis=2)
        return distances(both, both)

    def clusters(self, count: int) -> tuple[np.ndarray, np.ndarray]:
        """Up to `count` clusters by average linkage: [clusters, donors] members, and medoids."""
        tree = linkage(squareform(self.apart, checks=False), "average")
        label = fcluster(tree, count, "maxclust")
        members = np.unique(label)[:, None] == label
        within = (self.apart * (label[:, None] == label)).sum(axis=1)
        return members, np.where(members, within, np.inf).argmin(axis=1)


def eligible_donors(telemetry: Telemetry) -> np.ndarray:
    """The rows of `telemetry` that are trusted, and show enough usage in the last year."""
    year = telemetry.usage[:, -7 * WEEKS :]
    known = np.isfinite(year).sum(axis=1) >= IMPUTATION.least_days
    return np.flatnonzero(telemetry.trusted & known & (np.nansum(year, axis=1) > 0))


def choose_donors(fleet: Fleet, telemetry: Telemetry, rows: np.ndarray) -> Donors:
    """Donors from among `rows` of `telemetry`. A donor's unknown days follow the other donors."""
    rows = rows[sample(fleet.site_id[telemetry.site[rows]], IMPUTATION.most_donors)]
    usage = telemetry.usage[rows]
    known = np.isfinite(usage)
    shapes = usage / np.nanmean(usage, axis=1, keepdims=True)
    common = (np.nansum(shapes, axis=0) + 1e-9) / (known.sum(axis=0) + 1e-9)
    size = np.nansum(usage, axis=1, keepdims=True) / (known * common).sum(axis=1, keepdims=True)
    intervals = Intervals.of(refills(telemetry, rows), np.arange(len(rows)), usage.shape[1])
    return Donors(np.where(known, usage / size, common), intervals.weekly() / size)


def refills(telemetry: Telemetry, rows: np.ndarray) -> Visits:
    """The visits that the sensors in `rows` saw, as tickets that each went all the way."""
    moved = telemetry.moved[rows]
    site, day = np.nonzero(moved)
    quantity = moved[site, day]
    usage = np.where(np.diff(site, prepend=-1) == 0, quantity, np.nan)
    return Visits(site, day - moved.shape[1], quantity, np.zeros(len(site)), usage)

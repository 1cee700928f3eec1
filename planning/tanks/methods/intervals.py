"""Each site's latest intervals between visits, side by side."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.tanks.distribution import UsageDistribution
from planning.tanks.fleet import Fleet

MOST_INTERVALS = 100
"""Older intervals are left out: two years of weekly visits, or eight of monthly ones."""


@dataclass(frozen=True)
class Intervals:
    """`days` and `usage` as [site, interval], the latest last, and padded with zeros before."""

    days: np.ndarray
    usage: np.ndarray

    @classmethod
    def of(cls, fleet: Fleet) -> "Intervals":
        visits = fleet.visits
        known = np.isfinite(visits.usage)
        site = visits.site[known]
        back = np.searchsorted(site, site, side="right") - np.arange(len(site))
        kept = back <= MOST_INTERVALS
        days, usage = np.zeros((2, len(fleet), back[kept].max(initial=1)))
        days[site[kept], -back[kept]] = visits.days[known][kept]
        usage[site[kept], -back[kept]] = visits.usage[known][kept]
        return cls(days, usage)

    @property
    def seen(self) -> np.ndarray:
        return self.days > 0

    @property
    def rates(self) -> np.ndarray:
        return self.usage / np.maximum(self.days, 1)

    @property
    def days_after(self) -> np.ndarray:
        """The days covered by the intervals that follow each one."""
        return self.days.sum(axis=1, keepdims=True) - self.days.cumsum(axis=1)

    def without_last(self, count: int) -> "Intervals":
        return Intervals(self.days[:, :-count], self.usage[:, :-count])


def from_last_visit(
    fleet: Fleet,
    method: str,
    known: np.ndarray,
    rate: np.ndarray,
    exceedance: Callable[[np.ndarray, np.ndarray], np.ndarray],
    scores: tuple[pd.DataFrame, ...],
) -> UsageDistribution:
    """The distribution of a method that expects a steady `rate` from each site's last visit on."""
    basis, name = np.full(len(fleet), "visits"), np.full(len(fleet), method)
    return UsageDistribution(
        known, basis, name, *fleet.last_visit, lambda days: rate * days, exceedance, scores
    )

"""Tanks under a dispatcher's rule, with emergency visits (Ducharme, 2021, chapter 6).

Quantities are shares of what a tank can use before its limit, so the limit is 1.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planning.kernels import kernel

TOLERANCE = 0.02
"""The bisection stops within this share of the tank, as in the thesis."""


@dataclass(frozen=True)
class Outcome:
    """[site, day]: what a visit moved that morning (NaN: no visit), and if it was an emergency."""

    moved: np.ndarray
    emergency: np.ndarray

    @property
    def visited(self) -> np.ndarray:
        return np.isfinite(self.moved)

    @property
    def service(self) -> np.ndarray:
        """Each site's share of visits that were no emergency."""
        return 1 - self.emergency.sum(axis=1) / np.maximum(self.visited.sum(axis=1), 1)


def simulate(
    usage: np.ndarray,
    expected: np.ndarray,
    safety: np.ndarray | float,
    read_every: int = 0,
    used: np.ndarray | float = 0.0,
    second_load: float = 0.0,
    lead_days: int = 0,
) -> Outcome:
    """Visit on the morning of the day on which a tank is expected to cut into its `safety` level.

    The dispatcher adds up the `expected` usage since the last visit, and with a sensor learns the
    true level every `read_every` days. A tank that reaches its limit gets an emergency visit the
    next morning. Days on which `usage` or `expected` is NaN are skipped. All are [site, day], but
    for `used`, each site's state on the first morning. A second visit between two readings is made
    only for an expected load of `second_load` or more. With `lead_days`, a visit is fixed that
    long ahead, so a reading tells only of the days before those.
    """
    days = [
        np.array(np.broadcast_to(x, usage.shape), float, order="C")
        for x in (usage, expected, safety)
    ]
    outcome = Outcome(np.full(usage.shape, np.nan), np.zeros(usage.shape, bool))
    _run(
        *days,
        np.zeros(len(usage)) + used,
        read_every,
        second_load,
        lead_days,
        outcome.moved,
        outcome.emergency,
    )
    return outcome


def lowest_safety(run: Callable[[np.ndarray], Outcome], service_level: np.ndarray) -> np.ndarray:
    """Each site's lowest safety level at which `run` meets its service level, by bisection."""
    low, high = np.zeros(len(service_level)), np.ones(len(service_level))
    high[run(low[:, None]).service >= service_level] = 0
    while (high - low > TOLERANCE).any():
        middle = (low + high) / 2
        met = run(middle[:, None]).service >= service_level
        low, high = np.where(met, low, middle), np.where(met, middle, high)
    return high


@kernel
def _run(
    usage: np.ndarray,
    expected: np.ndarray,
    safety: np.ndarray,
    start: np.ndarray,
    read_every: int,
    second_load: float,
    lead_days: int,
    moved: np.ndarray,
    emergency: np.ndarray,
) -> None:
    for site in range(usage.shape[0]):
        used = believed = start[site]
        least, visited = 0.0, 0
        for day in range(usage.shape[1]):
            if np.isnan(usage[site, day] + expected[site, day]):
                continue
            if read_every and day % read_every == 0:
                believed, least = used, 0.0
                for unseen in range(max(day - lead_days, visited), day):
                    error = usage[site, unseen] - expected[site, unseen]
                    believed -= 0.0 if np.isnan(error) else error
            due = believed + expected[site, day] + safety[site, day] >= 1
            if used >= 1 or (due and believed + expected[site, day] >= least):
                moved[site, day], emergency[site, day] = used, used >= 1
                used, believed, least, visited = 0.0, 0.0, second_load, day
            used = min(used + usage[site, day], 1.0)
            believed += expected[site, day]

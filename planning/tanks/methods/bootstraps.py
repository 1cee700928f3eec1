"""The four bootstraps of the used-oil thesis (section 3.2.2.2; see docs/papers.md).

Each strings together intervals drawn from the site's own past, and reads the distribution of usage
from windows along that string. Two departures, both in the jitter:

- The thesis adds C·Z·√rate to each day, which assumes kilograms. Here it is C·Z·√(rate × the
  site's mean rate), which is the same in any unit.
- The days' jitters are summed exactly, as one normal per window, instead of being drawn and
  floored at zero one by one, which would raise the mean.
"""

import math
from dataclasses import dataclass

import numpy as np
from numba import njit

from planning.series.seeds import seeds
from planning.tanks.data import FleetData
from planning.tanks.distribution import UsageDistribution
from planning.tanks.methods.intervals import Intervals, from_last_visit

DRAWS = 1000
"""The intervals in each site's string."""
JITTER = 1.0
"""An ordinary day varies by its own size, near what the thesis found best in kilograms."""
RECENCY = 0.85
"""The thesis's best weight of an interval relative to the one after it."""


@dataclass(frozen=True)
class Bootstrap:
    """`paired` draws usage and days together, and spreads the usage over the days."""

    name: str
    paired: bool = True
    jitter: float = 0.0
    recency: float = 1.0

    def __call__(self, data: FleetData) -> UsageDistribution:
        fleet = data.fleet
        past = Intervals.of(fleet)
        known = past.seen.sum(axis=1) >= 2
        weights = past.seen * self.recency ** np.arange(past.days.shape[1])[::-1]
        rate = (weights * past.usage).sum(axis=1) / np.maximum((weights * past.days).sum(axis=1), 1)
        drawn = self._draw(weights, known, seeds(fleet.site_id))
        jitter = self.jitter**2 * rate

        def exceedance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
            reach = quantity * (1 - 1e-9)
            return _exceedance(
                past.days, past.usage, drawn, known, self.paired, jitter, days, reach
            )

        return from_last_visit(fleet, self.name, known, rate, exceedance)

    def _draw(self, weights: np.ndarray, known: np.ndarray, seed: np.ndarray) -> np.ndarray:
        """[site, 2, draw]: the intervals whose days, and whose usage, make the string."""
        drawn = np.zeros((len(weights), 2, DRAWS), np.uint8)
        for site in np.flatnonzero(known):
            ladder = weights[site].cumsum()
            rungs = np.random.default_rng(seed[site]).random((1 if self.paired else 2, DRAWS))
            drawn[site] = np.searchsorted(ladder, rungs * ladder[-1], side="right")
        return drawn


@njit(cache=True)
def _exceedance(
    days: np.ndarray,
    usage: np.ndarray,
    drawn: np.ndarray,
    known: np.ndarray,
    paired: bool,
    jitter: np.ndarray,
    window: np.ndarray,
    quantity: np.ndarray,
) -> np.ndarray:
    """The share of windows whose usage reaches `quantity`. The string is closed into a ring.

    A paired window starts on any day. An independent one starts at a draw and takes whole draws
    until they cover it, so it overshoots, as in Hasni and others (2019).
    """
    shares = np.zeros(len(days))
    time, total = np.zeros(DRAWS + 1), np.zeros(DRAWS + 1)
    for site in np.flatnonzero(known):
        for draw in range(DRAWS):
            time[draw + 1] = time[draw] + days[site, drawn[site, 0, draw]]
            total[draw + 1] = total[draw] + usage[site, drawn[site, 1, draw]]
        starts = np.arange(DRAWS) * time[-1] // DRAWS if paired else time[:-1]
        laps, ends = np.divmod(starts + window[site], time[-1])
        if paired:
            sums = np.interp(ends, time, total) - np.interp(starts, time, total)
        else:
            sums = total[np.searchsorted(time, ends)] - total[:-1]
        for used in sums + laps * total[-1]:
            if jitter[site] * used > 0:
                gap = (quantity[site] - used) / math.sqrt(2 * jitter[site] * used)
                shares[site] += math.erfc(gap) / 2
            else:
                shares[site] += used >= quantity[site]
    return shares / DRAWS

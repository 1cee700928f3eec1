"""The four bootstraps of the used-oil thesis (section 3.2.2.2; see docs/papers.md).

Each strings together intervals drawn from the site's own past, and reads the distribution of usage
from windows along that string. Two departures, both in the jitter:

- The thesis adds C·Z·√rate to each day, which assumes kilograms. Here it is C·Z·√(rate × the
  site's mean rate), which is the same in any unit.
- The days' jitters are summed exactly, as one normal per window, instead of being drawn and
  floored at zero one by one, which would raise the mean.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from planning.forecasting.metrics import tick_loss
from planning.kernels import kernel
from planning.series.seeds import seeds
from planning.tanks.data import FleetData
from planning.tanks.distribution import UsageDistribution
from planning.tanks.methods.fitting import Trials
from planning.tanks.methods.intervals import Intervals, from_last_visit


@dataclass(frozen=True)
class BootstrapParameters:
    """Of the values that are tried, the first is near the best on the thesis's own data."""

    draws: int = 1000
    """The intervals in each site's string."""
    trial_draws: int = 100
    """The same while candidates are compared."""
    jitters: tuple[float, ...] = (1.0, 0.25, 0.5, 2.0, 3.0)
    """How much an ordinary day varies, relative to its own size."""
    recencies: tuple[float, ...] = (0.85, 0.7, 0.95)
    """The weight of an interval relative to the one after it."""


BOOTSTRAP = BootstrapParameters()
Exceedance = Callable[[np.ndarray, np.ndarray], np.ndarray]


@dataclass(frozen=True)
class Bootstrap:
    """`paired` draws usage and days together, and spreads the usage over the days.

    The jitter, and then the recency, have the least tick loss at the fleet's usual service level.
    """

    name: str
    paired: bool = True
    jitters: tuple[float, ...] = (0.0,)
    recencies: tuple[float, ...] = (1.0,)

    def __call__(self, data: FleetData) -> UsageDistribution:
        fleet, past = data.fleet, Intervals.of(data.fleet)
        trials = Trials.of(fleet, past)
        loss = partial(self._loss, trials, float(np.median(data.service_level)))
        jitter, by_jitter = trials.best(
            "jitter", self.jitters, "tick_loss", lambda value: loss(value, self.recencies[0])
        )
        recency, by_recency = trials.best(
            "recency", self.recencies, "tick_loss", partial(loss, jitter)
        )
        rate, exceedance = self._draw(past, jitter, recency, seeds(fleet.site_id), BOOTSTRAP.draws)
        known = past.seen.sum(axis=1) >= 2
        return from_last_visit(fleet, self.name, known, rate, exceedance, by_jitter + by_recency)

    def _loss(self, trials: Trials, level: float, jitter: float, recency: float) -> np.ndarray:
        """The tick loss of each trial's quantile, found by bisection between 0 and two tankfuls."""
        seed = np.zeros(len(trials.days), np.int64)
        exceedance = self._draw(trials.past, jitter, recency, seed, BOOTSTRAP.trial_draws)[1]
        quantile, days = np.ones(len(seed)), trials.days.astype(np.int64)
        for step in 0.5 ** np.arange(1, 9):
            quantile += np.where(exceedance(days, quantile) > 1 - level, step, -step)
        return tick_loss(trials.usage, quantile, level)

    def _draw(
        self, past: Intervals, jitter: float, recency: float, seed: np.ndarray, draws: int
    ) -> tuple[np.ndarray, Exceedance]:
        """Each site's mean rate, and the distribution of usage along its string."""
        known = past.seen.sum(axis=1) >= 2
        weights = past.seen * recency ** np.arange(past.days.shape[1])[::-1]
        rate = (weights * past.usage).sum(axis=1) / np.maximum((weights * past.days).sum(axis=1), 1)
        drawn = np.zeros((len(weights), 2, draws), np.uint8)  # Whose days, and whose usage.
        for site in np.flatnonzero(known):
            cumulative = weights[site].cumsum()
            uniform = np.random.default_rng(seed[site]).random((1 if self.paired else 2, draws))
            drawn[site] = np.searchsorted(cumulative, uniform * cumulative[-1], side="right")
        string = (
            *map(np.ascontiguousarray, (past.days, past.usage)),
            drawn,
            known,
            self.paired,
            jitter**2 * rate,
        )
        return rate, lambda days, quantity: _exceedance(*string, days, quantity * (1 - 1e-9))


@kernel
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
    shares, draws = np.zeros(len(days)), drawn.shape[2]
    time, total = np.zeros(draws + 1), np.zeros(draws + 1)
    for site in np.flatnonzero(known):
        for draw in range(draws):
            time[draw + 1] = time[draw] + days[site, drawn[site, 0, draw]]
            total[draw + 1] = total[draw] + usage[site, drawn[site, 1, draw]]
        starts = np.arange(draws) * time[-1] // draws if paired else time[:-1]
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
    return shares / draws

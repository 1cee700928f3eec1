"""Under lost sales, demand that finds the shelf empty before an order arrives needs no stock."""

from functools import cache

import numpy as np
from scipy.special import ndtri

from planning.distributions.cover import row_mean, running_total, sum_ahead, total_at
from planning.distributions.families import TINY, gamma
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import Z_SCORES, standard_deviation
from planning.inventory.policies.interface import PolicyInputs
from planning.inventory.simulation import serve
from planning.kernels import kernel

STEPS = 4
"""The lead time is simulated in at most so many steps, and the review period in one more."""

PATHS = 256


def share_needed(demand: LeadTimeDemand, inputs: PolicyInputs) -> np.ndarray:
    """The part of each reorder point that is left when the stock on its way is simulated.

    On each path of demand, the position needed is the demand that is served until the order
    arrives, plus all of it from then on. Its quantile is set against that of all the demand.
    """
    forecast = demand.mean
    cover, rows = demand.cover, np.arange(len(forecast))[:, None]
    lead = row_mean(cover.leads)[:, None]
    steps = np.clip(np.ceil(lead), 1, STEPS)
    starts = lead * np.minimum(np.arange(STEPS + 1) / steps, 1)
    expected = np.diff(sum_ahead(forecast, np.hstack([starts, cover.length[:, None]])), axis=1)
    variance = standard_deviation(demand.quantiles) ** 2 / (row_mean(expected) * (STEPS + 1) + TINY)
    quantiles = gamma(expected.ravel(), (expected * variance[:, None]).ravel())
    arrived = total_at(running_total(inputs.arrivals), rows, np.ceil(starts[:, 1:]))
    supply = np.diff(arrived + inputs.on_hand[:, None], axis=1, prepend=0)
    quantiles = quantiles.reshape(len(forecast), STEPS + 1, len(Z_SCORES))
    totals = np.empty((2, len(forecast), PATHS), np.float32)
    _simulate(quantiles, supply, _places(), totals)
    totals.sort(axis=2)
    wanted, needed = totals[:, rows[:, 0], (inputs.service_level * PATHS).astype(np.int64)]
    return np.divide(needed, wanted, out=np.ones(len(wanted)), where=wanted > 0)


@cache
def _places() -> np.ndarray:
    """[step, path] where each draw falls among the quantiles: one Latin hypercube for all items."""
    chances = np.tile((np.arange(PATHS) + 0.5) / PATHS, (STEPS + 1, 1))
    shuffled = np.random.default_rng(0).permuted(chances, axis=1)
    return np.interp(ndtri(shuffled), Z_SCORES, np.arange(len(Z_SCORES)))


@kernel
def _simulate(
    quantiles: np.ndarray, supply: np.ndarray, places: np.ndarray, totals: np.ndarray
) -> None:
    """Fill `totals` [2, items, paths] with all the demand, and with what is not lost of it."""
    for i in range(len(supply)):
        for path in range(PATHS):
            stock = total = lost = 0.0
            for step in range(STEPS + 1):
                below = int(places[step, path])
                low, high = quantiles[i, step, below], quantiles[i, step, below + 1]
                demand = low + (places[step, path] - below) * (high - low)
                total += demand
                if step < STEPS:
                    stock, missed = serve(stock + supply[i, step], demand, True)
                    lost += missed
            totals[0, i, path], totals[1, i, path] = total, total - lost

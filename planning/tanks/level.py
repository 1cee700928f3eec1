"""One estimate of each site's level, from its visits and readings together.

It starts from the later of the last full visit and the last believed reading (`FleetData`), and
grows less sure from there as the method's usage distribution says. Two things refine it here.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planning.tanks.data import FleetData
from planning.tanks.distribution import UsageDistribution

DISAGREEMENT_SPREADS, LEAST_DISAGREEMENT = 4.0, 0.15
"""A reading contradicts the tickets if it is so many spreads, and this share of capacity, away."""


class Level(NamedTuple):
    """[site] what was used on the last known morning, and its standard error, as shares.

    `innovation` is the reading less what the tickets led one to expect, where they contradict.
    """

    used: np.ndarray
    error: np.ndarray
    innovation: np.ndarray


def weigh_reading(data: FleetData, mean: np.ndarray, spread: np.ndarray) -> Level:
    """A Kalman update of the level that the last visit implies, by a reading that stands alone.

    `mean` and `spread` are [site] forecasts of the usage between the two, as shares of capacity.
    used = expected + K × innovation, K = P / (P + R), with R the reading's variance. P is at least
    the squared half of the innovation, since usage has heavy tails. The update errs toward a visit:
    a reading nearer the limit than expected counts in full, and one that is much further from it
    leaves a quarter of the difference as standard error.
    """
    fleet, error = data.fleet, data.level_error
    read, (visited, left) = data.last_known[1] / fleet.capacity, fleet.last_visit
    alone = data.read_last & ~data.metered & (fleet.visit_count > 0) & np.isfinite(mean)
    alone &= ~data.by_site(data.sensors.regular)
    stops = fleet.stops
    between = (stops.day > visited[stops.site]) & (stops.day < _pending(data)[stops.site])
    added = np.bincount(stops.site[between], stops.moved[between], len(fleet))
    expected = np.clip(mean + (left - added) / fleet.capacity, 0, 1)
    innovation = np.where(alone, read - expected, 0.0)
    prior = np.fmax(spread, innovation / -2) ** 2
    gain = np.where(innovation < 0, prior / (prior + error**2 + 1e-12), 1.0)
    far = np.abs(innovation) > np.fmax(DISAGREEMENT_SPREADS * spread, LEAST_DISAGREEMENT)
    error = np.maximum(error, far * innovation / -4)
    return Level(read - (1 - gain) * innovation, error, far * innovation)


def with_partial_loads(data: FleetData, distribution: UsageDistribution) -> UsageDistribution:
    """Take off what partial loads have moved since the level was last known.

    The distribution still counts from that morning, so a load that leaves the level unknown makes
    it no surer. Before a load, the site had used at least as much as it took, and at most all.
    """
    fleet, stops, since = data.fleet, data.fleet.stops, distribution.since
    by_reading = data.read_last & (since == data.last_known[0])
    first = np.where(by_reading, _pending(data), since + 1)
    loads = stops[np.isnan(stops.used_after) & (stops.day >= first[stops.site])]
    turn = np.arange(len(loads.site)) - np.searchsorted(loads.site, loads.site)
    used = distribution.used.copy()
    for load in (loads[turn == each] for each in np.unique(turn)):
        site, days = load.site, np.zeros(len(fleet), np.int64)
        days[site] = np.maximum(load.day - since[site], 0)
        meanwhile = distribution.usage(days)[site]
        before = np.minimum(used[site] + meanwhile, fleet.capacity[site])
        used[site] = np.maximum(before - load.moved, fleet.headroom[site]) - meanwhile
    return replace(distribution, used=used)


def _pending(data: FleetData) -> np.ndarray:
    return data.by_site(data.sensors.pending)

"""Sites with too little history of their own go by how fast similar sites use their capacity."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtr

from planning.tanks.data import FleetData
from planning.tanks.distribution import LOOK_AHEAD_DAYS, UsageDistribution
from planning.tanks.state_space.seasonality import SeasonalIndex
from planning.tanks.state_space.spans import PAST_DAYS, Spans

FLEET, ASSUMED = "fleet_rate", "assumed_rate"


@dataclass(frozen=True)
class ColdStartParameters:
    """The prior for the rate of a site that has none of its own."""

    cycle_days: int = 60
    """With no site to go by, a tank is taken to last this long."""
    prior_deviation: float = 0.6
    """Of the logarithm of the rates of similar sites, before any is seen."""
    pseudo_count: int = 3
    """The number of sites that this prior is worth."""
    cycle_deviation: float = 0.25
    """Of the logarithm of one cycle's rate about its site's."""
    smallest_category: int = 3
    """A category with fewer measured sites than this goes by all those of its direction."""
    unnoticed_share: float = 0.25
    """A site seen to use next to nothing gets at most the rate of this much more of its
    capacity."""


COLD_START = ColdStartParameters()


def cold_start(data: FleetData, spans: Spans, index: SeasonalIndex) -> UsageDistribution:
    """A log-normal rate, times the fleet's seasonal index."""
    fleet, (since, used) = data.fleet, data.last_known
    site = np.arange(len(fleet))
    usage = np.bincount(spans.site, spans.usage, len(fleet))
    elapsed = np.bincount(spans.site, index.elapsed(spans.site, spans.start, spans.end), len(fleet))
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = pd.Series(np.where(usage > 0, np.log(usage / elapsed), np.nan))
        peers, centre, variance = _peers(logs, fleet.sites)
        rate = (
            np.minimum(np.exp(centre), (usage + COLD_START.unnoticed_share) / elapsed)
            * fleet.capacity
        )
    prior = COLD_START.pseudo_count
    variance = (peers * variance + prior * COLD_START.prior_deviation**2) / (peers + prior)
    spread = np.sqrt(variance + COLD_START.cycle_deviation**2)
    start = np.maximum(since, -PAST_DAYS)

    def expected(days: np.ndarray) -> np.ndarray:
        return rate * index.elapsed(site, start, np.minimum(start + days, LOOK_AHEAD_DAYS))

    def exceedance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
        tiny = 1e-12 * fleet.capacity
        known_level = ndtr(np.log((expected(days) + tiny) / np.maximum(quantity, tiny)) / spread)
        any_level = np.minimum(0.5 * expected(days) / np.maximum(quantity, tiny), 1)
        return np.where(data.unseen, any_level, known_level)

    basis = np.where(elapsed > 0, data.basis, "fleet")
    method = np.where(peers > 0, FLEET, ASSUMED)
    return UsageDistribution(
        np.ones(len(fleet), bool), basis, method, since, used, expected, exceedance
    )


def _peers(logs: pd.Series, sites: pd.DataFrame) -> np.ndarray:
    """For each site, the count, median and variance of `logs` in the narrowest group with some."""
    found = np.tile([[0], [-np.log(COLD_START.cycle_days)], [0]], len(logs))
    direction, category = (pd.factorize(sites[name])[0] for name in ("direction", "category"))
    for key, least in (
        (0 * direction, 1),
        (direction, 1),
        (2 * category + direction, COLD_START.smallest_category),
    ):
        groups = logs.groupby(key)
        figures = np.nan_to_num([groups.transform(name) for name in ("count", "median", "var")])
        found = np.where(figures[0] >= least, figures, found)
    return found

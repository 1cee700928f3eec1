"""Sites with too little history of their own go by how fast similar sites use their capacity."""

import numpy as np
import pandas as pd
from scipy.special import ndtr

from planning.tanks.learning.clock import Clock
from planning.tanks.learning.spans import PAST_DAYS, Spans
from planning.tanks.outlook import LOOK_AHEAD_DAYS, Evidence, Outlook

FLEET, ASSUMED = "fleet_rate", "assumed_rate"
ASSUMED_CYCLE_DAYS = 60
"""With no site to go by, a tank is taken to last this long."""
USUAL_SPREAD = 0.6
"""Of the logarithm of the rates of similar sites, before any is seen. It is worth `FEW` sites."""
CYCLE_SPREAD = 0.25
"""Of the logarithm of one cycle's rate about its site's."""
FEW = 3
"""A category with fewer measured sites than this goes by all those of its direction."""
UNNOTICED = 0.25
"""A site seen to use next to nothing gets at most the rate of this much more of its capacity."""


def like_the_fleet(evidence: Evidence, spans: Spans, clock: Clock) -> Outlook:
    """A log-normal rate, on the fleet's clock."""
    fleet, (since, used) = evidence.fleet, evidence.last_known
    site = np.arange(len(fleet))
    usage = np.bincount(spans.site, spans.usage, len(fleet))
    elapsed = np.bincount(spans.site, clock.elapsed(spans.site, spans.start, spans.end), len(fleet))
    with np.errstate(divide="ignore", invalid="ignore"):
        logs = pd.Series(np.where(usage > 0, np.log(usage / elapsed), np.nan))
        peers, centre, variance = _peers(logs, fleet.sites)
        rate = np.minimum(np.exp(centre), (usage + UNNOTICED) / elapsed) * fleet.capacity
    spread = np.sqrt((peers * variance + FEW * USUAL_SPREAD**2) / (peers + FEW) + CYCLE_SPREAD**2)
    start = np.maximum(since, -PAST_DAYS)

    def expected(days: np.ndarray) -> np.ndarray:
        return rate * clock.elapsed(site, start, np.minimum(start + days, LOOK_AHEAD_DAYS))

    def chance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
        tiny = 1e-12 * fleet.capacity
        known_level = ndtr(np.log((expected(days) + tiny) / np.maximum(quantity, tiny)) / spread)
        any_level = np.minimum(0.5 * expected(days) / np.maximum(quantity, tiny), 1)
        return np.where(evidence.unseen, any_level, known_level)

    basis = np.where(elapsed > 0, evidence.basis, "fleet")
    method = np.where(peers > 0, FLEET, ASSUMED)
    return Outlook(np.ones(len(fleet), bool), basis, method, since, used, expected, chance)


def _peers(logs: pd.Series, sites: pd.DataFrame) -> np.ndarray:
    """For each site, the count, median and variance of `logs` in the narrowest group with some."""
    found = np.tile([[0], [-np.log(ASSUMED_CYCLE_DAYS)], [0]], len(logs))
    direction, category = (pd.factorize(sites[name])[0] for name in ("direction", "category"))
    for key, least in ((0 * direction, 1), (direction, 1), (2 * category + direction, FEW)):
        groups = logs.groupby(key)
        figures = np.nan_to_num([groups.transform(name) for name in ("count", "median", "var")])
        found = np.where(figures[0] >= least, figures, found)
    return found

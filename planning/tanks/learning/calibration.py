"""How often each margin would have ended in an emergency, had the fleet's past been planned so.

A margin is counted in spreads: a site is due when its expected usage plus so many spreads reaches
its limit. The replays count whole days and whole cycles, as achieved service does.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtr

from planning.seeds import sample
from planning.tanks.learning.clock import Clock
from planning.tanks.learning.spans import WEEK, Spans, sensor_days
from planning.tanks.learning.tracking import Forecasts
from planning.tanks.outlook import Evidence
from planning.tanks.simulation import simulate

MARGINS = np.r_[np.arange(0, 3, 0.25), 3, 3.5, 4, 5, 6, 8, 11, 15]
DEGREES_OF_FREEDOM = 4
"""Before any replay, errors follow Student's t with a mean absolute value of one spread."""
PRIOR_CYCLES = 10
"""That assumption weighs as much as this many replayed cycles."""
EMERGENCIES_REMEMBERED = 8
"""Cycles fade with a half-life that holds this many emergencies at the promised service."""
SHORTEST_HALF_LIFE_DAYS = 60
REPLAYED_SENSORS = 300
REPLAYED_WEEKS = 104


@dataclass(frozen=True)
class Calibration:
    """The share of cycles that end in an emergency at each of `MARGINS`."""

    risks: np.ndarray

    @classmethod
    def of(cls, emergencies: np.ndarray, cycles: np.ndarray | float) -> "Calibration":
        risks = (emergencies + PRIOR_CYCLES * _assumed(MARGINS)) / (cycles + PRIOR_CYCLES)
        return cls(np.minimum.accumulate(np.minimum(risks, 0.499)))

    def risk(self, margin: np.ndarray) -> np.ndarray:
        """Beyond the replayed margins the assumed law serves: without one, the odds are even."""
        replayed = np.exp(np.interp(margin, MARGINS, np.log(self.risks)))
        beyond = np.minimum(_assumed(margin) / _assumed(MARGINS[-1:]), 1)
        return np.where(margin > 0, replayed * beyond, _assumed(margin))


def replay_visits(
    evidence: Evidence, spans: Spans, forecasts: Forecasts, clock: Clock
) -> Calibration:
    """Start a cycle at each past visit, and follow the later tickets until it reaches the limit.

    The margin left at that moment is the least that would have sent a truck in time. A real
    emergency is such a moment itself, so its ticket, which stops at capacity, is not too low.
    """
    rows = np.flatnonzero(~evidence.metered[spans.site])
    rows = rows[np.argsort(spans.site[rows], kind="stable")]
    spans, forecasts = spans[rows], forecasts[rows]
    limit = (evidence.fleet.usable / evidence.fleet.capacity)[spans.site]
    stretch = _stretch_to_limit(spans, forecasts.mean, clock, limit)
    needed = (limit - stretch * forecasts.mean) / forecasts.spread(stretch)
    made = np.isfinite(needed)
    weights = _fading(-spans.end[made], np.ones(made.sum()), evidence)
    emergencies = [weights[needed[made] > margin].sum() for margin in MARGINS]
    return Calibration.of(np.array(emergencies), weights.sum())


def replay_sensors(
    evidence: Evidence, spans: Spans, forecasts: Forecasts, clock: Clock
) -> Calibration:
    """Simulate the metered tanks at each margin, with dates that are fixed once a week."""
    fleet, (site, daily) = evidence.fleet, sensor_days(evidence)
    kept = np.flatnonzero(evidence.metered[site])
    kept = kept[sample(fleet.site_id[site[kept]], REPLAYED_SENSORS)]
    site, daily = site[kept], daily[kept, -REPLAYED_WEEKS:]
    count, weeks = daily.shape[:2]
    rows = spans.metered & (spans.days == WEEK) & (spans.planned >= -weeks * WEEK)
    rows &= np.isin(spans.site, site) & np.isfinite(forecasts.mean)
    if not rows.any():
        return Calibration.of(np.zeros(len(MARGINS)), 0.0)
    table = np.full((3, count, weeks, 1), np.nan)
    where = np.searchsorted(site, spans.site[rows]), spans.planned[rows] // WEEK
    table[:, *where, 0] = list(vars(forecasts[rows]).values())
    weekly, share = Forecasts(*table), clock.weekday[site, None] / WEEK
    spread = np.hypot(weekly.spread(share.cumsum(axis=2)), evidence.level_error[site, None, None])
    limit = (fleet.usable / fleet.capacity)[site, None]
    usage, expected, spread = (
        days.reshape(count, -1) / limit for days in (daily, weekly.mean * share, spread)
    )
    staggered = np.arange(count) / count
    outcomes = (simulate(usage, expected, k * spread, WEEK, staggered) for k in MARGINS)
    counts = np.array([(o.emergency.sum(axis=0), o.visited.sum(axis=0)) for o in outcomes])
    weights = _fading(np.arange(weeks * WEEK, 0, -1), counts[0, 1], evidence)
    return Calibration.of(*(counts * weights).sum(axis=2).T)


def _stretch_to_limit(
    spans: Spans, expected: np.ndarray, clock: Clock, limit: np.ndarray
) -> np.ndarray:
    """How many times as long each span would have been, had it gone on to the limit.

    Usage is spread along the clock within spans, and goes on as expected after the site's last.
    A limit that no ticket shows is noticed half a day late, on average.
    """
    elapsed = clock.elapsed(spans.site, spans.start, spans.end)
    used, time = np.r_[0, spans.usage.cumsum()], np.r_[0, elapsed.cumsum()]
    goal, last = used[:-1] + limit - 1e-9, used[np.searchsorted(spans.site, spans.site, "right")]
    seen = np.interp(np.minimum(goal, last), used, time) - time[:-1]
    late = 0.5 / spans.days * ~np.isclose(spans.usage, limit)
    return seen / elapsed + np.maximum(goal - last, 0) / expected + late


def _fading(age: np.ndarray, cycles: np.ndarray, evidence: Evidence) -> np.ndarray:
    """Weights by age in days: recent cycles tell most, but a rare emergency needs many."""
    order = np.argsort(age, kind="stable")
    wanted = EMERGENCIES_REMEMBERED / (1 - np.median(evidence.service_level))
    enough = age[order][cycles[order].cumsum() >= wanted]
    half_life = max(enough[0], SHORTEST_HALF_LIFE_DAYS) if len(enough) else np.inf
    return 0.5 ** (age / half_life)


def _assumed(margin: np.ndarray) -> np.ndarray:
    return stdtr(DEGREES_OF_FREEDOM, -margin)

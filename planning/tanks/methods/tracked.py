"""Each site's own history on the fleet's clock, with margins calibrated on the fleet's past."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.tanks.learning.calibration import replay_sensors, replay_visits
from planning.tanks.learning.clock import Clock, fit_clock
from planning.tanks.learning.spans import PAST_DAYS, Spans, known_spans
from planning.tanks.learning.tracking import Forecasts, track
from planning.tanks.learning.tuning import tune
from planning.tanks.outlook import LOOK_AHEAD_DAYS, Evidence, Outlook

NAME = "tracked"
KNOTS = np.unique(np.r_[0:15, np.geomspace(15, LOOK_AHEAD_DAYS, 40).round()].astype(np.int64))
"""Usage is forecast over these numbers of days, and interpolated between them."""
TELLING_SHARE = 0.1
"""A single interval gives a rate only if it used this share of the capacity."""
LEAK_DAYS = 3
"""A site that seems to leak is expected to go on at least as in these last days."""


@dataclass(frozen=True)
class Learned:
    """The fleet's spans and their forecasts; `mean` and `spread` ahead are [site, knot]."""

    spans: Spans
    clock: Clock
    replayed: Forecasts
    mean: np.ndarray
    spread: np.ndarray
    scores: pd.DataFrame


def learn(evidence: Evidence) -> Learned:
    count, spans = len(evidence.fleet), known_spans(evidence)
    clock = fit_clock(evidence, spans)
    tuning = tune(spans, clock, evidence.metered, evidence.fleet.site_id)
    found = track(
        spans + _ahead(evidence), clock, evidence.metered, tuning.temperaments, tuning.shock
    )
    ahead = found[len(spans) :]
    mean, spread = (
        np.fmax.accumulate(np.c_[np.zeros(count), curve.reshape(count, -1)], axis=1)
        for curve in (ahead.mean, ahead.spread())
    )
    mean = np.maximum(mean, _leak_rate(evidence)[:, None] * KNOTS)
    return Learned(spans, clock, found[: len(spans)], mean, spread, tuning.scores)


def tracked(evidence: Evidence, learned: Learned) -> Outlook:
    fleet, spans, metered = evidence.fleet, learned.spans, evidence.metered
    past = evidence, spans, learned.replayed, learned.clock
    by_visits, by_sensor = replay_visits(*past), replay_sensors(*past)
    unread_days = metered * np.floor(evidence.by_site(evidence.sensors.age))

    def usage(days: np.ndarray) -> np.ndarray:
        return at(learned.mean, days) * fleet.capacity

    def chance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
        spread = np.hypot(at(learned.spread, days + unread_days), evidence.level_error)
        room = quantity / fleet.capacity - at(learned.mean, days) - 1e-6
        margin = room / np.maximum(spread, 1e-12)
        return np.where(metered, by_sensor.risk(margin), by_visits.risk(margin))

    used = np.bincount(spans.site, spans.usage, len(fleet))
    often = np.bincount(spans.site, spans.usage > 0, len(fleet)) >= 2
    known = (used > 0) & (evidence.gauged | often | (used >= TELLING_SHARE))
    basis, method = evidence.basis, np.full(len(fleet), NAME)
    return Outlook(known, basis, method, *evidence.last_known, usage, chance, (learned.scores,))


def at(curves: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Each site's curve after its own number of days. Past the last knot it goes straight on."""
    site, right = np.arange(len(curves)), np.searchsorted(KNOTS, days).clip(1, len(KNOTS) - 1)
    low, high = curves[site, right - 1], curves[site, right]
    return low + (high - low) * (days - KNOTS[right - 1]) / (KNOTS[right] - KNOTS[right - 1])


def _ahead(evidence: Evidence) -> Spans:
    """A span from each site's last known level to each knot, to be forecast this morning."""
    count = len(evidence.fleet)
    site = np.arange(count).repeat(len(KNOTS) - 1)
    start = np.maximum(evidence.last_known[0], -PAST_DAYS)[site]
    end, usage = start + np.tile(KNOTS[1:], count), np.full(len(site), np.nan)
    return Spans(site, start, end, np.zeros_like(site), usage, evidence.metered[site])


def _leak_rate(evidence: Evidence) -> np.ndarray:
    fleet, sensors = evidence.fleet, evidence.sensors
    leaking = sensors.alerts.loc[sensors.alerts["kind"] == "likely_leak", "subject_id"]
    lately = evidence.by_site(np.nansum(sensors.usage[:, -LEAK_DAYS:], axis=1) / LEAK_DAYS)
    return fleet.sites["site_id"].isin(leaking).to_numpy() * lately / fleet.capacity

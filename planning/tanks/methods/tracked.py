"""The state space model's forecast for each site, with margins calibrated on the fleet's past."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.tanks.calibration import replay_sensors, replay_visits
from planning.tanks.data import FleetData
from planning.tanks.distribution import LOOK_AHEAD_DAYS, UsageDistribution
from planning.tanks.state_space.forecasts import Forecasts, track
from planning.tanks.state_space.seasonality import SeasonalIndex, fit_seasonal_index
from planning.tanks.state_space.spans import PAST_DAYS, Spans, known_spans
from planning.tanks.state_space.tuning import tune
from planning.tanks.telemetry.faults import FAULT

NAME = "tracked"
KNOTS = np.unique(np.r_[0:15, np.geomspace(15, LOOK_AHEAD_DAYS, 40).round()].astype(np.int64))
"""Usage is forecast over these numbers of days, and interpolated between them."""
TELLING_SHARE = 0.1
"""A single interval gives a rate only if it used this share of the capacity."""


@dataclass(frozen=True)
class FittedModel:
    """The fleet's spans and their forecasts; `mean` and `spread` ahead are [site, knot]."""

    spans: Spans
    index: SeasonalIndex
    replayed: Forecasts
    mean: np.ndarray
    spread: np.ndarray
    scores: pd.DataFrame


def fit(data: FleetData) -> FittedModel:
    """Fit the seasonal index, choose the process noise, and filter every site up to this morning.

    The model is that of `state_space.kalman`. Its forecasts are in shares of capacity.
    """
    count, spans = len(data.fleet), known_spans(data)
    index = fit_seasonal_index(data, spans)
    tuning = tune(spans, index, data.metered, data.fleet.site_id)
    found = track(spans + _ahead(data), index, data.metered, tuning.process_noise, tuning.shock)
    ahead = found[len(spans) :]
    mean, spread = (
        np.fmax.accumulate(np.c_[np.zeros(count), curve.reshape(count, -1)], axis=1)
        for curve in (ahead.mean, ahead.spread())
    )
    mean = np.maximum(mean, _leak_rate(data)[:, None] * KNOTS)
    return FittedModel(spans, index, found[: len(spans)], mean, spread, tuning.scores)


def tracked(data: FleetData, fitted: FittedModel) -> UsageDistribution:
    """P(U(d) ≥ q) = risk((q − mean(d)) / spread(d)), where `risk` comes from `calibration`."""
    fleet, spans, metered = data.fleet, fitted.spans, data.metered
    past = data, spans, fitted.replayed, fitted.index
    by_visits, by_sensor = replay_visits(*past), replay_sensors(*past)
    unread_days = metered * np.floor(data.by_site(data.sensors.age))

    def usage(days: np.ndarray) -> np.ndarray:
        return at(fitted.mean, days) * fleet.capacity

    def exceedance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
        spread = np.hypot(at(fitted.spread, days + unread_days), data.level_error)
        room = quantity / fleet.capacity - at(fitted.mean, days) - 1e-6
        margin = room / np.maximum(spread, 1e-12)
        return np.where(metered, by_sensor.risk(margin), by_visits.risk(margin))

    used = np.bincount(spans.site, spans.usage, len(fleet))
    often = np.bincount(spans.site, spans.usage > 0, len(fleet)) >= 2
    known = (used > 0) & (data.gauged | often | (used >= TELLING_SHARE))
    basis, method = data.basis, np.full(len(fleet), NAME)
    return UsageDistribution(
        known, basis, method, *data.last_known, usage, exceedance, (fitted.scores,)
    )


def at(curves: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Each site's curve after its own number of days. Past the last knot it goes straight on."""
    site, right = np.arange(len(curves)), np.searchsorted(KNOTS, days).clip(1, len(KNOTS) - 1)
    low, high = curves[site, right - 1], curves[site, right]
    return low + (high - low) * (days - KNOTS[right - 1]) / (KNOTS[right] - KNOTS[right - 1])


def _ahead(data: FleetData) -> Spans:
    """A span from each site's last known level to each knot, to be forecast this morning."""
    count = len(data.fleet)
    site = np.arange(count).repeat(len(KNOTS) - 1)
    start = np.maximum(data.last_known[0], -PAST_DAYS)[site]
    end, usage = start + np.tile(KNOTS[1:], count), np.full(len(site), np.nan)
    return Spans(site, start, end, np.zeros_like(site), usage, data.metered[site])


def _leak_rate(data: FleetData) -> np.ndarray:
    """A site that seems to leak is expected to go on at least as in its last days."""
    fleet, sensors = data.fleet, data.sensors
    leaking = sensors.alerts.loc[sensors.alerts["kind"] == "likely_leak", "subject_id"]
    lately = data.by_site(np.nansum(sensors.usage[:, -FAULT.leak_days :], axis=1) / FAULT.leak_days)
    return fleet.sites["site_id"].isin(leaking).to_numpy() * lately / fleet.capacity

"""The state space model's forecast for each site, with margins calibrated on the fleet's past."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.tanks.calibration import replay_sensors, replay_visits
from planning.tanks.data import FleetData
from planning.tanks.distribution import LOOK_AHEAD_DAYS, UsageDistribution
from planning.tanks.level import Level, weigh_reading
from planning.tanks.state_space.forecasts import Forecasts, track
from planning.tanks.state_space.seasonality import SeasonalIndex, fit_seasonal_index
from planning.tanks.state_space.spans import PAST_DAYS, WEEK, Spans, known_spans
from planning.tanks.state_space.tuning import tune
from planning.tanks.state_space.weather import HALF_TRUSTED_DAYS
from planning.tanks.telemetry.faults import FAULT

NAME = "tracked"
KNOTS = np.unique(np.r_[0:15, np.geomspace(15, LOOK_AHEAD_DAYS, 40).round()].astype(np.int64))
"""Usage is forecast over these numbers of days, and interpolated between them."""
TELLING_SHARE = 0.1
"""A single interval gives a rate only if it used this share of the capacity."""


@dataclass(frozen=True)
class SurgeParameters:
    """When a sensor's last days overrule the filter, which sees only whole weeks."""

    days: int = 5
    """Usage must be high on all but one of this many days: a burst or two is no new rate."""
    factor: float = 2.0
    """High is this many times the forecast."""
    standard_errors: float = 8.0
    """And together those days must exceed the sensor's noise so many times over."""
    deviation: float = 0.15
    """The spread of the new rate, relative to it."""


SURGE = SurgeParameters()


@dataclass(frozen=True)
class FittedModel:
    """The fleet's spans and their forecasts; `mean` and `spread` ahead are [site, knot].

    They are shares of capacity. `surge` is [site] how many times the forecast a sensor's last days
    were, where they overrule it, or else 0.
    """

    spans: Spans
    index: SeasonalIndex
    replayed: Forecasts
    mean: np.ndarray
    spread: np.ndarray
    level: Level
    surge: np.ndarray
    scores: pd.DataFrame


def fit(data: FleetData) -> FittedModel:
    """Fit the seasonal index, choose the process noise, and filter every site up to this morning.

    The model is that of `state_space.kalman`. Its forecasts are in shares of capacity.
    """
    count, spans = len(data.fleet), known_spans(data)
    index = fit_seasonal_index(data, spans)
    tuning = tune(spans, index, data.metered, data.fleet.site_id)
    found = track(
        spans + _to_reading(data) + _ahead(data),
        index,
        data.metered,
        tuning.process_noise,
        tuning.shock,
    )
    to_reading, ahead = found[len(spans) :][:count], found[len(spans) + count :]
    mean, spread = (
        np.fmax.accumulate(np.c_[np.zeros(count), curve.reshape(count, -1)], axis=1)
        for curve in (ahead.mean, ahead.spread())
    )
    expected = mean[:, WEEK] / WEEK
    surge = np.maximum(_leak_rate(data), _surge_rate(data, expected))
    mean = np.maximum(mean, surge[:, None] * KNOTS)
    spread = np.maximum(spread, SURGE.deviation * surge[:, None] * KNOTS)
    level = weigh_reading(data, to_reading.mean, to_reading.spread())
    return FittedModel(
        spans,
        index,
        found[: len(spans)],
        mean,
        spread,
        level,
        surge / np.maximum(expected, 1e-9),
        tuning.scores,
    )


def tracked(data: FleetData, fitted: FittedModel) -> UsageDistribution:
    """P(U(d) ≥ q) = risk((q − mean(d)) / spread(d)), where `risk` comes from `calibration`."""
    fleet, spans, metered = data.fleet, fitted.spans, data.metered
    past = data, spans, fitted.replayed, fitted.index
    by_visits, by_sensor = replay_visits(*past), replay_sensors(*past)
    # A working sensor's plain noise is in the errors that are replayed, so it is not added again.
    level_error = np.where(metered, data.echo_error, fitted.level.error)
    # No replay has tried a wait as long as a sensor's own history, so such waits get more spread.
    history = np.where(metered, np.bincount(spans.site, spans.days, len(fleet)) + WEEK, np.inf)

    def usage(days: np.ndarray) -> np.ndarray:
        return at(fitted.mean, days) * fleet.capacity

    def exceedance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
        spread = np.hypot(at(fitted.spread, days) * (1 + days / history), level_error)
        room = quantity / fleet.capacity - at(fitted.mean, days) - 1e-6
        margin = room / np.maximum(spread, 1e-12)
        return np.where(
            metered, by_sensor.risk(margin, quantity / fleet.capacity), by_visits.risk(margin)
        )

    used = np.bincount(spans.site, spans.usage, len(fleet))
    often = np.bincount(spans.site, spans.usage > 0, len(fleet)) >= 2
    known = (used > 0) & (data.gauged | often | (used >= TELLING_SHARE))
    basis, method = data.basis, np.full(len(fleet), NAME)
    level = (
        data.last_known[0],
        np.where(data.read_last, fitted.level.used * fleet.capacity, data.last_known[1]),
    )
    allowed, room = 1 - data.service_level, (fleet.usable - level[1]) / fleet.capacity
    revised = by_sensor.risk(by_sensor.revised.margin(allowed), room)
    risk_factor = np.where(metered, np.minimum(revised / allowed, 1.0), 1.0)
    notes = {
        "surge": fitted.surge,
        "disagreement": fitted.level.innovation,
        "weather": fitted.index.forecast_effect(HALF_TRUSTED_DAYS),
    }
    return UsageDistribution(
        known, basis, method, *level, usage, exceedance, (fitted.scores,), notes, risk_factor
    )


def at(curves: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Each site's curve after its own number of days. Past the last knot it goes straight on."""
    site, right = np.arange(len(curves)), np.searchsorted(KNOTS, days).clip(1, len(KNOTS) - 1)
    low, high = curves[site, right - 1], curves[site, right]
    return low + (high - low) * (days - KNOTS[right - 1]) / (KNOTS[right] - KNOTS[right - 1])


def _to_reading(data: FleetData) -> Spans:
    """A span from each site's last visit to its last known level, to be forecast this morning."""
    site, start = np.arange(len(data.fleet)), np.maximum(data.fleet.last_visit[0], -PAST_DAYS)
    end = np.maximum(data.last_known[0], start + 1)
    end = np.where(data.read_last & ~data.metered, end, start + 1)
    return Spans(site, start, end, np.zeros_like(site), np.full(len(site), np.nan), data.metered)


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


def _surge_rate(data: FleetData, expected: np.ndarray) -> np.ndarray:
    """The rate of a sensor's last days where they stay far above the `expected`; otherwise 0."""
    sensors, rates = data.sensors, np.zeros(len(data.fleet))
    columns = sensors.usage.shape[1] + sensors.since[:, None] + np.arange(-SURGE.days, 0)
    rows = np.flatnonzero(sensors.regular & data.read_last[sensors.site] & (columns[:, 0] >= 0))
    site, capacity = sensors.site[rows], data.fleet.capacity[sensors.site[rows]]
    days = np.sort(np.nan_to_num(sensors.usage[rows[:, None], columns[rows]]), axis=1)
    high = days[:, 1] > SURGE.factor * expected[site] * capacity
    rate = days[:, 1:-1].mean(axis=1)
    rates[site] = (high & (rate * SURGE.days > SURGE.standard_errors * sensors.noise[rows])) * rate
    return rates / data.fleet.capacity

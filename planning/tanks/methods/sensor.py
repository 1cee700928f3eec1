"""A forecasting model on a sensor's daily usage, run to the limit (Ducharme, 2021, chapter 5)."""

import numpy as np
from scipy.special import ndtr

from planning.forecasting.models import Options, forecast, rolling_forecasts
from planning.tanks.data import FleetData
from planning.tanks.distribution import LOOK_AHEAD_DAYS, UsageDistribution
from planning.tanks.methods.tracked import KNOTS, at
from planning.tanks.state_space.spans import WEEK

HISTORY_DAYS = 365
"""The days of usage that the model sees."""
REPLAYED_WEEKS = 12
"""The weeks whose forecast errors give the variance."""


def sensor(data: FleetData) -> UsageDistribution:
    """`tanks.sensor_model` with normal errors, whose variance is that of its last weeks' totals."""
    fleet, sensors, name = data.fleet, data.sensors, data.settings.tanks.sensor_model
    usage = sensors.usage[:, -HISTORY_DAYS:] / fleet.capacity[sensors.site, None]
    options = Options.of(data.settings.forecasting, season_length=WEEK, cover=WEEK)
    ahead = forecast(name, usage, LOOK_AHEAD_DAYS, options)
    totals = np.zeros((len(fleet), len(KNOTS)))
    totals[sensors.site, 1:] = ahead.mean.cumsum(axis=1)[:, KNOTS[1:] - 1]
    errors = _weekly_errors(name, usage, options)
    weeks = data.by_site(np.isfinite(errors).sum(axis=1))
    variance = data.by_site(np.nansum(errors**2, axis=1)) / np.maximum(weeks, 1) / WEEK

    def exceedance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
        spread = np.sqrt(variance * days + data.level_error**2) + 1e-12
        return ndtr((at(totals, days) + 1e-9 - quantity / fleet.capacity) / spread)

    return UsageDistribution(
        data.metered & (weeks >= 2),
        np.full(len(fleet), "sensor"),
        np.char.add("sensor_", data.by_site(ahead.model)),
        *data.last_known,
        lambda days: at(totals, days) * fleet.capacity,
        exceedance,
    )


def _weekly_errors(name: str, usage: np.ndarray, options: Options) -> np.ndarray:
    """[site, week] each week's usage less its forecast; NaN unless both rest on readings."""
    origins = np.arange(usage.shape[1] - WEEK, 0, -WEEK)[:REPLAYED_WEEKS][::-1]
    expected = rolling_forecasts(name, usage, origins, WEEK, options).sum(axis=2)
    actual = usage[:, origins[:, None] + np.arange(WEEK)].sum(axis=2)
    started = np.isfinite(usage).cumsum(axis=1)[:, origins - 1] > 0
    return np.where(started, actual - expected, np.nan)

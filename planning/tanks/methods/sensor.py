"""A forecasting model on a sensor's daily usage, run to the limit (Ducharme, 2021, chapter 5)."""

import numpy as np
from scipy.special import ndtr

from planning.forecasting.models import Options, forecast, rolling_forecasts
from planning.tanks.learning.spans import WEEK
from planning.tanks.methods.tracked import KNOTS, at
from planning.tanks.outlook import LOOK_AHEAD_DAYS, Evidence, Outlook

HISTORY_DAYS = 365
REPLAYED_WEEKS = 12


def sensor(evidence: Evidence) -> Outlook:
    """`tanks.sensor_model` with normal errors, whose variance is that of its last weeks' totals."""
    fleet, sensors, name = evidence.fleet, evidence.sensors, evidence.settings.tanks.sensor_model
    usage = sensors.usage[:, -HISTORY_DAYS:] / fleet.capacity[sensors.site, None]
    options = Options.of(evidence.settings.forecasting, season_length=WEEK, cover=WEEK)
    ahead = forecast(name, usage, LOOK_AHEAD_DAYS, options)
    totals = np.zeros((len(fleet), len(KNOTS)))
    totals[sensors.site, 1:] = ahead.mean.cumsum(axis=1)[:, KNOTS[1:] - 1]
    errors = _weekly_errors(name, usage, options)
    weeks = evidence.by_site(np.isfinite(errors).sum(axis=1))
    variance = evidence.by_site(np.nansum(errors**2, axis=1)) / np.maximum(weeks, 1) / WEEK

    def chance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
        spread = np.sqrt(variance * days + evidence.level_error**2) + 1e-12
        return ndtr((at(totals, days) + 1e-9 - quantity / fleet.capacity) / spread)

    return Outlook(
        evidence.metered & (weeks >= 2),
        np.full(len(fleet), "sensor"),
        np.char.add("sensor_", evidence.by_site(ahead.model)),
        *evidence.last_known,
        lambda days: at(totals, days) * fleet.capacity,
        chance,
    )


def _weekly_errors(name: str, usage: np.ndarray, options: Options) -> np.ndarray:
    """[site, week] each week's usage less its forecast; NaN unless both rest on readings."""
    origins = np.arange(usage.shape[1] - WEEK, 0, -WEEK)[:REPLAYED_WEEKS][::-1]
    expected = rolling_forecasts(name, usage, origins, WEEK, options).sum(axis=2)
    actual = usage[:, origins[:, None] + np.arange(WEEK)].sum(axis=2)
    started = np.isfinite(usage).cumsum(axis=1)[:, origins - 1] > 0
    return np.where(started, actual - expected, np.nan)

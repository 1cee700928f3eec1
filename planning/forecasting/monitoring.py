"""Monitors of change that keep no state, and are rerun every night.

Page's (1954) CUSUM watches the forecast errors. Zeros are ordinary errors for an intermittent
item, so a likelihood ratio also watches how often demand comes.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.forecasting.gaps import observed
from planning.forecasting.metrics import observed_mean
from planning.kernels import kernel
from planning.series.panel import Panel
from planning.text.phrases import counted, roughly

ALLOWANCE = 0.5
LIMIT = 5.0
"""The textbook chart for a shift of one standard deviation."""

LARGEST_ERROR = 2.5
"""Errors count for no more standard deviations than this, so one or two lumps raise no signal."""

WARM_UP = 6
"""Errors needed before their spread is known well enough to judge the next."""

CORRECTION_LIMIT, ALERT_LIMIT = 5.0, 6.5
"""Demand has become rarer when two chances of it fit so much better than one, in log-likelihood.
Telling a buyer takes more proof than correcting a forecast."""

SMALLEST_FALL = 0.5
"""The later chance must be under this share of the earlier one."""

NOTABLE = 0.2
"""A buyer is told of a drift only if demand is this share off what was expected."""

CORRECTION = 0.5
"""How far a drifting forecast moves toward the demand since the change, which may yet revert."""


class Signal(NamedTuple):
    """Per row: +1 if errors have drifted up, −1 if down, else 0; and for how many periods."""

    direction: np.ndarray
    periods: np.ndarray


def cusum(errors: np.ndarray, allowance: float = ALLOWANCE, limit: float = LIMIT) -> Signal:
    """The state of a two-sided chart after the last of the standardised `errors[row, period]`.

    S = max(0, S + z − allowance) is the largest sum of z − allowance over a run that ends now,
    and that run dates the change. NaN is skipped.
    """
    latest_first = errors[:, ::-1]
    rise = np.nancumsum(latest_first - allowance, axis=1)
    fall = np.nancumsum(-latest_first - allowance, axis=1)
    up, down = rise.max(axis=1, initial=0.0), fall.max(axis=1, initial=0.0)
    direction = np.where(np.maximum(up, down) > limit, np.sign(up - down), 0).astype(np.int64)
    periods = np.zeros(len(errors), np.int64)
    if (rows := np.flatnonzero(direction)).size:
        periods[rows] = np.where((up > down)[rows, None], rise[rows], fall[rows]).argmax(axis=1) + 1
    return Signal(direction, periods)


def monitor(actual: np.ndarray, forecast: np.ndarray) -> Signal:
    """Chart each error against the root mean square of those before it.

    The scale is at least a twentieth of the forecast, so that steady demand may wobble.
    """
    errors = actual - forecast
    seen = ~np.isnan(errors)
    squares = np.where(seen, np.square(errors), 0.0)
    earlier = np.cumsum(seen, axis=1) - seen
    variance = (np.cumsum(squares, axis=1) - squares) / np.maximum(earlier, 1)
    scale = np.maximum(np.sqrt(np.maximum(variance, 1e-18)), forecast / 20)
    standardised = np.clip(errors / scale, -LARGEST_ERROR, LARGEST_ERROR)
    return cusum(np.where(earlier >= WARM_UP, standardised, np.nan))


class Drift(NamedTuple):
    """Per row, a `Signal`, the mean demand since the change, and what was expected of it.

    Both means are per period, seasons aside.
    """

    direction: np.ndarray
    periods: np.ndarray
    lately: np.ndarray
    expected: np.ndarray
    is_doubtful: np.ndarray
    """Whether the signal is too weak for an alert."""

    @classmethod
    def none(cls, rows: int) -> "Drift":
        direction, periods = np.zeros((2, rows), np.int64)
        return cls(direction, periods, np.zeros(rows), np.zeros(rows), np.zeros(rows, bool))

    def corrected(self, mean: np.ndarray) -> np.ndarray:
        """`mean[row, step]`, moved toward the demand since the change where it still lags."""
        lag = np.maximum((self.lately - mean[:, 0]) * self.direction, 0.0)
        return np.maximum(mean + (CORRECTION * lag * self.direction)[:, None], 0.0)


def find_drift(values: np.ndarray, actual: np.ndarray, forecast: np.ndarray, year: float) -> Drift:
    """Run both monitors. `actual` and its one-step `forecast` are the last periods of `values`.

    A fall in how often demand comes is signalled for a quarter of a `year` of periods.
    """
    drift = Drift.none(len(values))._replace(**monitor(actual, forecast)._asdict())
    rows = np.flatnonzero(drift.direction)
    since = np.arange(actual.shape[1], 0, -1) <= drift.periods[rows, None]
    drift.lately[rows] = observed_mean(np.where(since, actual[rows], np.nan))
    drift.expected[rows] = observed_mean(np.where(since, forecast[rows], np.nan))
    _mark_falls(np.ascontiguousarray(values), round(year / 4), drift)
    return drift


def drift_alerts(panel: Panel, drift: Drift, now: np.ndarray) -> pd.DataFrame:
    """An alert per signal. `now[row]` is the published forecast for the coming period."""
    is_notable = (drift.lately - drift.expected) * drift.direction > NOTABLE * drift.expected
    rows = np.flatnonzero(is_notable & ~drift.is_doubtful)
    has_followed = (now - drift.expected) * drift.direction > 0
    messages = [
        f"Seasons aside, demand has averaged {roughly(drift.lately[row])} a {panel.period} for "
        f"{counted(drift.periods[row], panel.period)}, where {roughly(drift.expected[row])} was "
        f"expected. The forecast for the coming {panel.period} is {roughly(now[row])}"
        + ("." if has_followed[row] else ": its season outweighs this, or it has not followed.")
        for row in rows
    ]
    alerts = {"subject_id": panel.item_id[rows], "location_id": panel.location_id[rows]}
    return pd.DataFrame({**alerts, "kind": "forecast_drift", "message": messages})


@kernel
def _mark_falls(values: np.ndarray, lasting: int, drift: Drift) -> None:
    """Add to `drift` the falls that show now, and did not `lasting` periods ago."""
    for row in np.flatnonzero(drift.direction == 0):
        series = observed(values[row])
        since = periods_since_fall(series, CORRECTION_LIMIT)
        if since and not periods_since_fall(series[:-lasting], CORRECTION_LIMIT):
            drift.is_doubtful[row] = not periods_since_fall(series, ALERT_LIMIT)
            drift.direction[row], drift.periods[row] = -1, since
            drift.lately[row], drift.expected[row] = series[-since:].mean(), series[:-since].mean()


@kernel
def periods_since_fall(series: np.ndarray, limit: float) -> int:
    """The periods since the chance of a demand fell, or 0 if it has not.

    This is the generalised likelihood ratio test for one change in a Bernoulli sequence (Hinkley
    and Hinkley, 1970). A fall is likeliest just after a demand, so only those times are tried.
    """
    periods, demands = len(series), np.flatnonzero(series > 0)
    best, since = limit + _log_likelihood(len(demands), periods), 0
    for before in range(1, len(demands) + 1):
        early, after = demands[before - 1] + 1, len(demands) - before
        if after * early < SMALLEST_FALL * before * (periods - early):
            fit = _log_likelihood(before, early) + _log_likelihood(after, periods - early)
            if fit > best:
                best, since = fit, periods - early
    return since


@kernel
def _log_likelihood(demands: int, periods: int) -> float:
    if demands == 0 or demands == periods:
        return 0.0
    chance = demands / periods
    return demands * np.log(chance) + (periods - demands) * np.log1p(-chance)

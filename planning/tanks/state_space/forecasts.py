"""Walk through the fleet's past week by week, forecasting each span before learning from it."""

from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from planning.tanks.state_space.kalman import walk
from planning.tanks.state_space.seasonality import SeasonalIndex
from planning.tanks.state_space.spans import PAST_DAYS, WEEK, Spans
from planning.tanks.state_space.states import KALMAN, Shocks, Sites


@dataclass(frozen=True)
class ProcessNoise:
    """How readily usage changes, as variances in units of that of one average day's noise.

    `level_variance` is what a site's rate gains in a year, and `ar_variance` that of its AR(1)
    component. Two innovations in a row to one side, beyond `break_threshold`, are a level shift.
    """

    level_variance: float
    ar_variance: float
    break_threshold: float


@dataclass(frozen=True)
class Forecasts:
    """For each span, what was expected on the morning it was planned; NaN with nothing to go by.

    All are [span] arrays, in shares of capacity. The squared spread has two parts: observation
    `noise` grows with a span's length, and `state_variance` with its square.
    """

    mean: np.ndarray
    noise: np.ndarray
    state_variance: np.ndarray

    def __getitem__(self, rows: Any) -> "Forecasts":
        return Forecasts(self.mean[rows], self.noise[rows], self.state_variance[rows])

    def spread(self, stretch: np.ndarray | float = 1.0) -> np.ndarray:
        """The expected absolute error, over a span `stretch` times as long."""
        return np.sqrt(self.noise * stretch + self.state_variance * stretch**2)

    def stretch_to(self, limit: np.ndarray, margin: float) -> np.ndarray:
        """The stretch at which the mean plus `margin` spreads is `limit`: a quadratic's root."""
        a = self.mean**2 - margin**2 * self.state_variance
        b = 2 * self.mean * limit + margin**2 * self.noise
        return 2 * limit**2 / (b + np.sqrt(np.maximum(b**2 - 4 * a * limit**2, 0)))


def track(
    spans: Spans,
    index: SeasonalIndex,
    metered: np.ndarray,
    process_noise: tuple[ProcessNoise, ProcessNoise],
    shock: float,
) -> Forecasts:
    """Forecast the spans, which are in order of `planned`. Those with NaN usage teach nothing.

    The `process_noise` are those of sites without a sensor and with one. `shock` is the variance of
    the weekly shock that a pool shares, as a share of an average week.
    """
    kind = metered.astype(np.int64)
    columns = np.array([astuple(each) for each in process_noise]).T
    sites = Sites.unknown(KALMAN, kind, *(column[kind] for column in columns))
    shocks = Shocks.unknown(index.pool.max() + 1, len(index.phase) // WEEK + 1, shock)
    weeks = np.searchsorted(spans.planned, np.arange(-PAST_DAYS, 2 * WEEK, WEEK))
    start, end = spans.start + PAST_DAYS, spans.end + PAST_DAYS
    found = np.full((3, len(spans)), np.nan)
    walk(spans.site, start, end, spans.usage, weeks, index, sites, shocks, found)
    return Forecasts(*found)

"""Walk through the fleet's past week by week, forecasting each span before learning from it."""

from dataclasses import astuple, dataclass

import numpy as np

from planning.tanks.learning.clock import Clock
from planning.tanks.learning.filters import Shocks, Sites, walk
from planning.tanks.learning.spans import PAST_DAYS, WEEK, Spans


@dataclass(frozen=True)
class Temperament:
    """How readily usage changes, as variances in units of that of one average day's noise.

    `drift` is what a site's rate gains in a year, and `swing` that of a departure that passes.
    Two errors in a row to one side, both beyond `shift` spreads, are taken for a new rate.
    """

    drift: float
    swing: float
    shift: float


@dataclass(frozen=True)
class Forecasts:
    """For each span, what was expected on the morning it was planned; NaN with nothing to go by.

    The squared spread has two parts: `noise` grows with a span's length, `doubt` with its square.
    """

    mean: np.ndarray
    noise: np.ndarray
    doubt: np.ndarray

    def __getitem__(self, rows: np.ndarray | slice) -> "Forecasts":
        return Forecasts(self.mean[rows], self.noise[rows], self.doubt[rows])

    def spread(self, stretch: np.ndarray | float = 1.0) -> np.ndarray:
        """The expected absolute error, over a span `stretch` times as long."""
        return np.sqrt(self.noise * stretch + self.doubt * stretch**2)

    def stretch_to(self, limit: np.ndarray, margin: float) -> np.ndarray:
        """The stretch at which the mean plus `margin` spreads is `limit`: a quadratic's root."""
        a = self.mean**2 - margin**2 * self.doubt
        b = 2 * self.mean * limit + margin**2 * self.noise
        return 2 * limit**2 / (b + np.sqrt(np.maximum(b**2 - 4 * a * limit**2, 0)))


def track(
    spans: Spans,
    clock: Clock,
    metered: np.ndarray,
    temperaments: tuple[Temperament, Temperament],
    shock: float,
) -> Forecasts:
    """Forecast the spans, which are in order of `planned`. Those with NaN usage teach nothing.

    The `temperaments` are those of sites without a sensor and with one. `shock` is the variance of
    the weekly shock that a pool shares, as a share of an average week.
    """
    kind = metered.astype(np.int64)
    traits = np.array([astuple(each) for each in temperaments]).T
    sites = Sites.unknown(kind, *(trait[kind] for trait in traits))
    shocks = Shocks.unknown(clock.pool.max() + 1, len(clock.phase) // WEEK + 1, shock)
    weeks = np.searchsorted(spans.planned, np.arange(-PAST_DAYS, 2 * WEEK, WEEK))
    start, end = spans.start + PAST_DAYS, spans.end + PAST_DAYS
    found = np.full((3, len(spans)), np.nan)
    walk(spans.site, start, end, spans.usage, weeks, clock, sites, shocks, found)
    return Forecasts(*found)

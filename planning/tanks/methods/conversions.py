"""Rates from deliveries laid out by day (Ducharme, Agard and Trépanier, 2019; Ducharme, 2021)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planning.forecasting.models import forecast
from planning.series.consumption import WINDOW_DAYS
from planning.tanks.methods.intervals import Intervals
from planning.tanks.methods.rates import SMOOTHING, Rate


@dataclass(frozen=True)
class ConversionParameters:
    """Block lengths in days. The first of each kind is the paper's."""

    windows: tuple[float, ...] = (WINDOW_DAYS, 14, 30, 90, 150, 214)
    """Those tried for a conversion."""
    blocks: tuple[float, ...] = (8, 31, 61)
    """Those tried for ADIDA: a week, a month or two, and a day for the review."""
    days: int = 2 * 365
    """Older days are not converted: they would weigh under 1% together."""


CONVERSION = ConversionParameters()


def windowed(convert: Callable[[np.ndarray, int], np.ndarray]) -> Rate:
    """The exponentially weighted mean of the days converted with a window, up to the last visit."""
    weight = SMOOTHING.weight_per_day[0]
    return lambda past, window: _weighted_mean(convert(_deliveries(past), int(window)), weight)


def converted(convert: Callable[[np.ndarray], np.ndarray]) -> Rate:
    """The same for a conversion that has no window. Its parameter is the weight of a day."""
    return lambda past, weight: _weighted_mean(convert(_deliveries(past)), weight)


def adida(past: Intervals, block: float) -> np.ndarray:
    """SBA on the sums of blocks of days, spread evenly (Nikolopoulos and others, 2011).

    The oldest block is left out if it is not whole, unless it is the only one.
    """
    daily, days = _deliveries(past), int(block)
    daily = np.pad(daily, ((0, 0), (-daily.shape[1] % days, 0)), constant_values=np.nan)
    sums = daily.reshape(len(daily), -1, days).sum(axis=2)
    short = np.isnan(sums[:, -1])
    return np.where(short, _weighted_mean(daily, 0.0), forecast("sba", sums, 1).mean[:, 0] / days)


def _deliveries(past: Intervals) -> np.ndarray:
    """[site, day] up to the last visit: each interval's usage on its last day; NaN before all."""
    width = int(np.clip(past.days.sum(axis=1).max(), 1, CONVERSION.days))
    site, interval = np.nonzero(past.seen & (past.days_after < width))
    observed = np.arange(width)[::-1] < past.days.sum(axis=1, keepdims=True)
    deliveries, day = np.where(observed, 0.0, np.nan), -1 - past.days_after[site, interval]
    deliveries[site, day.astype(int)] = past.usage[site, interval]
    return deliveries


def _weighted_mean(daily: np.ndarray, weight: float) -> np.ndarray:
    weights = np.isfinite(daily) * (1 - weight) ** np.arange(daily.shape[1])[::-1]
    return np.nansum(daily * weights, axis=1) / np.maximum(weights.sum(axis=1), 1)

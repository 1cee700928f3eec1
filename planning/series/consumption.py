"""From deliveries to daily consumption (Ducharme, Agard and Trépanier, 2019).

Each conversion takes `deliveries`, [sites, days]: the quantity moved on each day, 0 on days with no
visit, and NaN outside the span in which the site was observed. It returns the same shape, with the
same NaNs and the same total for each site. Collections convert as deliveries do.
"""

from collections.abc import Callable, Sequence

import numpy as np

from planning.kernels import kernel

WINDOW_DAYS = 52
"""The window with the least error over the paper's 1,211 customers."""
CROSTON_WEIGHT = 0.1
SBA_WEIGHTS = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5)
"""The smoothing weights that `sba` tries."""
SETTLING_SHARE = 0.3
"""The running mean that `sba` is fitted to is held constant over this share of the series."""

Conversion = Callable[[np.ndarray], np.ndarray]


def moving_average(deliveries: np.ndarray, window: int = WINDOW_DAYS) -> np.ndarray:
    """ADIDA–SMA: sum blocks of `window` days, counted from the end, and spread each evenly.

    The paper drops the oldest, partial block; here it stays, so that the total is kept.
    """
    return _share_out(deliveries, np.ones(window))


def exponential(deliveries: np.ndarray, window: int = WINDOW_DAYS) -> np.ndarray:
    """ADIDA–EMA: as `moving_average`, with day i of a block weighted (1 − α)^i, α = 2/(n + 1)."""
    return _share_out(deliveries, (1 - 2 / (window + 1)) ** np.arange(window))


def croston(deliveries: np.ndarray) -> np.ndarray:
    """Smoothed size over smoothed interval after each delivery, rescaled to keep the total."""
    return _by_site(deliveries, lambda days: _rescale(_croston(days, CROSTON_WEIGHT), days))


def sba(deliveries: np.ndarray) -> np.ndarray:
    """Croston's rate times 1 − α/2, with α fitted as by Kourentzes (2014), then rescaled.

    The fit minimises the absolute distance to the running mean. Rescaling undoes the factor, so
    this differs from `croston` by its weight alone.
    """
    return _by_site(deliveries, _fitted_sba)


def between_visits(deliveries: np.ndarray) -> np.ndarray:
    """Spread each quantity over the days since the visit before, in which it was really used.

    Not in the paper. The days after the last visit go on at its rate, before rescaling.
    """
    return _by_site(deliveries, _spread_back)


CONVERSIONS: dict[str, Conversion] = {
    conversion.__name__: conversion
    for conversion in (moving_average, exponential, croston, sba, between_visits)
}


def conversion_errors(converted: np.ndarray, consumption: np.ndarray) -> np.ndarray:
    """Each site's root mean squared error over the days known in both; NaN if there are none."""
    squares = (converted - consumption) ** 2
    days = np.isfinite(squares).sum(axis=1)
    return np.sqrt(np.nansum(squares, axis=1) / np.where(days > 0, days, np.nan))


def window_errors(
    convert: Callable[[np.ndarray, int], np.ndarray],
    deliveries: np.ndarray,
    consumption: np.ndarray,
    windows: Sequence[int],
) -> np.ndarray:
    """[sites, windows] errors against metered consumption. The best window has the least."""
    return np.column_stack(
        [conversion_errors(convert(deliveries, window), consumption) for window in windows]
    )


def _share_out(deliveries: np.ndarray, weights: np.ndarray) -> np.ndarray:
    sites, days = deliveries.shape
    padding = -days % len(weights)
    blocks = np.pad(deliveries, ((0, 0), (padding, 0)), constant_values=np.nan)
    blocks = blocks.reshape(sites, (days + padding) // len(weights), len(weights))
    shares = np.where(np.isnan(blocks), np.nan, weights)
    shares /= np.nansum(shares, axis=2, keepdims=True)
    spread = shares * np.nansum(blocks, axis=2, keepdims=True)
    return spread.reshape(sites, days + padding)[:, padding:]


def _by_site(deliveries: np.ndarray, convert: Conversion) -> np.ndarray:
    converted = deliveries.astype(float)
    for row in converted:
        observed = np.isfinite(row)
        if row[observed].any():
            row[observed] = convert(row[observed])
    return converted


def _rescale(rates: np.ndarray, deliveries: np.ndarray) -> np.ndarray:
    return rates * (deliveries.sum() / rates.sum())


def _fitted_sba(deliveries: np.ndarray) -> np.ndarray:
    running_mean = deliveries.cumsum() / np.arange(1, len(deliveries) + 1)
    settled = int(np.ceil(SETTLING_SHARE * len(deliveries))) - 1
    running_mean[:settled] = running_mean[settled]
    fits = [(1 - weight / 2) * _croston(deliveries, weight) for weight in SBA_WEIGHTS]
    return _rescale(min(fits, key=lambda rates: np.abs(rates - running_mean).sum()), deliveries)


def _spread_back(deliveries: np.ndarray) -> np.ndarray:
    visits = np.flatnonzero(deliveries)
    rates = deliveries[visits] / np.diff(visits, prepend=-1)
    next_visit = np.searchsorted(visits, np.arange(len(deliveries))).clip(max=len(visits) - 1)
    return _rescale(rates[next_visit], deliveries)


@kernel
def _croston(deliveries: np.ndarray, weight: float) -> np.ndarray:
    """The rate that stands at the end of each day, starting from the mean size and interval."""
    size = interval = count = 0.0
    for day, quantity in enumerate(deliveries):
        if quantity > 0:
            size, interval, count = size + quantity, day + 1.0, count + 1
    size, interval, previous = size / count, interval / count, -1
    rates = np.empty(len(deliveries))
    for day, quantity in enumerate(deliveries):
        if quantity > 0:
            size += weight * (quantity - size)
            interval += weight * (day - previous - interval)
            previous = day
        rates[day] = size / interval
    return rates

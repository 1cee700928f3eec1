"""Rates from deliveries converted to daily consumption (Ducharme, Agard and Trépanier, 2019)."""

import numpy as np

from planning.series.consumption import Conversion
from planning.tanks.methods.intervals import Intervals
from planning.tanks.methods.rates import SMOOTHING, Rate

CONVERTED_DAYS = 2 * 365
"""Older days are not converted: they would weigh under 1% together."""


def converted(convert: Conversion) -> Rate:
    """The exponentially weighted mean of the converted days, up to the last visit."""

    def rate(past: Intervals) -> np.ndarray:
        width = int(np.clip(past.days.sum(axis=1).max(), 1, CONVERTED_DAYS))
        age = np.arange(width)[::-1]
        site, interval = np.nonzero(past.seen & (past.days_after < width))
        deliveries = np.where(age < past.days.sum(axis=1, keepdims=True), 0.0, np.nan)
        deliveries[site, -1 - past.days_after[site, interval].astype(int)] = past.usage[
            site, interval
        ]
        weights = np.isfinite(deliveries) * (1 - SMOOTHING.weight_per_day) ** age
        return np.nansum(convert(deliveries) * weights, axis=1) / np.maximum(weights.sum(axis=1), 1)

    return rate

"""Rolling-origin cross-validation: what a model would have forecast, and what that cost."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtri

from planning.forecasting.metrics import observed_mean
from planning.forecasting.models import Options, rolling_forecasts
from planning.inventory.simulation import Replay, simulate
from planning.settings.forecasting import Measure
from planning.settings.purchasing import Period

VALIDATION_PERIODS: dict[Period, int] = {"day": 366, "week": 78, "month": 36}
"""At least a year, so that every quarter is seen."""

ONE_PASS = frozenset({"naive", "moving_average", "ses", "croston", "sba", "sbj", "tsb"})
"""With their usual weights, these models forecast from every period for the price of one."""

REFITS = 4
"""How often any other is fitted in a hindcast. Its forecasts run on in between."""


@dataclass(frozen=True)
class Hindcast:
    """Per row and period, that morning's forecast: for the period, and its mean over the cover."""

    next_period: np.ndarray
    over_cover: np.ndarray

    @classmethod
    def mixed(cls, hindcasts: Sequence[Self], weights: np.ndarray) -> Self:
        """Their average, with `weights[row, hindcast]` or `weights[row, hindcast, period]`."""
        next_period, over_cover = np.zeros((2, *hindcasts[0].next_period.shape))
        for hindcast, weight in zip(hindcasts, np.atleast_3d(weights).swapaxes(0, 1), strict=True):
            next_period += weight * hindcast.next_period
            over_cover += weight * hindcast.over_cover
        return cls(next_period, over_cover)


@dataclass(frozen=True)
class CrossValidation:
    """The last periods of `values`, on which models are tried.

    `actual` is their demand, NaN also until something earlier was observed. `rate` is the mean of
    `actual` over the cover that starts with each period. `options` has a cover and a service
    level per row. `scale` is the root mean square of each row's demand.
    """

    values: np.ndarray
    options: Options
    actual: np.ndarray
    rate: np.ndarray
    scale: np.ndarray

    @classmethod
    def over(cls, values: np.ndarray, periods: int, options: Options) -> Self:
        periods = min(periods, values.shape[1])
        observed = ~np.isnan(values)
        begun = np.arange(values.shape[1])[-periods:] > observed.argmax(axis=1)[:, None]
        actual = np.where(begun, values[:, -periods:], np.nan)
        ends = np.minimum(np.arange(periods) + np.reshape(options.cover, (-1, 1)), periods)
        total, seen = (_sums_ahead(part, ends) for part in (actual, ~np.isnan(actual)))
        rate = np.where(np.isnan(actual), np.nan, total / np.maximum(seen, 1))
        scale = np.sqrt(observed_mean(np.square(values)))
        return cls(values, options, actual, rate, np.where(scale > 0, scale, np.nan))

    def run(self, name: str) -> Hindcast:
        """Forecast each period from those before it."""
        periods, past = self.actual.shape[1], self.values.shape[1]
        cheap = name in ONE_PASS and self.options.fitting in ("auto", "fixed")
        stride = 1 if cheap else -(-periods // REFITS)
        origins = np.arange(past - periods, past, stride)
        cover = np.reshape(self.options.cover, (-1, 1))
        horizon = stride + int(cover.max(initial=1))
        steps = rolling_forecasts(name, self.values, origins, horizon, self.options)
        origin, age = np.divmod(np.arange(periods), stride)
        next_period = np.ascontiguousarray(steps[:, origin, age])
        if not steps.strides[2]:  # One value stands for every step.
            return Hindcast(next_period, next_period)
        totals, row = np.cumsum(steps, axis=2), np.arange(len(steps))[:, None]
        later = totals[row, origin, age + cover - 1] - totals[row, origin, age]
        return Hindcast(next_period, (next_period + later) / cover)

    def losses(self, hindcast: Hindcast, measure: Measure, lost: bool = False) -> np.ndarray:
        """The loss in each period, on the row's own scale; NaN where there is nothing to judge."""
        if measure == "error":
            return np.square((self.rate - hindcast.over_cover) / self.scale[:, None])
        cost = self.replay(hindcast, lost).cost(self.options.service_level)
        return np.where(np.isnan(self.actual), np.nan, cost / self.scale[:, None])

    def replay(self, hindcast: Hindcast, lost: bool) -> Replay:
        """The stock under an order-up-to policy that trusts `hindcast`.

        Its level is the forecast over the cover plus z·√cover times the root mean square of the
        errors so far. Stock opens at the first level.
        """
        cover = np.reshape(self.options.cover, (-1, 1))
        target = np.reshape(self.options.service_level, (-1, 1))
        seen = ~np.isnan(self.actual)
        squares = np.where(seen, np.square(self.actual - hindcast.next_period), 0.0)
        before = np.nan_to_num(_variance_before(self.values, seen.shape[1]))
        so_far = np.cumsum(squares, axis=1) - squares
        variance = (before + np.maximum(so_far, 0.0)) / (1 + np.cumsum(seen, axis=1) - seen)
        level = cover * hindcast.over_cover + ndtri(target) * np.sqrt(cover * variance)
        level = np.maximum(level, 0.0)
        return simulate(self.actual, level, level, cover - 1, opening=level[:, 0], lost=lost)


def _sums_ahead(series: np.ndarray, ends: np.ndarray) -> np.ndarray:
    totals = np.nancumsum(np.pad(series, ((0, 0), (1, 0))), axis=1)
    return np.take_along_axis(totals, ends, axis=1) - totals[:, :-1]


def _variance_before(values: np.ndarray, periods: int) -> np.ndarray:
    earlier = values[:, : values.shape[1] - periods]
    return observed_mean(np.square(earlier - observed_mean(earlier)[:, None]))[:, None]

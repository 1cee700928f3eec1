"""Rolling-origin cross-validation: what a model would have forecast, and what that cost."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import ndtri

from planning.forecasting.metrics import observed_mean, score
from planning.forecasting.models import Options, find_model, rolling_forecasts
from planning.inventory.simulation import Replay, simulate
from planning.settings.purchasing import Period

VALIDATION_PERIODS: dict[Period, int] = {"day": 366, "week": 78, "month": 36}
"""At least a year, so that every quarter is seen."""

REFITS = 4
"""How often a model that is slow to estimate is estimated in a hindcast. In between, its states
still take in every period, as those of all other models do."""

MOST_CELLS = 4_000_000
"""Forecasts `[row, origin, step]` that are held at once, where each step has its own."""


@dataclass(frozen=True)
class Hindcast:
    """Each morning's forecast, `[row, period]`, in stock units a period.

    `next_period` is for the period that begins, and `over_cover` is the mean over the cover.
    """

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
        """Over the last `periods` of `values[row, period]`, which is in stock units."""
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
        """The model's forecast on the morning of each period, from all the periods before it."""
        periods, past = self.actual.shape[1], self.values.shape[1]
        origins = np.arange(past - periods, past)
        options = replace(self.options, refit_every=max(-(-periods // REFITS), 1))
        if find_model(name).flat:
            level = rolling_forecasts(name, self.values, origins, 1, options)[:, :, 0]
            return Hindcast(level, level)
        cover = np.broadcast_to(options.cover, len(self.values))
        hindcast = Hindcast(np.empty(self.actual.shape), np.empty(self.actual.shape))
        size = max(MOST_CELLS // max(periods * int(cover.max(initial=1)), 1), 1)
        for first in range(0, len(cover), size):
            rows = slice(first, first + size)
            own = cover[rows, None]
            steps = rolling_forecasts(
                name, self.values[rows], origins, own.max(), options.take(rows)
            )
            totals = np.take_along_axis(np.cumsum(steps, axis=2), own[:, None] - 1, axis=2)
            hindcast.next_period[rows] = steps[:, :, 0]
            hindcast.over_cover[rows] = totals[:, :, 0] / own
        return hindcast

    def score(
        self, hindcast: Hindcast, measure: str, lost: bool, judged: np.ndarray | None = None
    ) -> np.ndarray:
        """Each row's score over the periods that `judged` marks, or all; NaN if none was seen.

        `error` and `inventory` are the mean of `losses`. Any other `measure` is one of
        `metrics.METRICS`, of the one-period forecasts in turn, on the scale of the whole history.
        """
        if measure in ("error", "inventory"):
            return observed_mean(_only(self.losses(hindcast, measure, lost), judged))
        return score(measure, _only(self.actual, judged), hindcast.next_period, self.values)

    def losses(self, hindcast: Hindcast, measure: str, lost: bool = False) -> np.ndarray:
        """The loss `[row, period]` on the row's own scale; NaN where there is nothing to judge.

        For `error` it is ((rate − forecast over the cover) / scale)². For `inventory` it is the
        cost of stock and shortage in `replay`, over the scale. With `lost`, shortages are lost.
        """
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


def _only(values: np.ndarray, judged: np.ndarray | None) -> np.ndarray:
    return values if judged is None else np.where(judged, values, np.nan)


def _sums_ahead(series: np.ndarray, ends: np.ndarray) -> np.ndarray:
    totals = np.nancumsum(np.pad(series, ((0, 0), (1, 0))), axis=1)
    return np.take_along_axis(totals, ends, axis=1) - totals[:, :-1]


def _variance_before(values: np.ndarray, periods: int) -> np.ndarray:
    earlier = values[:, : values.shape[1] - periods]
    return observed_mean(np.square(earlier - observed_mean(earlier)[:, None]))[:, None]

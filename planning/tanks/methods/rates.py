"""Daily rates from the intervals between visits, and the two-step quantile built on any of them.

The methods are those of the used-oil thesis (sections 3.2 and 4.2; see
docs/papers.md). Each smoother starts from the site's first interval.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planning.forecasting.estimation.recursions import SES, levels
from planning.tanks.data import FleetData
from planning.tanks.distribution import UsageDistribution
from planning.tanks.methods.fitting import Trials
from planning.tanks.methods.intervals import Intervals, from_last_visit

Rate = Callable[[Intervals, float], np.ndarray]
"""Each site's usage per day, given a window or a weight; 0 where it has no interval."""


@dataclass(frozen=True)
class RateParameters:
    """The windows and weights that are tried. The first was the best on the thesis's own data."""

    window_visits: tuple[float, ...] = (12, 1, 2, 4, 8, 24)
    """The intervals in a moving average of rates."""
    window_days: tuple[float, ...] = (400, 30, 60, 120, 240, 730)
    """The days in a moving average of days."""
    weight_per_visit: tuple[float, ...] = (0.3, 0.05, 0.1, 0.2, 0.5, 0.8)
    """The smoothing weight of an interval."""
    weight_per_day: tuple[float, ...] = (0.007, 0.002, 0.004, 0.015, 0.03, 0.06)
    """The smoothing weight of a day."""
    most_errors: int = 40
    """The two-step quantile replays this many intervals: one error in twenty is then seen twice."""


SMOOTHING = RateParameters()


def moving_average(past: Intervals, window: float) -> np.ndarray:
    """The mean of the last intervals' rates."""
    last = slice(-int(window), None)
    return past.rates[:, last].sum(axis=1) / np.maximum(past.seen[:, last].sum(axis=1), 1)


def ses(past: Intervals, weight: float) -> np.ndarray:
    """Exponential smoothing of the intervals' rates."""
    return _smoothed(past.rates, past.seen, weight)[:, -1]


def daily_moving_average(past: Intervals, window: float) -> np.ndarray:
    """The mean of the last days, once each interval's usage is spread over its days."""
    return _mean_of_last_days(past.rates, past, window)


def daily_ses(past: Intervals, weight: float) -> np.ndarray:
    """Exponential smoothing of the same days: d equal days weigh 1 − (1 − α)^d together."""
    return _smoothed_by_day(past.rates, past, weight)


def croston(past: Intervals, weight: float) -> np.ndarray:
    """Smoothed usage over smoothed days (Croston, 1972)."""
    return _croston_rates(past, weight)[:, -1]


def asact_moving_average(past: Intervals, window: float) -> np.ndarray:
    """ASACT (Murray, Agard and Barajas, 2018): Croston's rate on each day, then their mean."""
    return _mean_of_last_days(_croston_rates(past, SMOOTHING.weight_per_visit[0]), past, window)


def asact_ses(past: Intervals, weight: float) -> np.ndarray:
    """ASACT, followed by exponential smoothing of the days."""
    return _smoothed_by_day(_croston_rates(past, SMOOTHING.weight_per_visit[0]), past, weight)


@dataclass(frozen=True)
class TwoStep:
    """Usage is rate × days plus one of the site's past errors, once their bias is taken out.

    The rate's parameter is the one of `candidates` with the least absolute error on a hold-out.
    `tanks.window_days` replaces them if the method is `windowed`.
    """

    name: str
    rate: Rate
    candidates: tuple[float, ...]
    windowed: bool = False

    def __call__(self, data: FleetData) -> UsageDistribution:
        past, window = Intervals.of(data.fleet), data.settings.tanks.window_days
        trials = Trials.of(data.fleet, past)
        parameter, scores = trials.best(
            self.name,
            (window,) if window and self.windowed else self.candidates,
            "mae",
            lambda value: np.abs(self.rate(trials.past, value) * trials.days - trials.usage),
        )
        rate, errors = self.rate(past, parameter), self._centred_errors(past, parameter)
        count = np.isfinite(errors).sum(axis=1)

        def exceedance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
            reached = errors >= (quantity * (1 - 1e-9) - rate * days)[:, None]
            return reached.sum(axis=1) / np.maximum(count, 1)

        return from_last_visit(data.fleet, self.name, count >= 2, rate, exceedance, scores)

    def _centred_errors(self, past: Intervals, parameter: float) -> np.ndarray:
        """Each interval's usage less its forecast from those before it; NaN if there are none."""
        shape = len(past.days), min(SMOOTHING.most_errors, past.days.shape[1] - 1)
        errors = np.full(shape, np.nan)
        for back in range(1, errors.shape[1] + 1):
            forecast = self.rate(past.without_last(back), parameter) * past.days[:, -back]
            error = past.usage[:, -back] - forecast
            errors[:, -back] = np.where(past.seen[:, -back - 1], error, np.nan)
        count = np.maximum(np.isfinite(errors).sum(axis=1), 1)
        return errors - (np.nansum(errors, axis=1) / count)[:, None]


def _smoothed(values: np.ndarray, seen: np.ndarray, weight: float) -> np.ndarray:
    """The level after each interval; 0 before the first."""
    parameters = np.tile([weight, np.nan], (len(values), 1))
    return np.nan_to_num(levels(SES, np.where(seen, values, np.nan), parameters)[:, 1:])


def _croston_rates(past: Intervals, weight: float) -> np.ndarray:
    usage, days = (_smoothed(x, past.seen, weight) for x in (past.usage, past.days))
    return usage / np.maximum(days, 1)


def _smoothed_by_day(rates: np.ndarray, past: Intervals, weight: float) -> np.ndarray:
    """The first interval is the starting level, so it keeps the weight of all days before it."""
    kept = 1 - weight
    earlier = np.where(past.seen.cumsum(axis=1) > 1, kept**past.days, 0.0)
    return (rates * kept**past.days_after * (1 - earlier)).sum(axis=1)


def _mean_of_last_days(rates: np.ndarray, past: Intervals, window: float) -> np.ndarray:
    inside = np.clip(window - past.days_after, 0, past.days)
    return (rates * inside).sum(axis=1) / np.maximum(inside.sum(axis=1), 1)

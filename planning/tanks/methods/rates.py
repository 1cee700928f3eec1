"""Daily rates from the intervals between visits, and the two-step quantile built on any of them.

The methods and their weights are those of the used-oil thesis (sections 3.2 and 4.2; see
docs/papers.md). Each smoother starts from the site's first interval.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planning.forecasting.estimation.recursions import SES, levels
from planning.tanks.data import FleetData
from planning.tanks.distribution import Method, UsageDistribution
from planning.tanks.methods.intervals import Intervals, from_last_visit

Rate = Callable[[Intervals], np.ndarray]
"""Each site's usage per day; 0 where it has no interval."""


@dataclass(frozen=True)
class RateParameters:
    """Windows and weights. The defaults are the best on the thesis's own data."""

    window_visits: int = 12
    """The intervals in a moving average of rates."""
    window_days: int = 400
    """The days in a moving average of days."""
    weight_per_visit: float = 0.3
    """The smoothing weight of an interval."""
    weight_per_day: float = 0.007
    """The smoothing weight of a day."""
    most_errors: int = 40
    """The two-step quantile replays this many intervals: enough to see one error in twenty
    twice."""


SMOOTHING = RateParameters()


def moving_average(past: Intervals) -> np.ndarray:
    """The mean of the last intervals' rates."""
    last = slice(-SMOOTHING.window_visits, None)
    return past.rates[:, last].sum(axis=1) / np.maximum(past.seen[:, last].sum(axis=1), 1)


def ses(past: Intervals) -> np.ndarray:
    """Exponential smoothing of the intervals' rates."""
    return _smoothed(past.rates, past.seen, SMOOTHING.weight_per_visit)[:, -1]


def daily_moving_average(past: Intervals) -> np.ndarray:
    """The mean of the last days, once each interval's usage is spread over its days."""
    return _mean_of_last_days(past.rates, past)


def daily_ses(past: Intervals) -> np.ndarray:
    """Exponential smoothing of the same days: d equal days weigh 1 − (1 − α)^d together."""
    return _smoothed_by_day(past.rates, past)


def croston(past: Intervals) -> np.ndarray:
    """Smoothed usage over smoothed days (Croston, 1972)."""
    return _croston_rates(past)[:, -1]


def asact_moving_average(past: Intervals) -> np.ndarray:
    """ASACT (Murray, Agard and Barajas, 2018): Croston's rate on each day, then their mean."""
    return _mean_of_last_days(_croston_rates(past), past)


def asact_ses(past: Intervals) -> np.ndarray:
    """ASACT, followed by exponential smoothing of the days."""
    return _smoothed_by_day(_croston_rates(past), past)


def two_step(name: str, rate_of: Rate) -> Method:
    """Usage is rate × days plus one of the site's past errors, once their bias is taken out."""

    def method(data: FleetData) -> UsageDistribution:
        past = Intervals.of(data.fleet)
        rate, errors = rate_of(past), _centred_errors(past, rate_of)
        count = np.isfinite(errors).sum(axis=1)

        def exceedance(days: np.ndarray, quantity: np.ndarray) -> np.ndarray:
            reached = errors >= (quantity * (1 - 1e-9) - rate * days)[:, None]
            return reached.sum(axis=1) / np.maximum(count, 1)

        return from_last_visit(data.fleet, name, count >= 2, rate, exceedance)

    return method


def _centred_errors(past: Intervals, rate_of: Rate) -> np.ndarray:
    """Each interval's usage less its forecast from those before it; NaN where there are none."""
    errors = np.full((len(past.days), min(SMOOTHING.most_errors, past.days.shape[1] - 1)), np.nan)
    for back in range(1, errors.shape[1] + 1):
        error = past.usage[:, -back] - rate_of(past.without_last(back)) * past.days[:, -back]
        errors[:, -back] = np.where(past.seen[:, -back - 1], error, np.nan)
    count = np.maximum(np.isfinite(errors).sum(axis=1), 1)
    return errors - (np.nansum(errors, axis=1) / count)[:, None]


def _smoothed(values: np.ndarray, seen: np.ndarray, weight: float) -> np.ndarray:
    """The level after each interval; 0 before the first."""
    parameters = np.tile([weight, np.nan], (len(values), 1))
    return np.nan_to_num(levels(SES, np.where(seen, values, np.nan), parameters)[:, 1:])


def _croston_rates(past: Intervals) -> np.ndarray:
    weight = SMOOTHING.weight_per_visit
    usage, days = (_smoothed(x, past.seen, weight) for x in (past.usage, past.days))
    return usage / np.maximum(days, 1)


def _smoothed_by_day(rates: np.ndarray, past: Intervals) -> np.ndarray:
    """The first interval is the starting level, so it keeps the weight of all days before it."""
    kept = 1 - SMOOTHING.weight_per_day
    earlier = np.where(past.seen.cumsum(axis=1) > 1, kept**past.days, 0.0)
    return (rates * kept**past.days_after * (1 - earlier)).sum(axis=1)


def _mean_of_last_days(rates: np.ndarray, past: Intervals) -> np.ndarray:
    inside = np.clip(SMOOTHING.window_days - past.days_after, 0, past.days)
    return (rates * inside).sum(axis=1) / np.maximum(inside.sum(axis=1), 1)

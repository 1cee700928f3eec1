"""What the forecaster expects tonight, and what it expected on past mornings."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planning.forecasting.metrics import observed_mean
from planning.forecasting.nightly import FEWEST_ERRORS
from planning.forecasting.seasons import adjusted
from planning.purchasing.policies.cover import Cover, row_mean, running_total, sum_ahead
from planning.purchasing.problem import Problem


@dataclass(frozen=True)
class Expectation:
    """A row per item or per past review; `mean` and the season `factors` are [rows, steps]."""

    mean: np.ndarray
    factors: np.ndarray
    spread: np.ndarray
    """The root mean square of one-period errors."""
    observed: np.ndarray
    """How many periods had been seen."""
    whole: np.ndarray
    cover: Cover

    @classmethod
    def tonight(cls, problem: Problem) -> Self:
        made, values = problem.forecast, problem.panel.values
        factors, observed = made.factors[:, values.shape[1] :], np.isfinite(values).sum(axis=1)
        return cls(
            made.mean, factors, made.spread, observed, problem.whole_units, Cover.of(problem)
        )

    @classmethod
    def past(cls, problem: Problem, cover: Cover, rows: np.ndarray, origins: np.ndarray) -> Self:
        """As when the periods `origins` began; none may be before `first_origin`."""
        made, first = problem.forecast, first_origin(problem)
        items, place = np.unique(rows, return_inverse=True)
        values = adjusted(problem.panel.values[items], made.factors[items])
        before = np.repeat(observed_mean(values[:, :first])[:, None], first, axis=1)
        errors = values - np.hstack([before, made.past[items]])
        since = np.maximum(origins - made.past.shape[1], 0)
        squares, count = (
            totals[place, origins] - totals[place, since]
            for totals in map(running_total, (np.nan_to_num(errors**2), np.isfinite(errors)))
        )
        level = np.nan_to_num(made.past[rows, np.minimum(origins - first, made.past.shape[1] - 1)])
        spread = np.sqrt(np.maximum(squares, 0) / np.maximum(count, 1))
        cover = Cover(cover.leads[rows], cover.review[rows])
        steps = origins[:, None] + np.arange(int(cover.lengths.max(initial=0)) + 1)
        factors = made.factors[rows[:, None], np.minimum(steps, made.factors.shape[1] - 1)]
        return cls(
            level[:, None] * factors,
            factors,
            np.where(count < FEWEST_ERRORS, np.maximum(spread, level), spread),
            running_total(np.isfinite(values))[place, origins],
            problem.whole_units[rows],
            cover,
        )

    @property
    def over_cover(self) -> np.ndarray:
        return row_mean(sum_ahead(self.mean, self.cover.lengths))

    @property
    def after_arrival(self) -> np.ndarray:
        """The mean demand of the review period that follows an order's arrival."""
        return self.over_cover - row_mean(sum_ahead(self.mean, self.cover.leads))


def first_origin(problem: Problem) -> int:
    """The first period whose forecast is on record."""
    return problem.panel.values.shape[1] - problem.forecast.past.shape[1]

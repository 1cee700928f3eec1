"""The point forecast and its error: tonight, and as they were on past mornings."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planning.distributions.cover import Cover, running_total
from planning.forecasting.metrics import observed_mean
from planning.forecasting.point import FEWEST_ERRORS
from planning.forecasting.probabilistic.interface import ForecastInputs
from planning.forecasting.seasonality import adjusted


@dataclass(frozen=True)
class Moments:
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
    def tonight(cls, inputs: ForecastInputs) -> Self:
        made, values = inputs.point, inputs.panel.values
        factors, observed = made.factors[:, values.shape[1] :], np.isfinite(values).sum(axis=1)
        spread, given = made.spread, inputs.panel.dispersion
        if given is not None:
            shown = np.sqrt(given * made.mean[:, 0] / factors[:, 0])
            spread = np.where(inputs.panel.is_young & (shown > 0), shown, np.fmax(spread, shown))
        return cls(made.mean, factors, spread, observed, inputs.whole, inputs.cover)

    @classmethod
    def past(
        cls, inputs: ForecastInputs, cover: Cover, rows: np.ndarray, origins: np.ndarray
    ) -> Self:
        """As when the periods `origins` began; none may be before `first_origin`."""
        made, first = inputs.point, first_origin(inputs)
        items, place = np.unique(rows, return_inverse=True)
        values = adjusted(inputs.panel.values[items], made.factors[items])
        before = np.repeat(observed_mean(values[:, :first])[:, None], first, axis=1)
        errors = values - np.hstack([before, made.past[items]])
        since = np.maximum(origins - made.past.shape[1], 0)
        squares, count = (
            totals[place, origins] - totals[place, since]
            for totals in map(running_total, (np.nan_to_num(errors**2), np.isfinite(errors)))
        )
        level = np.nan_to_num(made.past[rows, np.minimum(origins - first, made.past.shape[1] - 1)])
        spread = np.sqrt(np.maximum(squares, 0) / np.maximum(count, 1))
        cover = cover.take(rows)
        steps = origins[:, None] + np.arange(int(cover.lengths.max(initial=0)) + 1)
        factors = made.factors[rows[:, None], np.minimum(steps, made.factors.shape[1] - 1)]
        return cls(
            level[:, None] * factors,
            factors,
            np.where(count < FEWEST_ERRORS, np.maximum(spread, level), spread),
            running_total(np.isfinite(values))[place, origins],
            inputs.whole[rows],
            cover,
        )


def first_origin(inputs: ForecastInputs) -> int:
    """The first period whose forecast is on record."""
    return inputs.panel.values.shape[1] - inputs.point.past.shape[1]

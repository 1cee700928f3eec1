"""What a probabilistic method is given, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from planning.distributions.cover import Cover
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.forecasting.point import PointForecast
from planning.forecasting.probabilistic.features import Past
from planning.forecasting.probabilistic.history import History
from planning.series.panel import Panel
from planning.settings import Settings


@dataclass(frozen=True)
class ForecastInputs:
    """The items' history and terms on one morning. Arrays have a row per row of the panel."""

    panel: Panel
    point: PointForecast
    """Reaches at least to the end of the longest cover."""
    cover: Cover
    whole: np.ndarray
    service_level: np.ndarray

    @cached_property
    def history(self) -> History:
        return History.of(self.panel.values, self.point.factors, self.whole, self.panel.period)

    @cached_property
    def past(self) -> Past:
        """Every row as it is known this morning."""
        rows = np.arange(len(self.panel))
        return Past.of(self.history, rows, np.full(len(rows), self.history.periods))


@dataclass(frozen=True)
class Forecast:
    """The predictive distribution, and per row the model and the method that really made it."""

    demand: LeadTimeDemand
    model: np.ndarray
    method: np.ndarray

    def where(self, chosen: np.ndarray, other: Self) -> Self:
        """This forecast for the `chosen` rows, and `other` for the rest."""
        return type(self)(
            self.demand.where(chosen, other.demand),
            np.where(chosen, self.model, other.model),
            np.where(chosen, self.method, other.method),
        )


@dataclass(frozen=True)
class Method:
    """`predict` is given what `fit` learned across items: None if there was too little."""

    predict: Callable[[ForecastInputs, Any, Settings], Forecast]
    fit: Callable[[ForecastInputs, Settings], Any] | None = None


def labels(name: str, inputs: ForecastInputs) -> np.ndarray:
    """`name` for every row."""
    return np.full(len(inputs.panel), name, dtype=object)

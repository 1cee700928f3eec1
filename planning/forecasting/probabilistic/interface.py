"""What a probabilistic method is given, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

from planning.distributions.cover import Cover
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.forecasting.point import PointForecast
from planning.series.panel import Panel
from planning.settings import Settings


class Quantiles(NamedTuple):
    """Arrays `[row, QUANTILE_LEVELS]`."""

    demand: np.ndarray
    base_stock: np.ndarray


@dataclass(frozen=True)
class ForecastInputs:
    """The items' history and terms on one morning. Arrays have a row per row of the panel."""

    panel: Panel
    point: PointForecast
    """Reaches at least to the end of the longest cover."""
    cover: Cover
    whole: np.ndarray
    service_level: np.ndarray


@dataclass(frozen=True)
class Forecast:
    """The predictive distribution, and per row the model and the method that really made it."""

    demand: LeadTimeDemand
    model: np.ndarray
    method: np.ndarray

    @classmethod
    def of(cls, method: str, inputs: ForecastInputs, quantiles: Quantiles) -> Self:
        """A distribution around the point forecast."""
        point = inputs.point
        dispersion = point.spread**2 / np.maximum(point.mean[:, 0], 1e-9)
        demand = LeadTimeDemand(
            point.mean, quantiles[0], dispersion, inputs.cover, inputs.whole, quantiles[1]
        )
        return cls(demand, point.model, labels(method, inputs))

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

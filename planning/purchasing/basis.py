"""What levels are set on."""

from dataclasses import dataclass

from planning.forecasting.probabilistic.interface import Forecast
from planning.purchasing.supply import Supply
from planning.series.panel import Panel
from planning.tables.frames import Frames


@dataclass(frozen=True)
class Basis:
    """The history, supply and forecast of the same rows. `base` is `panel` with no promotions."""

    tables: Frames
    panel: Panel
    base: Panel
    supply: Supply
    forecast: Forecast

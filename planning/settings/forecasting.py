"""The `[forecasting]` settings."""

from typing import Literal

from pydantic import Field

from planning.settings.section import Section

Fitting = Literal[
    "auto", "fixed", "mse", "mse_h", "mse_1_to_h", "mse_cumulative", "inventory", "mar", "msr"
]


class ForecastingSettings(Section):
    """How demand is learned from, and how models are fitted and chosen."""

    fitting: Fitting = "auto"
    """How `ses`, `croston`, `sba`, `sbj` and `tsb` get their weights. `fixed` takes
    `smoothing_weight`. The others fit them to a cost: squared error one step ahead (`mse`), at the
    end of the cover (`mse_h`), at each step of it (`mse_1_to_h`) or summed over it
    (`mse_cumulative`); the miss of the service level in a simulation (`inventory`); the absolute
    or squared distance from the mean rate so far (`mar`, `msr`). `auto` is `mse` for `ses` and
    `fixed` for the rest."""
    smoothing_weight: float = Field(0.1, gt=0, le=1)
    """The weight given to the newest observation, wherever it is not fitted."""
    moving_average_periods: int = Field(12, ge=1)
    """How many of the latest periods `moving_average` takes."""

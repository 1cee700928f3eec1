"""The `[forecasting]` settings."""

from typing import Literal

from pydantic import Field

from planning.settings.section import Section

Fitting = Literal[
    "auto", "fixed", "mse", "mse_h", "mse_1_to_h", "mse_cumulative", "inventory", "mar", "msr"
]
Scheme = Literal["combine", "smss", "smrs", "mmis", "mmps", "mmips"]
Measure = Literal["error", "inventory", "mase", "srmse", "sapis", "bias_then_accuracy"]


class ForecastingSettings(Section):
    """How demand is learned from, and how models are fitted and chosen.

    With `fitting`, `seasons`, `candidates`, `selection` or `selection_measure` off its default, the
    classic models forecast alone, without the quantile networks.
    """

    fitting: Fitting = "auto"
    """How `ses`, `croston`, `sba`, `sbj` and `tsb` get their weights. `fixed` takes
    `smoothing_weight`. The others fit them to a cost: squared error one step ahead (`mse`), at the
    end of the cover (`mse_h`), at each step of it (`mse_1_to_h`) or summed over it
    (`mse_cumulative`); the miss of the service level in a simulation (`inventory`); the absolute
    or squared distance from the mean rate so far (`mar`, `msr`). `auto` is `mse` for `ses` and
    `fixed` for the rest."""
    smoothing_weight: float = Field(default=0.1, gt=0, le=1)
    """The weight given to the newest observation, wherever it is not fitted."""
    moving_average_periods: int = Field(default=12, ge=1)
    """How many of the latest periods `moving_average` takes."""
    history_periods: int | None = Field(default=None, ge=1, le=5000)
    """How many periods to learn from. Default: 784 days, 209 weeks or 120 months."""
    cap_freaks: bool = True
    """Count an outlier or a passed spike as the largest ordinary period, with an alert."""
    seasons: bool = True
    """Apply the seasons that repeat in the portfolio, the category or the item."""
    candidates: tuple[str, ...] = Field(
        default=("moving_average", "ses", "croston", "sba", "tsb"), min_length=1
    )
    """The models that `purchasing.model = "auto"` tries."""
    selection: Scheme = "combine"
    """How it chooses. `combine` averages the candidates, with more weight on those that did well
    for the item's class and for the item. The others pick one: for all items, by total score
    (`smss`) or mean rank (`smrs`); per item (`mmis`); per quarter of the year (`mmps`); or per item
    and quarter (`mmips`)."""
    selection_measure: Measure = "error"
    """What it chooses by: squared error over the cover (`error`), the cost of simulated inventory
    (`inventory`), a metric of the one-period errors (`mase`, `srmse`, `sapis`), or the order of
    magnitude of sPIS and then sRMSE (`bias_then_accuracy`)."""
    drift: Literal["correct", "alert", "off"] = "correct"
    """What follows when an item's forecasts keep missing on one side. `correct` raises an alert,
    and moves the classic models' forecast toward the demand since the change."""

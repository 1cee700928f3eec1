"""What a forecasting model is given, and what it must return."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import wraps

import numpy as np
from numba import njit

from planning.settings.forecasting import Fitting, ForecastingSettings

kernel = njit(cache=True, nogil=True, error_model="numpy")
"""Compiles a loop on first use. Kernels release the GIL, so blocks of rows run side by side."""


@dataclass(frozen=True)
class Options:
    """How to fit. Each model reads only what concerns it.

    `season_length` is the periods in a seasonal cycle, or 1 for none. `cover`, in whole periods,
    and `service_level` serve the fitting costs that look ahead; each is one value, or one per row.
    The rest are the `[forecasting]` settings, which `Options.of` copies.
    """

    season_length: int = 1
    fitting: Fitting = "auto"
    weight: float = ForecastingSettings().smoothing_weight
    window: int = ForecastingSettings().moving_average_periods
    cover: int | np.ndarray = 1
    service_level: float | np.ndarray = 0.95

    @classmethod
    def of(
        cls,
        settings: ForecastingSettings,
        season_length: int = 1,
        cover: int | np.ndarray = 1,
        service_level: float | np.ndarray = 0.95,
    ) -> "Options":
        """The options that the settings ask for."""
        chosen = settings.fitting, settings.smoothing_weight, settings.moving_average_periods
        return cls(season_length, *chosen, cover, service_level)

    def take(self, rows: slice | np.ndarray) -> "Options":
        """The options of some of the rows."""
        per_row = {k: v[rows] for k, v in vars(self).items() if isinstance(v, np.ndarray)}
        return replace(self, **per_row) if per_row else self


Predict = Callable[[np.ndarray, np.ndarray, int, Options], np.ndarray]
"""`predict(values, origins, horizon, options)`, giving forecasts `[row, origin, step]`.

`values` is `[row, period]`, with NaN where nothing was observed. `origins` ascend, and the
forecast from origin `o` may depend on `values[row, :o]` alone. It is NaN where the model cannot
be fitted. A model whose forecast is flat returns one step only.
"""


@dataclass(frozen=True)
class Model:
    """A way to forecast, and the name of the simpler one that serves where it cannot."""

    predict: Predict
    fallback: str | None


def refitted(from_end: Callable[[np.ndarray, int, Options], np.ndarray]) -> Predict:
    """Make a `Predict` of a function that forecasts `[row, step]` from the end of `values`."""

    @wraps(from_end)
    def predict(
        values: np.ndarray, origins: np.ndarray, horizon: int, options: Options
    ) -> np.ndarray:
        pasts = (values[:, :origin].copy() for origin in origins)
        return np.stack([from_end(past, horizon, options) for past in pasts], axis=1)

    return predict


def flat(levels: np.ndarray, origins: np.ndarray) -> np.ndarray:
    """The flat forecasts from `origins`, given the level before each period and after the last."""
    return levels[:, origins, np.newaxis]

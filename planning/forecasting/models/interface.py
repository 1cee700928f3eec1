"""What a forecasting model is given, and what it must return."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps

import numpy as np

from planning.forecasting.options import Options

Predict = Callable[[np.ndarray, np.ndarray, int, Options], np.ndarray]
"""`predict(values, origins, horizon, options)`, giving forecasts `[row, origin, step]`.

`values` is `[row, period]`, with NaN where nothing was observed. `origins` ascend, and the
forecast from origin `o` may depend on `values[row, :o]` alone. It is NaN where the model cannot
be fitted. A model whose forecast is flat returns one step only.
"""


@dataclass(frozen=True)
class Model:
    """A way to forecast, and the name of the simpler one that serves where it cannot.

    A `flat` model gives one forecast for all steps, so its hindcast takes little memory.
    """

    predict: Predict
    fallback: str | None
    flat: bool = False


def refitted(from_end: Callable[[np.ndarray, int, Options], np.ndarray]) -> Predict:
    """Make a `Predict` of a function that forecasts `[row, step]` from the end of `values`."""

    @wraps(from_end)
    def predict(
        values: np.ndarray, origins: np.ndarray, horizon: int, options: Options
    ) -> np.ndarray:
        pasts = (values[:, :origin].copy() for origin in origins)
        return np.stack([from_end(past, horizon, options) for past in pasts], axis=1)

    return predict


def updated(from_first: Predict) -> Predict:
    """Make a `Predict` of one that estimates its parameters at the first origin alone.

    At later origins `from_first` runs the new periods through the same equations. It is called
    afresh as often as `options.refit_every` asks.
    """

    @wraps(from_first)
    def predict(
        values: np.ndarray, origins: np.ndarray, horizon: int, options: Options
    ) -> np.ndarray:
        groups = options.fit_groups(origins)
        parts = [from_first(values[:, : own[-1]].copy(), own, horizon, options) for own in groups]
        return np.concatenate(parts, axis=1)

    return predict

"""`planning.forecast`: the models on a DataFrame, with no cleaning and no database."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from planning.errors import SettingsError, unknown_name
from planning.forecasting import models as registry
from planning.forecasting.long_layout import MAX_PERIODS, read_history
from planning.forecasting.options import Options
from planning.series.periods import SEASON_LENGTH
from planning.settings import Settings
from planning.settings.load import parse_settings
from planning.settings.purchasing import Period


def forecast(
    history: pd.DataFrame,
    models: str | Sequence[str],
    horizon: int,
    period: Period = "week",
    *,
    season_length: int | None = None,
    settings: Mapping[str, Any] | Settings | None = None,
    show_fallbacks: bool = False,
) -> pd.DataFrame:
    """Forecast each series for `horizon` periods after its own last date.

    Args:
        history: Columns `unique_id`, `ds` (dates, or integers that count periods) and `y`, in any
            order of rows. A period with no row, or with a null `y`, was not observed: it is not 0.
        models: Names of models, such as `["sba", "tsb"]`.
        horizon: How many periods to forecast. It is also the cover of the fitting costs.
        period: `day`, `week` or `month`.
        season_length: The periods in a seasonal cycle: by default 7, 52 or 12, and 1 for none.
        settings: As for `planning.plan`, such as `{"forecasting": {"fitting": "mar"}}`.
        show_fallbacks: Add a column `<model>_used` naming the model that really made each
            forecast, which is a simpler one for a series that the model could not fit.

    Returns:
        `unique_id`, `ds` and a column per model, sorted by id and date.

    Raises:
        InputError: The history or an argument was refused; the message says where and why.
    """
    names = _model_names(models)
    if period not in SEASON_LENGTH:
        raise SettingsError(unknown_name("period", str(period), SEASON_LENGTH))
    horizon = _periods("horizon", horizon)
    cycle = SEASON_LENGTH[period] if season_length is None else season_length
    chosen = parse_settings(settings)
    options = Options.of(
        chosen.forecasting,
        _periods("season_length", cycle),
        horizon,
        chosen.purchasing.service_level,
    )

    series = read_history(history, period)
    means = {name: np.empty((len(series.last_row), horizon)) for name in names}
    used = {name: np.empty(len(series.last_row), object) for name in names if show_fallbacks}
    for rows, values in series.panels():
        for name in names:
            result = registry.forecast(name, values, horizon, options)
            means[name][rows] = result.mean
            if show_fallbacks:
                used[name][rows] = result.model
    return series.future(horizon).assign(
        **{name: mean.ravel() for name, mean in means.items()},
        **{f"{name}_used": pd.array(made.repeat(horizon), "str") for name, made in used.items()},
    )


def _model_names(models: str | Sequence[str]) -> list[str]:
    names = list(dict.fromkeys([models] if isinstance(models, str) else map(str, models)))
    if not names:
        raise SettingsError(f"Name at least one model: {', '.join(registry.MODELS)}.")
    for name in names:
        registry.find_model(name)
    return names


def _periods(argument: str, value: object) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, Integral)
        or not 0 < int(value) <= MAX_PERIODS
    ):
        raise SettingsError(
            f"{argument} must be a whole number from 1 to {MAX_PERIODS:,}: {value!r}."
        )
    return int(value)

"""The forecasting models by name, and the two ways to run them over many series at once."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numba
import numpy as np

from planning.errors import SettingsError, unknown_name
from planning.forecasting.models import aggregation, arima, baselines, croston, ets, ses, theta
from planning.forecasting.models.interface import Model
from planning.forecasting.options import Options

__all__ = ["MODELS", "Forecast", "Model", "Options", "find_model", "forecast", "rolling_forecasts"]

MODELS: dict[str, Model] = {
    "naive": Model(baselines.naive, fallback=None, flat=True),
    "seasonal_naive": Model(baselines.seasonal_naive, fallback="naive"),
    "moving_average": Model(baselines.moving_average, fallback="naive", flat=True),
    "ses": Model(ses.ses, fallback="moving_average", flat=True),
    "ets": Model(ets.ets, fallback="ses"),
    "theta": Model(theta.theta, fallback="ses"),
    "arima": Model(arima.arima, fallback="ses"),
    "croston": Model(croston.croston, fallback="naive", flat=True),
    "croston_optimized": Model(croston.croston_optimized, fallback="naive", flat=True),
    "sba": Model(croston.sba, fallback="naive", flat=True),
    "sbj": Model(croston.sbj, fallback="naive", flat=True),
    "tsb": Model(croston.tsb, fallback="naive", flat=True),
    "adida": Model(aggregation.adida, fallback="naive", flat=True),
    "imapa": Model(aggregation.imapa, fallback="naive", flat=True),
    "mapa": Model(aggregation.mapa, fallback="ses"),
    "asact": Model(aggregation.asact, fallback="croston"),
}

# A block of this many rows stays in the processor's cache from one origin to the next.
BLOCK_ROWS = 512
# Fewer rows than this are not worth a thread.
MIN_BLOCK_ROWS = 16


@dataclass(frozen=True)
class Forecast:
    """Expected demand `[row, step]`, and the name of the model that really made each row."""

    mean: np.ndarray
    model: np.ndarray


def find_model(name: str) -> Model:
    """The model of that name, or a `SettingsError` that suggests one."""
    if name not in MODELS:
        raise SettingsError(unknown_name("model", name, MODELS))
    return MODELS[name]


def forecast(
    name: str, values: np.ndarray, horizon: int, options: Options | None = None
) -> Forecast:
    """Forecast the periods after `values[row, period]`, in which NaN means not observed.

    No forecast is negative or NaN, and none depends on another row.
    """
    mean, demotions = _in_blocks(name, values, np.array([values.shape[1]]), horizon, options)
    chain = [name]
    while simpler := MODELS[chain[-1]].fallback:
        chain.append(simpler)
    mean = np.broadcast_to(mean[:, 0], (len(values), horizon)).copy()
    return Forecast(mean, np.array(chain)[demotions[:, 0]])


def rolling_forecasts(
    name: str, values: np.ndarray, origins: np.ndarray, horizon: int, options: Options | None = None
) -> np.ndarray:
    """What `forecast` would have said at each of the ascending `origins`: `[row, origin, step]`.

    The forecast from origin `o` knows `values[:, :o]` alone, and its first step is period `o`.
    It is 0 before a row's first observation. With `options.refit_every` above 1, parameters may
    date from an earlier origin. The result is read-only.
    """
    origins = np.array(origins, dtype=np.int64)
    if np.any(np.diff(origins, prepend=0, append=values.shape[1]) < 0):
        raise ValueError(f"Origins must ascend from 0 to at most {values.shape[1]}: {origins}.")
    mean, _ = _in_blocks(name, values, origins, horizon, options)
    return np.broadcast_to(mean, (len(values), len(origins), horizon))


def _in_blocks(
    name: str, values: np.ndarray, origins: np.ndarray, horizon: int, options: Options | None
) -> tuple[np.ndarray, np.ndarray]:
    """Share the rows among as many threads as `NUMBA_NUM_THREADS` allows."""
    model, chosen = find_model(name), options or Options()
    if not len(values) or not len(origins):
        return np.zeros((len(values), len(origins), 1)), np.zeros((len(values), len(origins)), int)
    threads = numba.config.NUMBA_NUM_THREADS
    size = min(BLOCK_ROWS, max(MIN_BLOCK_ROWS, len(values) // (4 * threads)))
    blocks = [slice(start, start + size) for start in range(0, len(values), size)]

    def run(rows: slice) -> tuple[np.ndarray, np.ndarray]:
        # A fresh copy has the one layout for which the kernels are compiled.
        block = np.array(values[rows], dtype=np.float64, order="C")
        return _with_fallbacks(model, block, origins, int(horizon), chosen.take(rows))

    if threads == 1 or len(blocks) == 1:
        parts = [run(rows) for rows in blocks]
    else:
        with ThreadPoolExecutor(threads) as pool:
            parts = list(pool.map(run, blocks))
    means, demotions = zip(*parts, strict=True)
    return np.concatenate(means), np.concatenate(demotions)


def _with_fallbacks(
    model: Model, values: np.ndarray, origins: np.ndarray, horizon: int, options: Options
) -> tuple[np.ndarray, np.ndarray]:
    """The forecasts, and for each how many times it fell back on a simpler model."""
    mean = model.predict(values, origins, horizon, options)
    failed = np.asarray(~np.isfinite(mean).all(axis=2))
    demotions = np.zeros(failed.shape, dtype=np.int8)
    if model.fallback and (rows := np.flatnonzero(failed.any(axis=1))).size:
        simpler, further = _with_fallbacks(
            MODELS[model.fallback], values[rows], origins, horizon, options.take(rows)
        )
        mean[rows] = np.where(failed[rows, :, np.newaxis], simpler, mean[rows])
        demotions[rows] = failed[rows] * (further + 1)
    return np.maximum(mean, 0.0), demotions

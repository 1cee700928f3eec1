"""Runs statsforecast for forecasters.py, in the environment that `make peers` creates.

It reads a list of jobs from standard input and writes their results to standard output, as JSON.
"""

import json
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

FREQUENCY = "7D"


def long_frame(values: np.ndarray) -> pd.DataFrame:
    """Rows of weekly values in the layout that both libraries take."""
    series, periods = values.shape
    return pd.DataFrame(
        {
            "unique_id": np.repeat([f"item{row:05}" for row in range(series)], periods),
            "ds": np.tile(pd.date_range("2020-01-06", periods=periods, freq=FREQUENCY), series),
            "y": values.ravel(),
        }
    )


def timed(
    run: Callable[[pd.DataFrame], pd.DataFrame], values: np.ndarray, cores: int, repeats: int
) -> dict[str, Any]:
    """The forecasts `[row, step]`, and the best time after a first call that compiles."""
    clock = time.process_time if cores == 1 else time.perf_counter
    run(long_frame(values[:1]))
    history, times = long_frame(values), []
    for _ in range(repeats):
        start = clock()
        result = run(history)
        times.append(clock() - start)
    mean = result.iloc[:, -1].to_numpy().reshape(len(values), -1)
    return {"seconds": min(times), "mean": mean.tolist()}


def run_job(path: str, model: str, cycle: int, horizon: int, cores: int, repeats: int) -> Any:
    from statsforecast import StatsForecast, models

    peer = {
        "croston": models.CrostonClassic(),
        "sba": models.CrostonSBA(),
        "tsb": models.TSB(alpha_d=0.1, alpha_p=0.1),
        "croston_optimized": models.CrostonOptimized(),
        "adida": models.ADIDA(),
        "imapa": models.IMAPA(),
        "theta": models.Theta(season_length=cycle),
        "ets": models.AutoETS(season_length=cycle),
        "arima": models.AutoARIMA(season_length=cycle),
    }[model]
    forecaster = StatsForecast([peer], freq=FREQUENCY, n_jobs=cores)
    return timed(lambda df: forecaster.forecast(df=df, h=horizon), np.load(path), cores, repeats)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    json.dump([run_job(**job) for job in json.load(sys.stdin)], sys.stdout)

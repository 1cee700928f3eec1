"""The forecasters beside statsforecast: how much faster they are, and how they differ.

    make peers
    python -m benchmarks.forecasters speed
    python -m benchmarks.forecasters accuracy [--data DIR]

Both libraries take and return a DataFrame. On one core the clock is the process's CPU time.
"""

import argparse
import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

import planning
from benchmarks import statsforecast_peer
from planning.forecasting.metrics import score

HORIZON, WEEKS = 13, 150
FAST = ("croston", "sba", "tsb", "croston_optimized", "adida", "imapa")
# How many series each model is given: statsforecast takes up to a second for one ARIMA.
TIMED = {**dict.fromkeys(FAST, 20_000), "theta": 1_000, "ets": 500, "arima": 40}
SCORED = {**dict.fromkeys(FAST, 2_000), "theta": 600, "ets": 300, "arima": 100}


@dataclass(frozen=True)
class Job:
    model: str
    values: np.ndarray
    cycle: int
    repeats: int = 1


def mixed_demand(series: int) -> np.ndarray:
    """Synthetic weekly demand, from one sale a quarter to sales in every week."""
    random = np.random.default_rng(0)
    chance = np.minimum(random.uniform(0.08, 1.1, (series, 1)), 1)
    sizes = 1 + random.negative_binomial(2, random.uniform(0.05, 0.6, (series, 1)), (series, WEEKS))
    return (sizes * (random.random((series, WEEKS)) < chance)).astype(float)


def smooth_seasonal(series: int, periods: int = 84, cycle: int = 12) -> np.ndarray:
    """Synthetic monthly demand: a drifting level, two harmonics and 5% of noise."""
    random = np.random.default_rng(0)
    growth = random.normal(random.normal(0, 0.002, (series, 1)), 0.01, (series, periods))
    level = random.uniform(50, 500, (series, 1)) * np.exp(growth.cumsum(axis=1))
    angle = 2 * np.pi * np.arange(periods) / cycle
    first, second = random.uniform(0, 2 * np.pi, (2, series, 1))
    wave = np.sin(angle + first) + 0.4 * np.sin(2 * angle + second)
    season = 1 + random.uniform(0.1, 0.4, (series, 1)) * wave
    return level * season * random.normal(1, 0.05, (series, periods))


def real_panel(table: pd.DataFrame) -> np.ndarray:
    """The rows that have a demand before the hold-out, shuffled."""
    values = table.to_numpy(float).clip(min=0)
    return np.random.default_rng(0).permutation(values[values[:, :-HORIZON].any(axis=1)])


def run_both(jobs: list[Job], python: Path, cores: int) -> list[tuple[dict, dict]]:
    """Our result and statsforecast's for each job."""
    with tempfile.TemporaryDirectory() as folder:
        orders = []
        for number, job in enumerate(jobs):
            np.save(path := f"{folder}/{number}.npy", job.values)
            order = {"model": job.model, "cycle": job.cycle, "repeats": job.repeats}
            orders.append({"path": path, "horizon": HORIZON, "cores": cores, **order})
        command = [python, statsforecast_peer.__file__]
        answer = subprocess.check_output(command, input=json.dumps(orders), text=True)
    return list(zip([run_ours(job, cores) for job in jobs], json.loads(answer), strict=True))


def run_ours(job: Job, cores: int) -> dict:
    def run(history: pd.DataFrame) -> pd.DataFrame:
        return planning.forecast(history, [job.model], HORIZON, season_length=job.cycle)

    return statsforecast_peer.timed(run, job.values, cores, job.repeats)


def speed(python: Path, cores: int) -> None:
    """Without a season, which is statsforecast's default and the case in which it is quickest."""
    jobs = [Job(model, mixed_demand(series), 1, repeats=3) for model, series in TIMED.items()]
    print("| Model | Series | statsforecast, µs each | planning, µs each | Times as fast |")
    print("|---|--:|--:|--:|--:|")
    ratios = []
    for job, results in zip(jobs, run_both(jobs, python, cores), strict=True):
        ours, peer = (1e6 * result["seconds"] / len(job.values) for result in results)
        ratios.append(peer / ours)
        cells = f"{len(job.values):,} | {peer:,.0f} | {ours:,.1f} | {peer / ours:.1f}"
        print(f"| `{job.model}` | {cells} |")
    print(f"| Geometric mean | | | | {np.exp(np.log(ratios).mean()):.1f} |")


def accuracy(python: Path, cores: int, data: Path) -> None:
    """Each cell: our hold-out sRMSE over theirs, and the gap between the two forecasts."""
    panels = {
        "man": (real_panel(pd.read_parquet(data / "man/man.parquet").iloc[:, 7:]), 52),
        "vn2": (
            real_panel(pd.read_csv(data / "vn2/Week8_2024-06-03_Sales.csv.gz").iloc[:, 2:]),
            52,
        ),
        "seasonal": (smooth_seasonal(100), 12),
    }
    cases = [(model, v[:count], m) for model, count in SCORED.items() for v, m in panels.values()]
    jobs = [Job(model, values[:, :-HORIZON], cycle) for model, values, cycle in cases]
    results = run_both(jobs, python, cores)
    cells = [_compared(case[1], *pair) for case, pair in zip(cases, results, strict=True)]
    print(f"| Model | {' | '.join(panels)} |\n|---|{'--:|' * len(panels)}")
    for model, row in zip(SCORED, np.reshape(cells, (len(SCORED), -1)), strict=True):
        print(f"| `{model}` | {' | '.join(row)} |")


def _compared(values: np.ndarray, ours: dict, peer: dict) -> str:
    """statsforecast's negative forecasts are raised to zero, as ours are."""
    history, actual = values[:, :-HORIZON], values[:, -HORIZON:]
    mine, theirs = np.array(ours["mean"]), np.maximum(peer["mean"], 0)
    errors = [score("srmse", actual, mean, history).mean() for mean in (mine, theirs)]
    gaps = score("smae", theirs, mine, history)
    return f"{errors[0] / errors[1]:.3f} ({gaps.mean():.1g})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("table", choices=["speed", "accuracy"])
    parser.add_argument("--peer-python", type=Path, default=Path(".venv-peers/bin/python"))
    parser.add_argument("--data", type=Path, default=Path("data"))
    parser.add_argument("--cores", type=int, default=1)
    arguments = parser.parse_args()
    if not arguments.peer_python.exists():
        parser.error(f"{arguments.peer_python} does not exist: run `make peers`.")
    for variable in ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ[variable] = str(arguments.cores)
    if arguments.table == "speed":
        speed(arguments.peer_python, arguments.cores)
    else:
        accuracy(arguments.peer_python, arguments.cores, arguments.data)


if __name__ == "__main__":
    main()

"""The whole job on the synthetic demo: beside statsforecast, at scale, and in a backfill.

    make peers
    python benchmarks/nightly.py speed
    python benchmarks/nightly.py million
    python benchmarks/nightly.py backfill

Each run is the real command in a process of its own, from the ERP's SQLite file to a new SQLite
warehouse, with default settings and after compilation.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import statsforecast_peer
from forecasters import HORIZON, mixed_demand

TODAY = date(2026, 3, 2)
ITEMS, SITES = 100_000, 20_000
BACKFILL_DAYS = 30
WRITE_DEMO = """
import datetime, pathlib, sys
from planning.demo import write_demo
path, items, sites, day = sys.argv[1:]
write_demo(pathlib.Path(path), int(items), int(sites), as_of=datetime.date.fromisoformat(day))
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    gib: float
    stages: dict[str, float]


def demo(scratch: Path, items: int, sites: int) -> Path:
    """Made by another process, because a child's peak memory starts from its parent's."""
    erp = scratch / f"erp-{items}.db"
    arguments = map(str, (erp, items, sites, TODAY))
    subprocess.run([sys.executable, "-c", WRITE_DEMO, *arguments], check=True)
    return erp


def measure(erp: Path, *arguments: str) -> Cost:
    command = [sys.executable, "-m", "planning", *arguments, "--source", f"sqlite:///{erp}"]
    with tempfile.TemporaryDirectory(dir=erp.parent) as folder:
        started = time.perf_counter()
        child = subprocess.Popen(
            command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        )
        log = child.stderr.read()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
    if status:
        sys.exit(log)
    stages = {name: float(took) for name, took in re.findall(r"(.+) took ([\d.]+) s", log)}
    return Cost(seconds, usage.ru_maxrss / 2**20, stages)


def night(erp: Path, day: date = TODAY) -> Cost:
    return measure(erp, "run", "--as-of", str(day))


def print_costs(costs: dict[str, Cost]) -> None:
    print(f"| Seconds | {' | '.join(costs)} |\n|---|{'--:|' * len(costs)}")
    for stage in next(iter(costs.values())).stages:
        print(f"| {stage} | {' | '.join(f'{c.stages[stage]:.1f}' for c in costs.values())} |")
    print(f"| In all, with start-up | {' | '.join(f'{c.seconds:.1f}' for c in costs.values())} |")
    print(f"| Peak memory, GiB | {' | '.join(f'{c.gib:.2f}' for c in costs.values())} |\n")


def auto_ets_seconds(scratch: Path, python: Path, series: int, cores: int) -> float:
    """What AutoETS needs for `ITEMS` series, from the time that it takes for `series` of them."""
    np.save(path := scratch / "series.npy", mixed_demand(series))
    job = {"model": "ets", "cycle": 1, "horizon": HORIZON, "cores": cores, "repeats": 1}
    orders = json.dumps([job | {"path": str(path)}])
    answer = subprocess.check_output([python, statsforecast_peer.__file__], input=orders, text=True)
    return json.loads(answer)[0]["seconds"] * ITEMS / series


def speed(scratch: Path, arguments: argparse.Namespace) -> None:
    tenth, whole = (night(demo(scratch, ITEMS // part, SITES // part)) for part in (10, 1))
    print_costs({"10,000 items, 2,000 sites": tenth, "100,000 items, 20,000 sites": whole})
    print(f"Ten times the size takes {whole.seconds / tenth.seconds:.1f} times as long.")
    for cores in (1, os.cpu_count()):
        peer = auto_ets_seconds(scratch, arguments.peer_python, arguments.peer_series, cores)
        print(
            f"AutoETS with n_jobs={cores}: {peer:.0f} s; the job takes {whole.seconds / peer:.2f}."
        )


def million(scratch: Path, arguments: argparse.Namespace) -> None:
    print_costs({"1,000,000 items, 20,000 sites": night(demo(scratch, 10 * ITEMS, SITES))})


def backfill(scratch: Path, arguments: argparse.Namespace) -> None:
    erp = scratch / "erp-2000.db"
    days = [TODAY - timedelta(back) for back in reversed(range(BACKFILL_DAYS))]
    together = measure(erp, "backfill", "--from", str(days[0]), "--to", str(TODAY)).seconds
    apart = sum(night(erp, day).seconds for day in days)
    print(f"Backfill {together:.0f} s; separate runs {apart:.0f} s; ratio {together / apart:.2f}.")


def main() -> None:
    tables = {table.__name__: table for table in (speed, million, backfill)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("table", choices=tables)
    parser.add_argument("--peer-python", type=Path, default=Path(".venv-peers/bin/python"))
    parser.add_argument("--peer-series", type=int, default=10_000, help="its time is scaled up")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        night(demo(Path(scratch), 2000, 300))  # compiles the kernels
        tables[arguments.table](Path(scratch), arguments)


if __name__ == "__main__":
    main()

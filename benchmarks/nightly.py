"""The whole job: beside the first release and statsforecast, at scale, and in a backfill.

    make peers
    python -m benchmarks.nightly speed [--data DIR]
    python -m benchmarks.nightly pairs
    python -m benchmarks.nightly million
    python -m benchmarks.nightly portfolio [--items N]
    python -m benchmarks.nightly backfill
    python -m benchmarks.nightly first-demo

The input is the first release's synthetic demo. Settings are the defaults, and kernels compiled.
"""

import argparse
import json
import os
import sqlite3
import subprocess
import time
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import statsforecast_peer
from benchmarks.forecasters import HORIZON, WEEKS, real_panel
from benchmarks.nights import (
    ITEMS,
    ROOT,
    SITES,
    TODAY,
    Version,
    check_out,
    measure,
    print_costs,
    scratch_folder,
)

RELEASE = "bc82c16"
BACKFILL_DAYS = 30
SMALL_REPEATS, PAIRS = 5, 3
ONE_TARGET = {
    "PLANNING_PURCHASING__SERVICE_MEASURE": "line_fill_rate",
    "PLANNING_PURCHASING__SERVICE_SCOPE": "portfolio",
}


def reading_seconds(erp: Path) -> float:
    """The time to fetch every row of every table with Python's own driver, and do nothing."""
    started = time.perf_counter()
    with closing(sqlite3.connect(erp)) as database:
        for (table,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'"):
            rows = database.execute(f'SELECT * FROM "{table}"')
            while rows.fetchmany(10_000):
                pass
    return time.perf_counter() - started


def auto_ets_seconds(scratch: Path, given: argparse.Namespace, cores: int) -> float:
    """What AutoETS needs for `ITEMS` real series, from the time that it takes for a sample."""
    man = pd.read_parquet(given.data / "man/man.parquet").iloc[:, 7:]
    vn2 = pd.read_csv(given.data / "vn2/Week8_2024-06-03_Sales.csv.gz").iloc[:, 2:]
    series = np.vstack([real_panel(table.iloc[:, -WEEKS:]) for table in (man, vn2)])
    sample = np.random.default_rng(0).choice(series, given.peer_series)
    np.save(path := scratch / "series.npy", sample)
    job = {"model": "ets", "cycle": 1, "horizon": HORIZON, "cores": cores, "repeats": 1}
    command = [given.peer_python, statsforecast_peer.__file__]
    answer = subprocess.check_output(
        command, input=json.dumps([job | {"path": str(path)}]), text=True
    )
    return json.loads(answer)[0]["seconds"] * ITEMS / len(sample)


def speed(scratch: Path, given: argparse.Namespace) -> None:
    current, release = Version.current(scratch), Version.of(RELEASE, scratch)
    erp = release.demo(ITEMS, SITES)
    whole, before = current.night(erp), release.night(erp)
    tenth = current.night(release.demo(ITEMS // 10, SITES // 10))
    print_costs({"This version": whole, RELEASE: before, "This version, a tenth the size": tenth})
    print(f"Only reading the input takes {reading_seconds(erp):.1f} s.")
    print(f"The night takes {whole.seconds / before.seconds:.2f} of the time of {RELEASE}.")
    print(f"Ten times the size takes {whole.seconds / tenth.seconds:.1f} times as long.")
    example = ROOT / "examples/spreadsheets"
    times = [[v.night(example).seconds for v in (current, release)] for _ in range(SMALL_REPEATS)]
    now, then = np.median(times, axis=0)
    print(f"The four-item example takes {now:.1f} s, {now / then:.2f} of the time of {RELEASE}.")
    for cores in (1, os.cpu_count()):
        peer = auto_ets_seconds(scratch, given, cores)
        print(f"AutoETS, n_jobs={cores}: {peer:.0f} s. The night takes {whole.seconds / peer:.2f}.")


def pairs(scratch: Path, given: argparse.Namespace) -> None:
    """The night and the first release's in turn, since a machine's speed drifts."""
    current, release = Version.current(scratch), Version.of(RELEASE, scratch)
    erp = release.demo(ITEMS, SITES)
    for _ in range(PAIRS):
        before, whole = release.night(erp), current.night(erp)
        print_costs({"This version": whole, RELEASE: before})
        print(f"The night takes {whole.seconds / before.seconds:.2f} of the time of {RELEASE}.")


def million(scratch: Path, given: argparse.Namespace) -> None:
    erp = Version(check_out(RELEASE, scratch / RELEASE), scratch).demo(10 * ITEMS, SITES)
    print_costs({"1,000,000 items, 20,000 sites": Version.current(scratch).night(erp)})


def portfolio(scratch: Path, given: argparse.Namespace) -> None:
    current = Version.current(scratch)
    current.night(current.demo(2000, 300), **ONE_TARGET)
    erp = current.demo(given.items, given.items * SITES // ITEMS)
    each, overall = current.night(erp), current.night(erp, **ONE_TARGET)
    print_costs({"A target for each item": each, "One for all": overall})
    print(f"One target takes {overall.seconds / each.seconds:.2f} of the time,", end=" ")
    print(f"and {overall.cpu_seconds / each.cpu_seconds:.2f} of the CPU time.")


def backfill(scratch: Path, given: argparse.Namespace) -> None:
    erp = Version(check_out(RELEASE, scratch / RELEASE), scratch).demo(2000, 300)
    current = Version.current(scratch)
    days = [TODAY - timedelta(back) for back in reversed(range(BACKFILL_DAYS))]
    together = current.command("backfill", erp, "--from", days[0], "--to", TODAY).seconds
    apart = sum(current.night(erp, day).seconds for day in days)
    print(f"Backfill {together:.0f} s; separate runs {apart:.0f} s; ratio {together / apart:.2f}.")


def first_demo(scratch: Path, given: argparse.Namespace) -> None:
    """`make demo` in a fresh checkout of each, with nothing downloaded or compiled."""
    now, then = (
        measure(
            ["make", "demo"], check_out(commit, scratch / commit), os.environ | {"UV_NO_CACHE": "1"}
        )
        for commit in ("HEAD", RELEASE)
    )
    print(f"{now.seconds:.0f} s, {now.seconds / then.seconds:.2f} of the time of {RELEASE}.")


def main() -> None:
    benchmarks = speed, pairs, million, portfolio, backfill, first_demo
    tables = {each.__name__.replace("_", "-"): each for each in benchmarks}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("table", choices=tables)
    parser.add_argument("--data", type=Path, default=Path("data"), help="see docs/data.md")
    parser.add_argument("--peer-python", type=Path, default=Path(".venv-peers/bin/python"))
    parser.add_argument("--peer-series", type=int, default=10_000, help="its time is scaled up")
    parser.add_argument("--items", type=int, default=ITEMS, help="for `portfolio`")
    given = parser.parse_args()
    with scratch_folder() as scratch:
        tables[given.table](scratch, given)


if __name__ == "__main__":
    main()

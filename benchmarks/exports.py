"""Time and memory of reading a synthetic year of sales in each shape, and one ten times as large.

Usage: python -m benchmarks.exports [LINES]. Each folder is read in a process of its own.
"""

import multiprocessing
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from planning.job.ingestion import from_source
from planning.settings import Settings
from planning.sources.account import Account

LINES_PER_ITEM = 50


def shapes(lines):
    """The files of each shape, by name."""
    random = np.random.default_rng(0)
    ids = pd.Series(np.sort(random.integers(lines // LINES_PER_ITEM, size=lines))).astype("str")
    days = pd.Timestamp("2025-03-01") + pd.to_timedelta(random.integers(365, size=lines), "D")
    sales = pd.DataFrame({"SKU": ids, "Date": days, "Qty": random.integers(1, 50, lines)})
    kinds = random.choice(["Sale", "Purchase"], lines, p=[0.9, 0.1])
    months = pd.period_range("2022-01", periods=LINES_PER_ITEM, freq="M").strftime("%b %Y")
    wide = pd.DataFrame(sales["Qty"].to_numpy().reshape(-1, LINES_PER_ITEM), columns=months)
    yield "plain", {"sales": sales}
    yield "grouped", {"sales": sales.assign(SKU=ids.mask(ids.duplicated()))}
    yield "ledger", {"ledger": sales.assign(Qty=-sales["Qty"], Type=kinds)}
    yield "by month", {"sales": wide.reset_index(names="SKU")}
    yield "overlapping", {"sales 1": sales[days < "2025-10"], "sales 2": sales[days >= "2025-08"]}
    yield "lost zeros", {"sales": sales, "items": ("0" + ids.drop_duplicates()).to_frame("SKU")}


def read(folder):
    """Rows, CPU seconds and peak megabytes."""
    started = time.process_time()
    tables = from_source(Settings(source=folder), date(2026, 3, 2), Account(logged=False))
    rows = sum(len(batch) for _, batches in tables for batch in batches)
    status = Path("/proc/self/status").read_text()
    return rows, time.process_time() - started, int(status.split("VmHWM:")[1].split()[0]) / 1024


if __name__ == "__main__":
    usual = int(sys.argv[1]) if sys.argv[1:] else 200_000
    for lines in (usual, 10 * usual):
        for shape, files in shapes(lines):
            with tempfile.TemporaryDirectory() as folder:
                for name, frame in files.items():
                    frame.to_csv(Path(folder, f"{name}.csv"), index=False)
                with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                    rows, seconds, megabytes = process.submit(read, folder).result()
            print(f"{shape:12} {rows:10,} rows {seconds:6.1f} s {megabytes:6.0f} MB", flush=True)

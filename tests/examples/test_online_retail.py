import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pandas as pd

EXAMPLE = Path(__file__).parents[2] / "examples" / "online_retail.py"


def test_raw_invoice_lines_become_published_purchases(public_data, tmp_path):
    command = [sys.executable, EXAMPLE, tmp_path, "--data", public_data]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "Assumed, not in the data" in run.stderr
    assert len(pd.read_parquet(tmp_path / "tables" / "demand.parquet")) == 541_909

    with closing(sqlite3.connect(tmp_path / "planning.db")) as warehouse:
        orders, points, issues = (
            pd.read_sql(f"SELECT * FROM current_{name}", warehouse)
            for name in ("purchase_recommendations", "reorder_points", "data_issues")
        )
    assert 100 < len(orders) < len(points)
    assert (orders["quantity"] >= orders["need"]).all()
    assert "POST" not in set(points["item_id"])
    assert issues["row_key"].str.contains("POST").any()
    # A line of 74,215 of this item was cancelled minutes later.
    assert points.set_index("item_id").loc["23166", "reorder_point"] < 5_000

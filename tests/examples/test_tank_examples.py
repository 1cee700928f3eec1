import runpy
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

from examples import frankfurt_glass

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.fixture
def published(public_data, tmp_path, monkeypatch):
    def run(script):
        arguments = [script, str(tmp_path), "--data", str(public_data)]
        monkeypatch.setattr(sys, "argv", arguments)
        with pytest.raises(SystemExit) as stopped:
            runpy.run_path(str(EXAMPLES / script), run_name="__main__")
        assert not stopped.value.code
        with closing(sqlite3.connect(tmp_path / "planning.db")) as warehouse:
            names = "visit_recommendations", "alerts", "data_issues"
            return [pd.read_sql(f"SELECT * FROM current_{name}", warehouse) for name in names]

    return run


def test_every_fuel_tank_gets_a_delivery_and_bad_invoices_are_listed(published):
    visits, _, issues = published("hamilton_fuel.py")
    assert len(visits) == 16
    assert (visits["visit_on"] > "2019-08-16").all()
    assert (visits["quantity"] > 0).all()
    assert (issues["rule"] == "unreadable").sum() == 42  # the invoices that name no fuel


def test_every_glass_container_gets_a_date_from_its_sensor_or_an_alert(published):
    visits, alerts, issues = published("frankfurt_glass.py")
    assert len(visits) == 77
    by_sensor = visits["visit_on"].notna() & (visits["basis"] == "sensor")
    assert by_sensor.sum() >= 70
    assert set(visits.loc[~by_sensor, "site_id"]) <= set(alerts["subject_id"])
    assert {"false_reading", "impossible_level"} <= set(issues["rule"])


def test_glass_levels_are_plotted(public_data, tmp_path):
    tables = frankfurt_glass.source_tables(public_data)
    two = tables["sites"]["site_id"][:2]
    tables = {name: rows[rows["site_id"].isin(two)] for name, rows in tables.items()}
    frankfurt_glass.plot_levels(tables, tmp_path / "levels.pdf")
    assert (tmp_path / "levels.pdf").read_bytes().startswith(b"%PDF")

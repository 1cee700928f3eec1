from datetime import date
from pathlib import Path

import pandas as pd
import pytest

import planning
from planning.job import nightly
from planning.settings import Settings
from planning.sources import open_source
from planning.tables import INPUTS
from planning.warehouse import Warehouse

SPREADSHEETS = Path(__file__).parents[2] / "examples" / "spreadsheets"
AS_OF = date(2026, 3, 2)


def orders_from(folder):
    with open_source(Settings(source=str(folder)), AS_OF) as source:
        tables = {name: pd.concat(rows) for name in INPUTS if (rows := source.read(name))}
    plan = planning.plan(tables, as_of=AS_OF)
    assert plan["data_issues"].empty
    return plan["purchase_recommendations"].drop(columns="run_id")


def test_four_spreadsheets_give_the_same_orders_however_they_are_saved(tmp_path):
    for path in SPREADSHEETS.glob("*.csv"):
        dates = ["date"] if path.stem in ("demand", "stock") else False
        frame = pd.read_csv(path, dtype={"item_id": str}, parse_dates=dates)
        frame = frame.rename(columns=lambda name: name.replace("_", " ").title())
        if path.stem == "stock":
            frame.to_excel(tmp_path / "Stock.xlsx", startrow=2, index=False)
        else:
            french = {"sep": ";", "decimal": ",", "date_format": "%d/%m/%Y", "encoding": "utf-16"}
            frame.to_csv(tmp_path / path.name.upper(), index=False, **french)

    orders = orders_from(SPREADSHEETS)
    assert "0412" in set(orders["item_id"])
    assert "0733" not in set(orders["item_id"])
    pd.testing.assert_frame_equal(orders_from(tmp_path), orders)


def test_planned_for_a_day_long_after_they_end_they_publish_nothing(tmp_path):
    warehouse = f"sqlite:///{tmp_path / 'plans.db'}"
    settings = Settings(source=str(SPREADSHEETS), warehouse=warehouse, snapshots=str(tmp_path))
    with pytest.raises(planning.InputError, match="the date planned is wrong"):
        nightly.run(settings, date(2026, 12, 1))
    assert Warehouse(warehouse).published_dates() == []

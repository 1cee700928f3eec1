"""A made-up Odoo 18 and a made-up ERPNext 15 tell the same story, each in its own shape."""

from datetime import date
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest
from adbc_driver_postgresql import dbapi

import planning
from planning.tables import INPUTS
from tests.sources.erps.extraction import MONTREAL, extracted, rows

ADVENTUREWORKS = {
    "production": "Product ProductSubcategory ProductInventory BillOfMaterials "
    "TransactionHistory TransactionHistoryArchive",
    "purchasing": "Vendor ProductVendor PurchaseOrderHeader PurchaseOrderDetail",
    "sales": "SalesOrderHeader",
}


@pytest.fixture(params=["odoo", "erpnext"])
def tables(request, execute):
    if request.param == "erpnext":
        return extracted(request.getfixturevalue("erpnext_url"), "erpnext", date(2026, 3, 2))
    url = request.getfixturevalue("postgres_url")
    execute(url, (Path(__file__).parent / "odoo/odoo_18.sql").read_text())
    return extracted(url, "odoo", date(2026, 3, 2))


def test_the_queries_tell_the_story(tables):
    assert rows(tables["items"], "description unit_cost") == ["Fuel filter 4.5", "Old filter"]
    assert tables["items"]["discontinued_on"].min() == pd.Timestamp("2025-06-01")
    assert "Roy Parts CA" in rows(tables["suppliers"], "name country")
    offers = tables["item_suppliers"].query("min_order_qty < 100")
    assert rows(offers, "preferred order_multiple") == ["False 12.0", "True 12.0"]
    assert rows(offers[offers["preferred"]], "lead_time_days min_order_qty") == ["14.0 24.0"]
    assert offers.sort_values("preferred")["unit_price"].tolist() == pytest.approx([80 / 12, 4.5])
    assert rows(tables["locations"], "location_id supplied_by") == ["WH", "WH2 WH"]
    assert rows(tables["transfers"], "from_location_id quantity received_on") == [
        "WH 5.0 2026-01-22"
    ]
    assert rows(tables["demand"], "date order_id quantity") == [
        "2026-01-27 OUT/1 40.0",
        "2026-01-29 RETURN -4.0",
        "2026-02-10 MO/1 30.0",
        "2026-02-17 OUT/2 45.0",
        "2026-03-01 OUT/3 44.0",
    ]
    assert rows(tables["purchase_orders"], "order_id ordered_on quantity status closed_on") == [
        "P1 2026-01-05 120.0 closed 2026-01-20",
        "P2 2026-02-20 24.0 open",
        "P3 2026-02-27 12.0 draft",
        "P4 2026-02-02 600.0 cancelled 2026-02-03",
    ]
    assert rows(tables["promotions"], "item_id starts_on ends_on discount") == [
        "FILTER 2026-04-06 2026-04-12 0.2"
    ]
    assert rows(tables["receipts"], "order_id received_on quantity") == [
        "P1 2026-01-20 108.0",
        "P2 2026-02-25 12.0",
    ]


def test_the_story_leads_to_a_plan(tables):
    plan = planning.plan(tables, as_of=date(2026, 3, 2), settings={"timezone": MONTREAL})
    points = plan["reorder_points"].query("item_id == 'FILTER'")
    # 10 on hand, 20 owed, and 12 each to come on an open order and a draft.
    assert rows(points, "location_id on_hand on_order position") == [
        "WH 10.0 24.0 19.0",
        "WH2 5.0 0.0 5.0",
    ]
    (order,) = plan["purchase_recommendations"].query("action == 'order'").itertuples()
    assert order.location_id == "WH"
    assert order.quantity == 12 * order.purchase_quantity > 0


def load_adventureworks(folder, url):
    with dbapi.connect(url.replace("+psycopg", ""), autocommit=True) as erp, erp.cursor() as cursor:
        for schema, names in ADVENTUREWORKS.items():
            cursor.execute(f"CREATE SCHEMA {schema}")
            for name in names.split():
                (path,) = folder.glob(f"{name}.*")
                frame = pd.read_parquet(path) if path.suffix == ".parquet" else pd.read_csv(path)
                frame = frame.rename(columns=str.lower).drop(columns="comment", errors="ignore")
                dates = {c: pd.to_datetime(frame[c]) for c in frame if c.endswith("date")}
                table = pa.table(frame.assign(**dates))
                cursor.adbc_ingest(name.lower(), table, db_schema_name=schema)
        cursor.execute("ANALYZE")


def test_adventureworks_leads_to_a_plan(public_data, postgres_url):
    folder, as_of = public_data / "adventureworks", date(2014, 7, 1)
    load_adventureworks(folder, postgres_url)
    tables = extracted(postgres_url, "adventureworks", as_of)
    assert set(tables) == set(list(INPUTS)[:6])
    assert len(tables["items"]) == 265
    sales = tables["demand"][tables["demand"]["order_id"].str.startswith("SO")]
    assert sales["item_id"].nunique() == 76
    history = pd.concat(map(pd.read_parquet, folder.glob("TransactionHistory*")))
    bought = history["ProductID"].isin(pd.read_csv(folder / "ProductVendor.csv.gz")["ProductID"])
    assert sales["quantity"].sum() == history[bought].query("TransactionType == 'S'").Quantity.sum()

    plan = planning.plan(tables, as_of=as_of)
    assert len(plan["reorder_points"]) == 265
    orders = plan["purchase_recommendations"].query("action == 'order'")
    assert len(orders) > 10
    assert orders["supplier_id"].isin(tables["suppliers"]["supplier_id"]).all()

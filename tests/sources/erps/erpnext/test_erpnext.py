"""Situations written into ERPNext's tables as its source says that it writes them.

The right figures follow its own formulas for ordered, requested and reserved quantities.
"""

from datetime import date
from itertools import count
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy as sa

from tests.conftest import MARIADB, scratch_database
from tests.release.recorded import exit_status
from tests.sources.erps.extraction import Planned, extracted, rows

MORNING, BEFORE, LATER = date(2026, 3, 2), "2026-02-25", "2026-03-05"
ITEMS = "PART SPLIT RETURNED REJECTED REQUESTED SUBCONTRACTED BOOKED BUNDLED SENT BY-GROUP BLOCKED"
ITEMS += " SPOILT"
STORES, FLOOR, SHOP, TRANSIT = "Stores", "Work In Progress", "Shop", "Goods In Transit"


class Site:
    def __init__(self, connection):
        self.connection, self.balances, self.clock = connection, {}, count()

    def add(self, doctype, **fields):
        table = sa.table(f"tab{doctype}", *map(sa.column, fields))
        self.connection.execute(table.insert().values(fields))

    def submit(self, doctype, name, *lines, child="Item", **fields):
        self.add(doctype, name=name, docstatus=1, creation=BEFORE, modified=BEFORE, **fields)
        for number, line in enumerate(lines):
            own = {"name": f"{name}/{number}", "parent": name, "docstatus": 1}
            self.add(f"{doctype} {child}", **own, **line)

    def post(self, voucher, day, item, warehouse, quantity):
        balance = self.balances[item, warehouse] = (
            self.balances.get((item, warehouse), 0) + quantity
        )
        entry = {"voucher_type": "Stock Entry", "voucher_no": voucher, "posting_date": day}
        figures = {"actual_qty": quantity, "qty_after_transaction": balance, "creation": day}
        entry["posting_time"] = f"08:00:00.{next(self.clock):06}"
        self.add("Stock Ledger Entry", item_code=item, warehouse=warehouse, **entry, **figures)

    def move(self, name, purpose, day, item, quantity, origin, target, transit=0, **links):
        line = {"item_code": item, "s_warehouse": origin, "t_warehouse": target, **links}
        heading = {"purpose": purpose, "posting_date": day, "add_to_transit": transit}
        self.submit(
            "Stock Entry", name, line | {"transfer_qty": quantity}, child="Detail", **heading
        )
        for warehouse, change in (origin, -quantity), (target, quantity):
            if warehouse:
                self.post(name, day, item, warehouse, change)

    def order(self, item, *lines, doctype="Purchase Order"):
        each = {
            "item_code": item,
            "warehouse": STORES,
            "schedule_date": LATER,
            "conversion_factor": 1,
        }
        heading = {"supplier": "ROY", "status": "To Receive", "transaction_date": BEFORE}
        self.submit(doctype, item, *(each | line for line in lines), **heading)

    def receive(self, name, item, accepted, rejected=0):
        line = {"purchase_order": item, "purchase_order_item": f"{item}/0", "item_code": item}
        line |= {"received_qty": accepted + rejected, "rejected_qty": rejected, "warehouse": STORES}
        line["conversion_factor"] = 1
        if accepted:
            self.post(name, "2026-02-27", item, STORES, accepted)
        self.submit("Purchase Receipt", name, line, posting_date="2026-02-27")

    def request(self, kind, item, quantity, **line):
        line |= {"item_code": item, "stock_qty": quantity, "schedule_date": LATER}
        heading = {"material_request_type": kind, "status": "Pending", "transaction_date": BEFORE}
        self.submit("Material Request", f"for {item}", line, **heading)

    def sell(self, item, quantity):
        line = {"item_code": item, "warehouse": STORES, "delivery_date": LATER, "qty": quantity}
        heading = {"status": "To Deliver", "transaction_date": BEFORE}
        self.submit("Sales Order", item, line | {"conversion_factor": 1}, **heading)


def enter(site):
    for name in (STORES, FLOOR):
        site.add("Warehouse", name=name, company="Acme")
    site.add("Warehouse", name=SHOP, company="Acme", default_in_transit_warehouse=TRANSIT)
    site.add("Warehouse", name=TRANSIT, company="Acme", warehouse_type="Transit")
    site.add("Supplier", name="ROY")
    site.add("Supplier", name="HELD", on_hold=1, hold_type="All")
    site.add("Item Default", parent="Parts", parenttype="Item Group", default_supplier="ROY")
    site.add("Item Default", parent="BLOCKED", parenttype="Item", default_supplier="HELD")
    for item in ITEMS.split():
        kind = {
            "is_stock_item": 1,
            "is_purchase_item": 1,
            "item_group": "Parts",
            "stock_uom": "Nos",
        }
        site.add("Item", name=item, lead_time_days=10, valuation_rate=5, **kind)
        site.post("opening", "2026-01-01", item, STORES, {"PART": 820, "SENT": 500}.get(item, 0))
        site.post("opening", "2026-01-01", item, SHOP, 0)

    for day in pd.date_range("2026-01-08", periods=8, freq="7D").astype(str):
        site.move(
            f"feed {day}", "Material Transfer for Manufacture", day, "PART", 101, STORES, FLOOR
        )
        site.move(f"make {day}", "Manufacture", day, "PART", 100, FLOOR, None)
    part = {
        "item_code": "BOOKED",
        "source_warehouse": STORES,
        "required_qty": 90,
        "consumed_qty": 20,
    }
    site.submit("Work Order", "WO", part, status="In Process", planned_start_date=LATER)
    site.sell("BOOKED", 500)
    site.sell("BUNDLE", 4)
    packed = {"parent": "BUNDLE", "parenttype": "Sales Order", "parent_detail_docname": "BUNDLE/0"}
    site.add("Packed Item", item_code="BUNDLED", warehouse=STORES, qty=12, **packed)

    site.order("SPLIT", {"qty": 100}, {"qty": 40, "warehouse": SHOP})
    site.order("RETURNED", {"qty": 100})
    site.receive("came", "RETURNED", 100)
    site.receive("went back", "RETURNED", -100)
    site.order("REJECTED", {"qty": 100, "received_qty": 60})
    site.receive("half rejected", "REJECTED", 30, rejected=30)
    site.order("SPOILT", {"qty": 10, "received_qty": 10})
    site.receive("all rejected", "SPOILT", 0, rejected=10)
    site.order("SUBCONTRACTED", {"qty": 25}, doctype="Subcontracting Order")
    site.request("Purchase", "REQUESTED", 200, warehouse=STORES, ordered_qty=50)
    site.order("REQUESTED", {"qty": 50, "material_request_item": "for REQUESTED/0"})

    site.move("sent", "Material Transfer", BEFORE, "SENT", 215, STORES, TRANSIT, transit=1)
    site.move(
        "ended", "Material Transfer", "2026-02-27", "SENT", 15, TRANSIT, SHOP, ste_detail="sent/0"
    )
    site.move("by hand", "Material Transfer", "2026-02-28", "SENT", 5, STORES, SHOP)
    site.request("Material Transfer", "SENT", 60, warehouse=SHOP, from_warehouse=STORES)


@pytest.fixture(scope="module")
def url():
    with scratch_database(MARIADB) as url:
        with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
            for table in Path(__file__).with_name("schema.sql").read_text().split(";")[:-1]:
                connection.exec_driver_sql(table)
            enter(Site(connection))
        yield url


@pytest.fixture(scope="module")
def plan(url):
    return Planned(extracted(url, "erpnext", MORNING), MORNING)


def test_on_hand_on_order_and_owed(plan):
    assert plan.figures() == {
        ("PART", STORES): (20, 0, 0),
        ("BOOKED", STORES): (0, 0, 570),
        ("BUNDLED", STORES): (0, 0, 12),
        ("SPLIT", STORES): (0, 100, 0),
        ("SPLIT", SHOP): (0, 40, 0),
        ("RETURNED", STORES): (0, 100, 0),
        ("REJECTED", STORES): (30, 40, 0),
        ("REQUESTED", STORES): (0, 200, 0),
        ("SUBCONTRACTED", STORES): (0, 25, 0),
        ("SENT", STORES): (280, 0, 60),
        ("SENT", SHOP): (20, 260, 0),
    }


def test_the_floor_is_planned_with_the_stores_and_the_shop_supplied_by_them(plan):
    links = rows(plan.tables["locations"], "location_id supplied_by planned_with")
    assert links == [f"{SHOP} {STORES}", STORES, f"{FLOOR}  {STORES}"]


def test_the_groups_supplier_stands_in_for_none_and_for_a_blocked_one(plan):
    for item in ("BY-GROUP", "BLOCKED"):
        assert rows(plan.about("item_suppliers", item), "supplier_id preferred") == ["ROY True"]


def test_components_are_bought_once_for_the_stores(url, tmp_path, monkeypatch):
    """The exported file is entered as its headers say. It changes the site, and so comes last."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PLANNING_SOURCE", url)

    def drafts(day):
        assert exit_status("run", "--as-of", day) == 0
        assert exit_status("export", "--for", "erpnext", "--with-review", "--out", "po.csv") == 0
        lines = pd.read_csv("po.csv").ffill()
        return lines[lines["Item Code (Items)"] == "PART"].to_numpy().tolist()

    assert exit_status("init", "--erp", "erpnext") == 0
    ((name, supplier, company, day, item, quantity, unit, due, warehouse),) = drafts(MORNING)
    assert (supplier, company, day, unit, warehouse) == ("ROY", "Acme", str(MORNING), "Nos", STORES)
    with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
        heading = {"supplier": supplier, "transaction_date": day, "modified": day}
        Site(connection).add("Purchase Order", name=name, **heading)
        line = {"item_code": item, "qty": quantity, "warehouse": warehouse, "schedule_date": due}
        Site(connection).add("Purchase Order Item", parent=name, conversion_factor=1, **line)
    assert drafts("2026-03-03") == []

"""A real Odoo 19, which `make test-odoo` installs. The name keeps it out of `make test`."""

import json
import os
import subprocess
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy as sa

from tests.conftest import POSTGRES, ROOT, scratch_database
from tests.release.recorded import exit_status
from tests.sources.erps.extraction import PLACE, Planned, extracted, not_all_zero, rows
from tests.warehouse.plans import sql

HOME = Path(os.environ.get("TEST_ODOO_HOME", ROOT / ".venv-odoo"))
MODULES = "purchase_stock,sale_stock,purchase_mrp,mrp_subcontracting_purchase"
MORNING, NEXT_MORNING = date(2026, 3, 2), date(2026, 3, 3)


class Odoo:
    """Opens no port, and runs no scheduled job."""

    def __init__(self, url, data):
        self.url, address = url, sa.make_url(url)
        self._packages = HOME / "root/usr/lib/python3/dist-packages"
        self._database = address.database
        server = {"db_host": address.host, "db_port": address.port}
        server |= {"db_user": address.username, "db_password": address.password}
        self._options = [f"--{name}={value}" for name, value in server.items() if value]
        self._options += ["--no-http", f"--data-dir={data}", "--log-level=error"]

    def install(self):
        self._run("-m", "odoo", "-d", self._database, "-i", MODULES, "--stop-after-init")

    def company(self, *arguments):
        script = Path(__file__).with_name("company.py")
        return pd.DataFrame(json.loads(self._run(script, self._database, *arguments, "--")))

    def _run(self, *arguments):
        command = [HOME / "venv/bin/python", *arguments, *self._options]
        variables = os.environ | {"PYTHONPATH": str(self._packages)}
        done = subprocess.run(command, env=variables, capture_output=True, text=True, timeout=1800)
        assert done.returncode == 0, done.stderr[-5000:]
        return done.stdout


@pytest.fixture(scope="module")
def odoo(tmp_path_factory):
    with scratch_database(POSTGRES) as url:
        odoo = Odoo(url, tmp_path_factory.mktemp("odoo"))
        odoo.install()
        odoo.figures = odoo.company("enter")
        yield odoo


@pytest.fixture(scope="module")
def plan(odoo):
    return Planned(extracted(odoo.url, "odoo", MORNING), MORNING)


def test_on_hand_on_order_and_owed_are_odoos_own(odoo, plan):
    items, places = (plan.tables[name].set_index("erp_id") for name in ("items", "locations"))
    theirs = odoo.figures.assign(
        item_id=odoo.figures["product"].map(items["item_id"]),
        location_id=odoo.figures["operation"].map(places["location_id"]),
    )
    theirs = not_all_zero(theirs.set_index(PLACE)[["on_hand", "incoming", "outgoing"]])
    assert plan.figures() == theirs
    assert len(theirs) >= 15


def test_whatever_is_on_its_way_in_is_on_order(plan):
    awaited = {"SUBCONTRACTED": 200, "SISTER": 150, "IN-KIT": 180, "REPLACED": 30, "NO-ORDER": 80}
    awaited |= {"CANCELLED-LINE": 10, "PART-RECEIVED": 60, "STAGED": 25}
    assert plan["open_orders"].groupby("item_id")["quantity"].sum().to_dict() == awaited


def test_the_active_product_is_planned_and_inherits_from_its_namesake(plan):
    (point,) = plan.about("reorder_points", "REISSUED").itertuples()
    assert point.backordered == 40 and point.expected_demand > 10
    assert plan.ordered("REISSUED")["quantity"].sum() > 40


def test_orders_to_a_contact_teach_its_companys_lead_time(plan):
    (point,) = plan.about("reorder_points", "BY-CONTACT").itertuples()
    assert point.quoted_lead_time_days == 0 and 24 < point.lead_time_days < 33
    assert {point.item_id, point.supplier_id} & set(plan["alerts"]["subject_id"])


def test_prices_are_those_that_odoo_would_choose(plan):
    for item, price in ("BY-DOZEN", 2), ("PRICE-BREAK", 6), ("TWO-PRICES", 8):
        assert set(plan.ordered(item).eval("value / quantity")) == {price}


def test_nothing_is_bought_to_order_or_for_an_archived_warehouse(plan):
    assert plan.ordered("TO-ORDER").empty and plan.ordered("SHUT").empty


def test_warehouses_with_one_code_stay_apart(plan):
    assert plan.ordered("BY-DOZEN")["location_id"].nunique() == 2


def test_booked_lines_and_the_network(plan):
    booked = plan.tables["sales_orders"].query("closed_on.isna()")
    assert {"BOOKED 2026-03-05 500.0", "COMPONENT 2026-03-07 100.0"} <= set(
        rows(booked, "item_id due_on quantity")
    )
    assert "SHOP WH" in rows(plan.tables["locations"], "location_id supplied_by")
    assert rows(plan.tables["transfers"], "to_location_id quantity shipped_on received_on") == [
        "SHOP 200.0 2026-02-27",
        "SHOP 60.0",
        "STEPS 15.0 2026-02-27 2026-02-27",
    ]


def test_the_hub_buys_for_the_shop_and_refills_it(plan):
    points = plan.about("reorder_points", "RETAILED").set_index("location_id")
    assert points.loc["WH", "daily_demand"] == pytest.approx(10, rel=0.1)
    assert list(plan.ordered("RETAILED")["location_id"]) == ["WH"]
    (sent,) = plan["transfer_recommendations"].itertuples()
    assert (sent.item_id, sent.from_location_id, sent.to_location_id) == ("RETAILED", "WH", "SHOP")
    assert 70 <= sent.quantity == points.loc["SHOP", "order_up_to"] <= 150


def test_goods_in_transit_count_for_the_shop_and_once_for_the_hub(plan):
    points = plan.about("reorder_points", "IN-TRANSIT").set_index("location_id")
    assert points.loc["SHOP", ["inbound", "position"]].tolist() == [260, 260]
    assert points.loc["WH", ["on_hand", "outbound", "position"]].tolist() == [285, 60, 485]


def test_plan_export_import_and_nothing_is_ordered_twice(odoo, plan, tmp_path, monkeypatch):
    """It changes the company, and so comes last."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PLANNING_SOURCE", odoo.url)
    # One target for so few items may be shared out anew the next morning.
    monkeypatch.setenv("PLANNING_PURCHASING__SERVICE_SCOPE", "item")

    def orders(day):
        assert exit_status("run", "--as-of", day) == 0
        lines = "SELECT item_id, quantity, value, expected_on FROM current_purchase_recommendations"
        return sorted(sql("sqlite:///planning.db", f"{lines} WHERE action = 'order'"))

    assert exit_status("init", "--erp", "odoo") == 0
    wanted = orders(MORNING)
    assert exit_status("export", "--for", "odoo", "--with-review", "--out", "drafts.csv") == 0
    once, twice = (odoo.company("import", tmp_path / "drafts.csv") for _ in range(2))
    assert set(once["state"]) == {"draft"} and len(wanted) >= 5
    assert rows(once, "order item_id quantity") == rows(twice, "order item_id quantity")
    # Only when Odoo updates a line does it apply quantity breaks, and its own lead time.
    lines = zip(once["item_id"], once["quantity"], twice["value"], once["due_on"], strict=True)
    assert sorted(lines) == wanted

    moves = "SELECT item_id, quantity FROM current_transfer_recommendations"
    ((item, quantity),) = sql("sqlite:///planning.db", moves)
    for _ in range(2):
        drafts = odoo.company("move", tmp_path / "drafts-transfers.csv")
        assert drafts.to_numpy().tolist() == [["draft", item, "WH", "SHOP", quantity]]

    assert not {line[0] for line in orders(NEXT_MORNING)} & set(once["item_id"])
    monkeypatch.setenv("PLANNING_INPUT__INCLUDE_TODAY", "true")
    assert exit_status("run", "--as-of", MORNING) == 0
    again = "SELECT item_id FROM purchase_recommendations WHERE as_of = :day AND action = 'order'"
    assert sql("sqlite:///planning.db", again, day=str(MORNING)) == []
    again = "SELECT item_id FROM transfer_recommendations WHERE as_of = :day"
    assert sql("sqlite:///planning.db", again, day=str(MORNING)) == []

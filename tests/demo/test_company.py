import sqlite3
from contextlib import closing
from datetime import date

import pandas as pd
import pytest

import planning
from planning.demo import write_demo
from planning.demo.rounds import COUNTRY
from planning.tables import INPUTS
from planning.tables.inputs import LATER_TABLES

AS_OF = date(2026, 3, 4)


def invent(folder, items, sites):
    write_demo(folder / "erp.db", items, sites, as_of=AS_OF)
    with closing(sqlite3.connect(folder / "erp.db")) as erp:
        names = [name for (name,) in erp.execute("SELECT name FROM sqlite_master")]
        return {name: pd.read_sql(f"SELECT * FROM {name}", erp) for name in names}


@pytest.fixture(scope="module")
def company(tmp_path_factory):
    return invent(tmp_path_factory.mktemp("demo"), 2000, 300)


@pytest.fixture(scope="module")
def plan(company):
    return planning.plan(company, as_of=AS_OF)


def test_every_table_is_filled_with_what_was_known_that_morning(company):
    for name in INPUTS.keys() - set(LATER_TABLES):
        table = INPUTS[name]
        assert len(company[name]) > 0
        if table.dated_by:
            entered = company[name].get("recorded_at", pd.Series(dtype="str"))
            assert entered.combine_first(company[name][table.dated_by]).max() < str(AS_OF)
    assert 55 < len(company["demand"]) / 2000 < 65


def test_each_thing_known_ahead_shows_in_the_plan(plan):
    causes = plan["reorder_points"]["known_ahead"].str.cat(sep=" ")
    for words in ("for a promotion", "booked", "shutdown", "closed days", "by an override"):
        assert words in causes
    assert plan["visit_recommendations"]["reason"].str.contains("cold").any()


def test_few_lines_ask_for_review(plan):
    assert plan["purchase_recommendations"]["review"].notna().mean() <= 0.05


def test_demand_falls_into_the_promised_classes(plan):
    shares = plan["reorder_points"]["demand_class"].value_counts(normalize=True)
    assert shares["intermittent"] == pytest.approx(0.54, abs=0.025)
    assert shares["lumpy"] == pytest.approx(0.41, abs=0.025)
    assert min(shares["smooth"], shares["erratic"]) > 0.01


def test_a_modest_share_needs_ordering_and_a_little_is_dirty(company, plan):
    orders = plan["purchase_recommendations"].query("action == 'order'")
    assert 0.03 < len(orders) / 2000 < 0.25
    issues = plan["data_issues"]
    assert {"demand", "visits"} <= set(issues["table_name"])
    assert len(issues) < 0.03 * len(company["demand"])


def test_stock_moves_by_receipts_less_sales(company):
    key = ["item_id", "location_id"]
    stock = company["stock"].eval("net = on_hand - backordered")
    counts = stock.pivot(index=key, columns="date", values="net")
    change = (counts["2026-03-03"] - counts["2025-06-30"]).dropna()
    sold = company["demand"].query("status == 'shipped' and date > '2025-06-30'")
    received = company["receipts"].query("received_on > '2025-06-30'").drop(columns="location_id")
    received = received.merge(company["purchase_orders"][["order_id", *key]], validate="m:1")
    transfers = company["transfers"]
    left = transfers.query("shipped_on > '2025-06-30'").eval("location_id = from_location_id")
    arrived = transfers.query("received_on > '2025-06-30'").eval("location_id = to_location_id")
    received, sold = pd.concat([received, arrived]), pd.concat([sold, left])
    came, went = (
        moves.groupby(key)["quantity"].sum().reindex(change.index, fill_value=0)
        for moves in (received, sold)
    )
    assert change.tolist() == (came - went).tolist()


def test_the_main_warehouse_buys_and_refills_two_branches(company, plan):
    assert set(company["purchase_orders"]["location_id"]) == {"main"}
    assert set(plan["purchase_recommendations"]["location_id"]) == {"main"}
    assert {"north", "south"} <= set(plan["transfer_recommendations"]["to_location_id"])


def test_some_suppliers_are_usually_late(company):
    arrivals = company["receipts"].merge(company["purchase_orders"], on=["order_id", "item_id"])
    late = (arrivals["received_on"] > arrivals["due_on"]).groupby(arrivals["supplier_id"]).mean()
    assert 0.1 < (late > 0.7).mean() < 0.3


def test_the_fleet_has_both_directions_sensors_and_new_customers(company):
    sites = company["sites"].set_index("site_id")
    visits = company["visits"].groupby("site_id").size().reindex(sites.index, fill_value=0)
    assert set(sites["direction"]) == {"delivery", "collection"}
    assert company["readings"]["site_id"].nunique() / 300 == pytest.approx(1 / 3, abs=0.08)
    assert (visits < 5).mean() == pytest.approx(1 / 4, abs=0.05)
    assert set() < set(sites["item_id"].dropna()) < set(company["items"]["item_id"])


def test_the_fleet_is_well_served_and_no_truck_goes_out_on_a_holiday(company):
    tables = {name: company[name] for name in ("sites", "visits", "readings", "weather")}
    plan = planning.plan(tables, as_of=AS_OF, settings={"tanks": {"country": COUNTRY}})
    visits = plan["visit_recommendations"].dropna(subset="visit_on")
    assert (visits["visit_on"] > visits["due_on"]).mean() < 0.03
    made = company["visits"].query("status == 'done' and date > '2000'")["date"]
    assert not made.str.endswith(("12-25", "07-01")).any()


def test_chunks_give_distinct_ids_and_a_second_writing_the_same_rows(tmp_path, monkeypatch):
    monkeypatch.setattr("planning.demo.company.ITEMS_PER_CHUNK", 100)
    monkeypatch.setattr("planning.demo.company.SITES_PER_CHUNK", 20)
    first, second = invent(tmp_path, 201, 21), invent(tmp_path, 201, 21)
    assert (first["items"]["item_id"].nunique(), first["sites"]["site_id"].nunique()) == (201, 21)
    for name, frame in first.items():
        pd.testing.assert_frame_equal(frame, second[name])


@pytest.mark.parametrize(("items", "sites"), [(1, 0), (0, 1)])
def test_either_half_can_stand_alone(tmp_path, items, sites):
    plan = planning.plan(invent(tmp_path, items, sites), as_of=AS_OF)
    assert plan["reorder_points"]["item_id"].nunique() == items
    assert len(plan["visit_recommendations"]) == sites

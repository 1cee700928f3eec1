from datetime import date

import numpy as np
import pandas as pd
import pytest

import planning
from planning.quality.cleaning import clean_common_tables
from planning.quality.log import IssueLog
from planning.settings import Settings
from tests.tanks.telemetry.gauges import clean_tables

SITES = pd.DataFrame(
    {"site_id": ["bin", "tank"], "direction": ["collection", "delivery"], "capacity": [100, 1000]}
)


def clean(name, rows, **tanks):
    """The clean table, and the (rule, action) of each issue."""
    known = clean_tables(sites=SITES, **{name: rows})
    log = IssueLog()
    tables = clean_common_tables(known, date(2026, 3, 2), Settings(tanks=tanks), log)
    issues = log.frame().query("table_name == @name")
    return tables[name], sorted(zip(issues["rule"], issues["action"], strict=True))


def one_day(quantity, site="tank", **columns):
    return {"site_id": site, "date": "2026-02-02", "quantity": quantity, **columns}


def spaced(quantity, **columns):
    return one_day(quantity, **columns) | {
        "date": pd.date_range("2026-01-01", periods=len(quantity))
    }


def test_exact_copies_count_once_whenever_they_were_recorded():
    visits, issues = clean(
        "visits", one_day([400, 400], recorded_at=["2026-02-02T10:00Z", "2026-02-05T10:00Z"])
    )
    assert visits["quantity"].tolist() == [400]
    assert issues == [("duplicate", "set_aside")]


@pytest.mark.parametrize(("rule", "quantity"), [("sum", 500), ("largest", 400)])
def test_other_tickets_of_one_day_follow_the_setting(rule, quantity):
    visits, issues = clean("visits", one_day([100, 400, 400]), same_day_tickets=rule)
    assert visits["quantity"].tolist() == [quantity]
    assert ("same_day", "set_aside") in issues
    assert (("same_day", "changed") in issues) == (rule == "sum")


@pytest.mark.parametrize(("site", "level"), [("tank", 60), ("bin", 30)])
def test_summed_tickets_leave_the_level_of_the_last_one(site, level):
    visits, _ = clean("visits", one_day([10, 20, 5], site, level_after=[60, np.nan, 30]))
    assert visits[["quantity", "level_after"]].to_numpy().tolist() == [[35, level]]


def test_cancelled_visits_go_and_empty_ones_stay():
    visits, issues = clean("visits", spaced([300, 0, 200], status=["cancelled", "empty", "empty"]))
    assert visits[["quantity", "status"]].to_numpy().tolist() == [[0, "empty"], [200, "done"]]
    assert issues == [("cancelled", "set_aside"), ("empty_with_quantity", "changed")]


def test_a_negative_ticket_undoes_its_twin():
    visits, issues = clean("visits", one_day([700, -700, 70]))
    assert visits["quantity"].tolist() == [70]
    assert issues == [("negative_quantity", "set_aside"), ("reversed", "set_aside")]


def test_loads_above_capacity_are_doubted_then_set_aside():
    visits, issues = clean("visits", spaced([1050, 1500, 10_000]))
    assert visits["quantity"].tolist() == [1050, 1500]
    assert issues == [("above_capacity", "warned"), ("far_above_capacity", "set_aside")]


def test_a_site_with_absurd_visits_is_still_planned():
    rows = one_day([500, 500, 10_000]) | {"date": ["1900-01-01", "2026-02-20", "2026-02-25"]}
    plan = planning.plan({"sites": SITES, "visits": pd.DataFrame(rows)}, "2026-03-02")
    assert plan["data_issues"]["action"].tolist() == ["set_aside"] * 2
    assert plan["visit_recommendations"]["visit_on"].notna().tolist() == [True, True]


def test_impossible_levels_are_forgotten():
    visits, issues = clean("visits", spaced([500] * 3, level_after=[5000, 100, 800]))
    assert visits["level_after"].fillna(-1).tolist() == [-1, -1, 800]
    assert issues == [("impossible_level", "changed")] * 2


def test_readings_lose_their_copies_and_impossible_levels():
    rows = {
        "site_id": ["bin"] * 6 + ["tank"],
        "read_at": ["2026-02-01 10:00Z"] * 3 + [f"2026-02-0{day} 10:00Z" for day in (2, 3, 4, 4)],
        "level": [50, 51, 50, -999, 254, -1, 254],
    }
    readings, issues = clean("readings", rows)
    assert readings["level"].tolist() == [50, 51, -1, 254]
    assert issues == [("duplicate", "set_aside"), *[("impossible_level", "set_aside")] * 2]

"""From a tank that is dry on day 40 to the day on which a truck comes."""

import numpy as np
import pandas as pd
import pytest

from planning.errors import SettingsError
from tests.tanks.sites import alerts, day, plan, site, stage, ticket, tickets, visit

EXACT = {"method": "moving_average"}
"""With tickets that never vary, this method has no margin."""


def exact(settings=None, last=-10, **columns):
    return stage(EXACT | (settings or {}), sites=[site(**columns)], visits=tickets(last=last))


@pytest.mark.parametrize(("direction", "level"), [("delivery", 800), ("collection", 200)])
def test_a_row_worked_out_by_hand(direction, level):
    found = visit(exact(direction=direction))
    assert (found.level, found.daily_usage) == (level, 20)
    assert (found.limit_on, found.due_on, found.visit_on) == (40, 39, 39)
    assert (found.quantity, found.risk) == (980, 0)


def test_the_reserve_is_kept_clear():
    found = visit(exact(reserve=200))
    assert (found.limit_on, found.quantity) == (30, 780)
    assert "600 above its reserve, enough for 30 days at 20 a day" in found.reason


def test_the_level_left_by_a_visit_corrects_usage_and_the_level():
    visits = [*tickets(last=-40), ticket(-10, 300, level_after=700)]
    found = visit(stage(EXACT, visits=visits))
    assert (found.level, found.daily_usage) == (500, 20)


def test_an_excluded_interval_is_not_learned_from():
    visits = [*tickets(last=-40), ticket(-10, 30)]
    shut = [{"starts_on": day(-30), "ends_on": day(-20), "site_id": "T"}]
    assert visit(stage(EXACT, visits=visits, exclusions=shut)).daily_usage == 20


@pytest.mark.parametrize(("setting", "own", "first"), [(0, None, 0), (3, None, 3), (3, 5, 5)])
def test_a_late_site_is_visited_once_notice_allows(setting, own, first):
    result = exact({"lead_time_days": setting}, last=-60, lead_time_days=own)
    found = visit(result)
    assert (found.due_on, found.visit_on, found.risk, found.quantity) == (-11, first, 1, 1000)
    assert alerts(result) == {"past_limit"}


@pytest.mark.parametrize(("country", "expected"), [(None, 32), ("CA", 31)])
def test_no_truck_comes_on_a_holiday(country, expected):
    """Day 32 is Good Friday, and the site is due on the Sunday after."""
    found = visit(exact({"country": country}, last=-15, visit_days="Mon-Fri"))
    assert (found.due_on, found.visit_on) == (34, expected)


def test_an_unknown_country_is_refused():
    with pytest.raises(SettingsError, match=r"tanks\.country"):
        exact({"country": "Narnia"})


def test_a_closed_site_has_no_row_and_one_about_to_close_no_visit():
    assert exact(closed_on=day(0))["visit_recommendations"].empty
    closing = visit(exact(closed_on=day(20)))
    assert np.isnan(closing.visit_on)
    assert closing.reason.startswith("It closes on Sun 22 Mar")
    assert visit(exact(closed_on=day(40))).visit_on == 39


def test_priority_follows_the_order_of_the_visits():
    lasts = {"A": -10, "B": -60, "C": -30, "D": -70}
    visits = [row for name, last in lasts.items() for row in tickets(last=last, name=name)]
    rows = stage(EXACT, sites=[site(name) for name in lasts], visits=visits)
    assert "".join(rows["visit_recommendations"].sort_values("priority")["site_id"]) == "DBCA"


def test_planned_deliveries_add_up_to_the_usage():
    deliveries = exact(item_id="A")["deliveries"]
    assert deliveries["date"].tolist() == [pd.Timestamp(day(39 + 49 * n)) for n in range(7)]
    assert deliveries["quantity"].tolist() == pytest.approx([980] * 7)


def test_only_open_tanks_of_an_item_get_deliveries():
    assert exact()["deliveries"].empty
    assert exact(item_id="A", direction="collection")["deliveries"].empty
    assert len(exact(item_id="A", closed_on=day(100))["deliveries"]) == 2


@pytest.mark.parametrize("were_sales", [True, False])
def test_deliveries_are_demand_once_whether_or_not_past_ones_were_sales(were_sales):
    visits = tickets(every=7, quantity=700, count=40, last=-1)
    sales = [{"item_id": "A", "date": v["date"], "quantity": 700} for v in visits * were_sales]
    other = {"item_id": "B", "date": visits[0]["date"], "quantity": 1}
    result = plan(
        sites=[site(capacity=750, item_id="A")],
        visits=visits,
        items=[{"item_id": "A"}, {"item_id": "B"}],
        item_suppliers=[{"item_id": "A", "supplier_id": "S", "lead_time_days": 63}],
        demand=[*sales, other],
        stock=[{"item_id": "A", "date": day(-1), "on_hand": 0}],
    )
    item = result["reorder_points"].set_index("item_id").loc["A"]
    assert item.expected_demand == pytest.approx(100 * item.cover_days, rel=0.1)


def test_a_visit_comes_before_a_closure_of_the_depot():
    usual = visit(plan(visits=tickets())).visit_on
    closures = [{"starts_on": day(usual - 4), "ends_on": day(usual + 9)}]
    moved = visit(plan(visits=tickets(), closures=closures))
    assert moved.visit_on == usual - 5
    assert "before the depot closes" in moved.reason

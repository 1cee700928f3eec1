"""Faults that users of planning systems have reported, each through `planning.plan`."""

import re

import numpy as np
import pytest

from tests.tanks.sites import alerts, day, plan, readings, site, ticket, tickets, visit

BUSY = [1000 - 20 * ((offset + 10) % 30 + 1) for offset in range(-130, 0)]
"""The evening levels that go with `tickets()`."""
NEIGHBOURS = {
    "sites": [site(name) for name in "ABCT"],
    "visits": [row for name in "ABC" for row in tickets(name=name)],
}


def test_a_bad_echo_is_neither_usage_nor_a_delivery():
    result = plan(readings=readings([800, 790, 200, 780, 770]))
    assert 5 < visit(result).daily_usage < 12
    assert visit(result).level == pytest.approx(770, abs=5)
    assert result["data_issues"]["rule"].tolist() == ["false_reading"]


def test_usage_is_spread_over_silent_days():
    result = plan(readings=readings([1000, *[None] * 9, 950]))
    assert visit(result).daily_usage == pytest.approx(5, rel=0.02)


def test_a_top_up_with_no_ticket_is_a_delivery():
    levels = [1500 - 20 * n + 500 * (n >= 15) for n in range(30)]
    found = visit(plan(sites=[site(capacity=2500)], readings=readings(levels)))
    assert found.daily_usage == pytest.approx(20, rel=0.03)
    assert found.level == pytest.approx(levels[-1], abs=5)


@pytest.mark.parametrize("count", [1, 2, 12])
@pytest.mark.parametrize(
    ("last_weeks", "kind"), [([None] * 28, "sensor_silent"), ([BUSY[-29]] * 28, "sensor_stuck")]
)
def test_a_failed_sensor_raises_an_alert_and_the_visits_take_over(last_weeks, kind, count):
    result = plan(visits=tickets(count=count), readings=readings(BUSY[:-28] + last_weeks))
    assert kind in alerts(result)
    assert visit(result).basis == "visits"
    assert visit(result).level == pytest.approx(800, abs=10)


def test_a_failed_sensor_still_gives_the_rate_of_a_site_with_no_tickets():
    result = plan(readings=readings(BUSY[:-5], last=-6))
    assert "sensor_silent" in alerts(result)
    assert visit(result).level == pytest.approx(800, abs=10)
    assert "last believed on" in visit(result).reason


def test_one_fresh_reading_is_the_level():
    found = visit(plan(visits=tickets(), readings=readings([300])))
    assert found.level == pytest.approx(300, abs=2)
    assert found.limit_on == pytest.approx(15, abs=1)


def test_one_reading_and_nothing_else_goes_by_the_fleets_rate():
    found = visit(plan(**NEIGHBOURS, readings=readings([300])))
    assert (found.basis, round(found.level)) == ("fleet", 300)
    assert found.limit_on == pytest.approx(15, abs=1)


def test_a_leaking_tank_is_planned_at_its_new_rate():
    result = plan(visits=tickets(), readings=readings([*BUSY[:-4], 780, 680, 580, 480]))
    assert "likely_leak" in alerts(result)
    assert visit(result).daily_usage == pytest.approx(100, rel=0.1)
    assert visit(result).visit_on <= 4


def test_a_site_with_one_visit_goes_by_the_fleet():
    visits = [*NEIGHBOURS["visits"], ticket(-10, 123)]
    found = visit(plan(sites=NEIGHBOURS["sites"], visits=visits))
    assert found.basis == "fleet"
    assert found.daily_usage == pytest.approx(20)
    assert 1 < found.visit_on < found.limit_on <= 41


@pytest.mark.parametrize("tables", [NEIGHBOURS, {}], ids=["in a fleet", "alone"])
def test_a_site_that_was_never_seen_is_visited_as_soon_as_can_be(tables):
    found = visit(plan(**tables))
    assert (found.basis, found.visit_on) == ("fleet", 1)
    assert "level is unknown" in found.reason


def test_what_a_first_visit_moved_says_nothing_of_the_rate():
    small, large = (visit(plan(visits=[ticket(-40, q), ticket(-10, 600)])) for q in (5, 990))
    assert (small.basis, small.due_on) == ("visits", large.due_on)
    assert small.daily_usage == pytest.approx(20)


@pytest.mark.parametrize("quantity", [0, 1])
def test_an_idle_site_waits_a_year_at_most(quantity):
    found = visit(plan(visits=tickets(every=90, quantity=quantity)))
    assert (found.basis, found.due_on) == ("visits", 355)


@pytest.mark.parametrize(("rule", "rate"), [("sum", 30), ("largest", 20)])
def test_copies_of_a_ticket_count_once_and_others_follow_the_setting(rule, rate):
    visits = tickets() + tickets() + tickets(quantity=300)
    found = visit(plan({"same_day_tickets": rule}, visits=visits))
    assert found.daily_usage == pytest.approx(rate)


def test_absurd_visits_are_set_aside_and_the_site_is_planned_without_them():
    absurd = [{**ticket(0, 600), "date": day(0).replace(1900, 1, 1)}, ticket(-5, 10_000)]
    result = plan(visits=tickets() + absurd)
    assert result["data_issues"]["table_name"].tolist() == ["visits", "visits"]
    assert visit(result).reason == visit(plan(visits=tickets())).reason


@pytest.mark.parametrize("last", [-10, -11, -12, -13])
def test_a_day_with_no_deliveries_moves_the_visit_earlier(last):
    found = visit(plan(sites=[site(visit_days="Wed")], visits=tickets(last=last)))
    assert day(found.visit_on).weekday() == 2
    assert 0 <= found.due_on - found.visit_on < 7


def test_it_moves_later_only_when_earlier_is_past():
    found = visit(plan(sites=[site(visit_days="Fri")], visits=tickets(last=-47)))
    assert found.due_on < found.visit_on == 4


def test_a_reason_gives_rounded_figures():
    quantities = np.random.default_rng(0).uniform(15_000, 25_000, 12)
    visits = [ticket(-10 - 30 * back, q) for back, q in enumerate(quantities)]
    reason = visit(plan(sites=[site(capacity=45_000, unit="L")], visits=visits)).reason
    assert re.search(r"about \d\d,\d00 L left, enough for \d\d days at \d\d\d a day", reason)

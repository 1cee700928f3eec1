"""Tickets as drivers write them, and sites as dealers hold them, through `planning.plan`."""

import numpy as np
import pytest
from pytest import approx

from planning.errors import InputError
from tests.tanks.sites import alerts, day, plan, site, ticket, tickets, visit

DUE = tickets(last=-33)
"""The tank holds 340 this morning, and is dry on day 17."""


def rules(result):
    return set(result["data_issues"]["rule"])


@pytest.mark.parametrize(
    "stops",
    [
        [ticket(-1, 0)],
        [ticket(-3, 0), ticket(-1, 0)],
        [ticket(-1, None, status="failed")],
        [ticket(-1, 600, status="failed")],
    ],
)
def test_a_locked_gate_is_no_fill(stops):
    result = plan(visits=DUE + stops)
    assert (visit(result).level, visit(result).daily_usage) == approx((340, 20), abs=1)
    assert alerts(result) == {"visit_failed"}
    assert "nothing moved on Sun 1 Mar" in visit(result).reason


def test_a_failed_visit_is_forgotten_once_the_truck_got_in():
    result = plan(visits=[*DUE, ticket(-4, 0), ticket(-1, 640)])
    assert (visit(result).level, visit(result).daily_usage) == approx((980, 20), abs=1)
    assert not alerts(result)


def test_a_visit_marked_empty_is_believed():
    assert visit(plan(visits=[*DUE, ticket(-1, 0, status="empty")])).level > 950


@pytest.mark.parametrize(("direction", "level"), [("delivery", 440), ("collection", 560)])
@pytest.mark.parametrize(("status", "kinds"), [("partial", set()), (None, {"ticket_too_small"})])
def test_a_partial_load_adds_only_itself(direction, level, status, kinds):
    result = plan(sites=[site(direction=direction)], visits=[*DUE, ticket(-1, 100, status=status)])
    assert (visit(result).level, visit(result).daily_usage) == approx((level, 20), abs=1)
    assert alerts(result) == kinds


@pytest.mark.parametrize("status", ["partial", None])
def test_a_past_partial_load_leaves_the_rate_as_it_is(status):
    visits = [*tickets(last=-45), ticket(-20, 100, status=status), ticket(-10, 600)]
    assert visit(plan(visits=visits)).daily_usage == approx(20, abs=0.1)


def test_a_partial_load_into_a_dry_tank_is_all_that_it_holds():
    visits = [*tickets(last=-70), ticket(-2, 300, status="partial")]
    assert visit(plan(visits=visits)).level == approx(260, abs=1)


def test_a_site_that_only_takes_partial_loads_has_their_rate():
    found = visit(plan(visits=[row | {"status": "partial"} for row in tickets()]))
    assert (found.level, found.daily_usage) == approx((400, 20), abs=1)


@pytest.mark.parametrize("days", [(-3, -2), (-9, -2), (-4, -3, -2)])
def test_tiny_drops_in_quick_succession_are_all_partial(days):
    result = plan(visits=DUE + [ticket(on, 40) for on in days])
    assert visit(result).level == approx(340 + 40 * len(days), abs=1)
    assert alerts(result) == {"ticket_too_small"}


def test_a_last_ticket_that_may_be_dated_late_is_named():
    sizes = np.random.default_rng(0).normal(600, 60, 12)
    visits = [ticket(-50 - 30 * back, size) for back, size in enumerate(sizes)]
    assert rules(plan(visits=[*visits, ticket(-5, 600)])) & {"small_for_its_date", "too_small"}
    assert not rules(plan(visits=[*visits, ticket(-20, 600)]))


def test_two_small_tickets_in_a_row_are_a_new_habit():
    result = plan(visits=tickets(last=-70) + tickets(quantity=200, count=2))
    assert visit(result).level > 800
    assert not alerts(result)


def test_a_ticket_with_no_quantity_is_a_fill_that_teaches_nothing():
    result = plan(visits=[*tickets(last=-45), ticket(-5, None)])
    assert (visit(result).level, visit(result).daily_usage) == approx((900, 20), abs=1)
    assert rules(result) == {"no_quantity"}


def test_a_table_with_no_quantities_at_all_is_refused():
    with pytest.raises(InputError, match="quantity"):
        plan(visits=[{"site_id": "T", "date": day(-3)}])


@pytest.mark.parametrize(
    ("first", "second", "rate"),
    [
        (("09:00", None), ("14:00", None), 20),
        (("09:00", None), ("09:01", None), 10),
        (("00:00", "a"), ("00:00", "b"), 20),
        (("09:00", "a"), ("14:00", "a"), 10),
    ],
)
def test_equal_tickets_are_two_by_their_numbers_or_else_their_times(first, second, rate):
    visits = [
        row | {"date": f"{row['date']} {time}", "ticket_id": number and f"{number}{row['date']}"}
        for row in tickets(quantity=300)
        for time, number in (first, second)
    ]
    assert visit(plan(visits=visits)).daily_usage == approx(rate)


@pytest.mark.parametrize(
    ("later", "level"), [({"quantity": 600}, 940), ({"status": "cancelled"}, 340)]
)
def test_a_later_version_of_a_ticket_replaces_it(later, level):
    first = ticket(-3, 900, ticket_id="7", recorded_at=day(-3))
    result = plan(visits=[*DUE, first, first | later | {"recorded_at": day(-1)}])
    assert (visit(result).level, visit(result).daily_usage) == approx((level, 20), abs=1)


@pytest.mark.parametrize(
    ("on", "entered", "expected", "kinds"),
    [(3, -1, 3, set()), (19, -1, 19, {"booking_late"}), (60, -1, 16, {"booking_late"})],
)
def test_a_booking_stands_unless_it_is_far_too_late(on, entered, expected, kinds):
    result = plan(visits=[*DUE, ticket(on, 800, status="booked", recorded_at=day(entered))])
    assert visit(result).visit_on == approx(expected, abs=on > 50)
    assert visit(result).level == approx(340, abs=1)
    assert alerts(result) == kinds


def test_a_booking_entered_later_is_unseen_and_a_past_one_is_no_fill():
    later = plan(visits=[*DUE, ticket(3, 800, status="booked", recorded_at=day(1))])
    missed = plan(visits=[*DUE, ticket(-3, 800, status="booked")])
    assert visit(later).reason == visit(missed).reason == visit(plan(visits=DUE)).reason
    assert alerts(missed) == {"booking_missed"}


@pytest.mark.parametrize("fill_to", [800, 80, 0.8])
def test_a_tank_that_is_filled_to_four_fifths(fill_to):
    found = visit(plan(sites=[site(fill_to=fill_to, reserve=100)], visits=tickets()))
    assert (found.level, found.limit_on) == approx((600, 25), abs=1)
    assert found.quantity == approx(200 + 20 * found.visit_on, abs=1)


@pytest.mark.parametrize("mode", ["will_call", "Will-Call", "hold", "on hold"])
def test_a_site_that_orders_for_itself_or_is_on_hold_has_a_limit_and_no_visit(mode):
    found = visit(plan(sites=[site(mode=mode)], visits=DUE))
    assert np.isnan([found.visit_on, found.quantity]).all()
    assert found.limit_on == approx(17, abs=1)
    assert found.reason.startswith("No visit")


def test_a_customer_who_has_called_gets_the_booked_visit():
    visits = [*DUE, ticket(2, 500, status="booked")]
    found = visit(plan(sites=[site(mode="will_call")], visits=visits))
    assert (found.visit_on, found.quantity) == (2, 500)


def test_a_lost_customer_goes_last_and_a_slow_or_late_one_does_not():
    visits = [
        *tickets(last=-400, name="lost"),
        *tickets(every=300, last=-400, name="slow"),
        *tickets(last=-70),
    ]
    result = plan(sites=[site("lost"), site("slow"), site()], visits=visits)
    assert [visit(result, name).priority for name in ("T", "slow", "lost")] == [1, 2, 3]
    assert alerts(result, "lost") == {"site_dormant"}


@pytest.mark.parametrize(("least", "earliest"), [(None, 15), (700, 25), (100, 1)])
def test_the_earliest_day_is_when_the_drop_is_worth_a_stop(least, earliest):
    result = plan(sites=[site(min_drop=least)], visits=tickets())
    assert visit(result).earliest_on == day(earliest)
    assert not alerts(result)


def test_a_minimum_drop_does_not_let_the_tank_run_out():
    result = plan(sites=[site(min_drop=950, reserve=200)], visits=tickets())
    assert visit(result).visit_on < 30
    assert visit(result).earliest_on == day(visit(result).visit_on)
    assert alerts(result) == {"below_min_drop"}

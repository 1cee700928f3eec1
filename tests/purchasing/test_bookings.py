from itertools import chain

import pytest
from pytest import approx

from tests.purchasing.company import alerts, day, offer, order, receipt, sales, stock
from tests.purchasing.known_ahead import booking, daily, line, planned, weeks

WALK_IN = ("LARGE", "FAR", "SMALL", "CLOSED", "COPIED", "TWO-LINES", "OVERDUE", "SLOW-SUPPLY")
HABITS = {"BUSY": 0, "QUIET": 0, "STOPPED": -70}
"""Half of their demand was booked three weeks ahead, up to this day."""


@pytest.fixture(scope="module")
def result():
    lines = [
        booking(item, 35, due, due - 21, closed_on=day(due))
        for item, until in HABITS.items()
        for due in range(-364, until, 7)
    ]
    lines += [booking("BUSY", 60, 7), booking("LARGE", 500, 9), booking("FAR", 500, 90)]
    lines += [booking("SMALL", 20, 3), booking("SMALL", 25, 9), booking("OVERDUE", 500, -2)]
    lines += [booking("CLOSED", 500, 9, closed_on=day(-1)), *[booking("COPIED", 500, 9)] * 2]
    lines += [booking("TWO-LINES", 500, 9, line_id=name) for name in "12"]
    lines += [booking("TO-ORDER", 40, 9), booking("TO-ORDER", 30, 60)]
    lines += [booking("SLOW-SUPPLY", 500, 17)]
    placed = {f"PO{n}": (-30 * n, (4, 13)[n % 2]) for n in range(1, 13)}
    steady = (sales(70, item, 52) for item in (*HABITS, "TO-ORDER"))
    ids = *WALK_IN, *HABITS, "TO-ORDER"
    return planned(
        list(chain(*map(daily, WALK_IN), *steady)),
        items=[{"item_id": i, "stocked": i != "TO-ORDER"} for i in ids],
        sales_orders=lines,
        item_suppliers=[offer(i, "S" if i == "SLOW-SUPPLY" else "PUNCTUAL") for i in ids],
        purchase_orders=[order(9, on, on + 7, n, "SLOW-SUPPLY") for n, (on, _) in placed.items()],
        receipts=[receipt(9, on + days, n, "SLOW-SUPPLY") for n, (on, days) in placed.items()],
    )


@pytest.mark.parametrize(
    ("item", "expected"),
    [
        ("LARGE", [70, 570, 70]),
        ("COPIED", [70, 570, 70]),
        ("TWO-LINES", [70, 1070, 70]),
        ("SMALL", [70, 70, 70]),
        ("CLOSED", [70, 70, 70]),
        ("BUSY", [35, 95, 35, 70]),
        ("QUIET", [35, 35, 35, 70]),
        ("STOPPED", [70, 70, 70, 70]),
        ("TO-ORDER", [0, 40, 0]),
    ],
)
def test_the_forecast_is_what_is_booked_and_what_usually_comes_later(result, item, expected):
    assert weeks(result, item)[: len(expected)] == approx(expected, abs=8)


def test_a_large_booking_is_bought_for_by_its_date(result):
    assert 640 < line(result, "LARGE").quantity < 690
    assert "500 booked" in line(result, "LARGE").reason
    assert line(result, "FAR").quantity < 190
    assert weeks(result, "FAR", "booked")[12] == 500
    assert line(result, "TO-ORDER").quantity == 40


def test_it_is_bought_for_sooner_where_the_next_order_might_be_late(result):
    assert stock(result, "SLOW-SUPPLY").cover_days < 17
    assert line(result, "SLOW-SUPPLY").quantity > 640


def test_a_forecast_cut_for_want_of_bookings_says_so(result):
    assert "less as little is booked" in line(result, "QUIET").reason


def test_an_overdue_line_that_stock_does_not_owe_is_named(result):
    assert list(alerts(result, "overdue_booking")) == ["OVERDUE"]

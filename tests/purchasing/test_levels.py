"""Overrides, ended items, tank deliveries and reasons."""

import pytest

from planning.text.phrases import counted
from tests.purchasing.company import (
    alerts,
    count,
    day,
    levels,
    lines,
    offer,
    order,
    plan,
    sales,
    stock,
)


def test_an_override_holds_to_its_last_day_with_the_computed_level_beside_it():
    override = levels(500, starts_on=day(1), ends_on=day(2), author="Ana", note="fair")
    before, first, last, after = (plan(day(n), overrides=[override]) for n in range(4))
    assert stock(first).reorder_point == stock(last).reorder_point == 500
    assert stock(first).computed_reorder_point == stock(plan(day(1))).reorder_point < 100
    assert "set by Ana until 2026-03-04 (fair)" in lines(first, "reason")[0][0]
    for result in (before, after):
        assert stock(result).reorder_point == stock(result).computed_reorder_point


def test_the_override_for_a_location_beats_a_later_one_for_all():
    overrides = [levels(5, location_id="main"), levels(9, starts_on=day(-1)), levels(7)]
    result = plan(overrides=overrides, stock=[count(0), count(0, location_id="west")])
    assert sorted(lines(result, "location_id", "quantity")) == [("main", 5), ("west", 9)]


@pytest.mark.parametrize(
    ("given", "expected"), [({"reorder_point": 90}, (90, 90)), ({"order_up_to": 2}, (2, 2))]
)
def test_one_level_takes_the_other_with_it(given, expected):
    item = stock(plan(overrides=[{"item_id": "A", **given}]))
    assert (item.reorder_point, item.order_up_to) == expected


def test_a_factor_and_a_service_level_reach_the_policy():
    result = plan(
        items=[{"item_id": "A", "service_level": 0.8}],
        overrides=[{"item_id": "A", "demand_factor": 2, "service_level": 0.99}],
    )
    assert stock(result).service_level == 0.99
    assert stock(result).expected_demand == pytest.approx(2 * stock(plan()).expected_demand)


def test_a_hold_stops_all_buying():
    result = plan(overrides=[levels(50, hold=True)], purchase_orders=[order(9, due=180)])
    assert (lines(result), stock(result).buying) == ([], "held")


@pytest.mark.parametrize(("ends", "bought"), [(0, False), (1, True)])
def test_a_discontinued_item_is_not_bought(ends, bought):
    result = plan(
        items=[{"item_id": "A", "discontinued_on": day(ends)}], purchase_orders=[order(1)]
    )
    assert bool(lines(result)) == bought
    assert bool(alerts(result, "discontinued_on_order")) != bought


def test_the_successor_is_bought_in_place_of_the_replaced_item():
    result = plan(
        items=[{"item_id": "A", "replaced_by": "B", "replacement_factor": 2}, {"item_id": "B"}],
        item_suppliers=[offer(), offer("B")],
        stock=[count(3), count(0, "B")],
    )
    assert "3 still on hand" in alerts(result, "replaced_in_stock")["A"]
    assert lines(result, "item_id") == [("B",)]
    assert stock(result, "B").expected_demand == pytest.approx(28, rel=0.2)


TANK = {
    "sites": [{"site_id": "T", "direction": "delivery", "capacity": 1000, "item_id": "A"}],
    "visits": [{"site_id": "T", "date": day(-7 * n), "quantity": 700} for n in range(1, 31)],
}


def test_deliveries_that_were_sales_are_not_counted_twice():
    without, with_tank = (stock(plan(demand=sales(700), **tank)) for tank in ({}, TANK))
    assert without.expected_demand <= with_tank.expected_demand < 1.4 * without.expected_demand


def test_deliveries_are_demand_where_no_sales_show_them():
    item = stock(plan(demand=sales(1, "B"), **TANK))
    assert item.reorder_point >= item.tank_demand >= 700


def test_the_reason_has_the_numbers_that_decide():
    boxes = offer(purchase_unit="box", units_per_purchase_unit=12)
    result = plan(
        stock=[count(3, backordered=1)], purchase_orders=[order(4, due=1)], item_suppliers=[boxes]
    )
    assert lines(result, "reason")[0][0].startswith(
        "Buy 12 (1 box): you have 3 in stock and 4 on order, less 1 owed, "
        f"but need {stock(result).reorder_point:.0f} for 14 days at 95%"
    )


@pytest.mark.parametrize("units", ["1 box", "2 kg", "2 each", "2 BX10", "2 drums", "2 carboys"])
def test_plurals(units):
    quantity, plural = units.split()
    assert counted(int(quantity), plural.removesuffix("s")) == units

"""Stock, open orders and what is late."""

import pytest

from tests.purchasing.company import (
    alerts,
    count,
    day,
    levels,
    lines,
    offer,
    order,
    plan,
    receipt,
    sales,
    stock,
)


def test_a_draft_counts_and_a_second_run_gives_the_same_line():
    tables = {"overrides": [levels(5)], "purchase_orders": [order(1, status="draft")]}
    assert lines(plan(**tables)) == lines(plan(**tables)) == [("order", 4)]


def test_a_position_at_the_reorder_point_orders_nothing():
    assert lines(plan(overrides=[levels(120)], stock=[count(120)])) == []


def test_each_location_has_its_own_line():
    result = plan(
        overrides=[levels(5)],
        demand=sales(7, location_id="east"),
        stock=[count(0, location_id="east"), count(0, location_id="west")],
    )
    assert sorted(lines(result, "location_id", "quantity")) == [("east", 5), ("west", 5)]


def test_what_is_still_on_order():
    cases = {  # Received of 10, status, closed on, and still on order.
        "closed short": (8, "closed", day(-2), 0),
        "over-delivered": (12, "open", None, 0),
        "part delivered": (8, "open", None, 2),
        "closed today": (8, "closed", day(0), 2),
        "cancelled": (8, "cancelled", day(-2), 0),
    }
    result = plan(
        item_suppliers=[offer(item) for item in cases],
        purchase_orders=[
            order(10, -9, -2, item=item, status=status, closed_on=closed_on)
            for item, (_, status, closed_on, _) in cases.items()
        ],
        receipts=[receipt(case[0], -2, item=item) for item, case in cases.items()],
    )
    assert [stock(result, item).on_order for item in cases] == [case[3] for case in cases.values()]


def test_the_latest_count_moves_with_what_happened_after_its_day():
    moves = [(-6, 100), (-5, 50), (-4, 6), (-3, -2), (0, 1000)]
    result = plan(
        stock=[count(999, on=-30), count(40, on=-5, backordered=3)],
        demand=[{"item_id": "A", "date": day(on), "quantity": size} for on, size in moves],
        purchase_orders=[order(30, placed=-9)],
        receipts=[receipt(5, -5), receipt(10, -2), receipt(1, -1, name="unknown")],
    )
    item = stock(result)
    assert (item.on_hand, item.on_order, item.position) == (40 - 6 + 2 + 10 + 1, 15, 47 - 3 + 15)


@pytest.mark.parametrize(("shortage", "position"), [("backorder", -4), ("lost", 0)])
def test_demand_beyond_the_count(shortage, position):
    result = plan(stock=[count(3, on=-8)], settings={"shortage": shortage})
    assert (stock(result).on_hand, stock(result).position) == (0, position)
    assert "leaves -4" in alerts(result, "negative_stock")["A"]


def test_an_item_never_counted_is_planned_from_nothing():
    result = plan(stock=[count(9, item="B")], overrides=[levels(5)])
    assert lines(result) == [("order", 5)]
    assert list(alerts(result, "no_stock_count")) == ["A"]


def test_a_distant_order_is_expedited_and_not_bought_again():
    result = plan(overrides=[levels(50)], purchase_orders=[order(100, due=180, name="PO-77")])
    assert lines(result, "action", "order_id", "need") == [("expedite", "PO-77", 50)]
    assert "PO-77" in lines(result, "reason")[0][0]


def test_only_the_orders_that_are_needed_are_expedited_and_the_rest_is_bought():
    orders = [order(30, due=due, name=f"PO{due}") for due in (200, 100, 150)]
    few = plan(overrides=[levels(50)], purchase_orders=orders)
    assert sorted(lines(few, "order_id", "need")) == [("PO100", 30), ("PO150", 20)]
    all_and_more = plan(overrides=[levels(100)], purchase_orders=orders)
    assert sorted(lines(all_and_more)) == [("expedite", 30)] * 3 + [("order", 10)]


@pytest.mark.parametrize("due", [-2, 0, 14])
def test_an_order_due_about_now_or_within_the_cover_is_plain_supply(due):
    orders = [order(20, min(due - 7, -1), due)]
    result = plan(overrides=[levels(50)], stock=[count(15)], purchase_orders=orders)
    assert lines(result) == [("order", 15)]
    assert stock(result).lead_time_days == 7


def test_an_overdue_order_is_chased_only_if_it_is_needed():
    tables = {"overrides": [levels(50)], "purchase_orders": [order(60, placed=-27, due=-20)]}
    assert lines(plan(**tables)) == [("expedite", 60)]
    assert lines(plan(**tables, stock=[count(50)])) == []


@pytest.mark.parametrize("due", [-400, None])
def test_an_order_long_overdue_is_no_supply_and_no_lead_time(due):
    result = plan(overrides=[levels(50)], purchase_orders=[order(100, -407, due, name="PO-9")])
    assert lines(result) == [("order", 50)]
    assert "PO-9 for 100 is 400 days overdue" in alerts(result, "overdue_order")["A"]
    assert stock(result).lead_time_days == 7
    assert result["open_orders"]["status"].tolist() == ["abandoned"]


def test_a_late_order_is_chased_from_its_own_supplier():
    result = plan(
        overrides=[levels(50)],
        item_suppliers=[offer(preferred=True, unit_price=2), offer(supplier="T")],
        purchase_orders=[order(100, due=180, supplier_id="T")],
    )
    assert lines(result, "action", "supplier_id") == [("expedite", "T")]


def test_received_as_a_column_is_not_counted_beside_the_receipts():
    orders = [order(33, received=30), order(60, name="PO2", received=55)]
    assert stock(plan(purchase_orders=orders, receipts=[receipt(30, -1)])).on_order == 8


def test_an_order_for_one_customer_is_no_supply():
    result = plan(overrides=[levels(50)], purchase_orders=[order(1000, special=True)])
    assert lines(result) == [("order", 50)]
    assert result["open_orders"]["special"].tolist() == [True]

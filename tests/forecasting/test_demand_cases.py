"""Faults that users of planning systems report, each through `planning.plan`."""

import numpy as np
import pytest

from tests.purchasing.company import count, day, offer, order, plan, sales
from tests.series.panels import daily, weekly

OLD = sales(1, "old", 156)


def forecast(result, item="A"):
    rows = result["forecasts"]
    return rows.loc[rows["item_id"] == item, "quantity"].to_numpy()


def point(result, item="A"):
    return result["reorder_points"].set_index("item_id").loc[item]


def by_period(history, period):
    days = {"day": 1, "week": 7, "month": 30.44}[period]
    lines = weekly(np.ones(len(history)))
    return [
        line | {"date": day(round(days * (t + 0.3))), "quantity": quantity}
        for line, (t, quantity) in zip(lines, enumerate(history, -len(history)), strict=True)
        if quantity
    ]


@pytest.mark.parametrize(("history", "most"), [([], 0), ([4], 4), ([7, 7, 7, 6, 6], 7)])
def test_the_thinnest_histories_get_a_finite_forecast_and_a_real_name(history, most):
    result = plan(demand=weekly(history) + sales(1, "B", 1))
    assert forecast(result).size
    assert ((forecast(result) >= 0.5 * most) & (forecast(result) <= 1.1 * most)).all()
    assert point(result)["model"] not in ("auto", "", None)


@pytest.mark.parametrize("policy", ["auto", "dynamic"])
@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_one_demand_long_ago_is_not_the_rate(period, policy):
    settings = {"period": period, "policy": policy}
    assert forecast(plan(settings=settings, demand=by_period([6] + [0] * 29, period))).max() <= 0.21


@pytest.mark.parametrize("policy", ["auto", "dynamic"])
@pytest.mark.parametrize(("period", "year"), [("week", 52), ("month", 12)])
def test_nothing_is_bought_for_an_item_that_died_a_year_ago(period, year, policy):
    lines = by_period([5] * 10 + [0] * year, period)
    result = plan(settings={"period": period, "policy": policy}, demand=lines, stock=[count(4)])
    assert result["purchase_recommendations"].empty


def test_a_return_does_not_raise_the_forecast():
    returned, kept = (
        forecast(plan(demand=weekly([0, 0, 0, 6, 0, back, 0, 6]))) for back in (-1, 0)
    )
    assert ((returned >= 0) & (returned <= kept)).all()


def test_a_cancelled_line_and_its_cancellation_do_not_count():
    pair = [{"item_id": "A", "date": day(-3), "quantity": size} for size in (80_000, -80_000)]
    result = plan(demand=sales(7) + pair)
    assert forecast(result) == pytest.approx(forecast(plan()))
    assert result["alerts"].empty


def test_the_years_before_a_launch_are_not_zeros():
    assert forecast(plan(demand=OLD + sales(10, weeks=8))) == pytest.approx(10, rel=0.1)


@pytest.mark.parametrize(("period", "days"), [("day", 1), ("week", 7)])
def test_sales_lost_while_out_of_stock_do_not_lower_the_rate(period, days):
    settings = {"period": period, "shortage": "lost"}
    result = plan(settings=settings, demand=daily(50, -60, -31), stock=[count(0, on=-31)])
    assert forecast(result) == pytest.approx(50 * days, rel=0.1)


def test_a_freak_order_is_flagged_and_does_not_set_the_stock():
    history = list(np.resize([9, 10, 12, 8, 11], 60))
    usual, freak = (plan(demand=weekly([*history, size, 10])) for size in (10, 5000))
    assert point(freak)["order_up_to"] <= 1.2 * point(usual)["order_up_to"]
    assert list(freak["alerts"]["kind"]) == ["freak_demand"]


def test_a_new_item_borrows_from_its_category_and_a_dead_one_does_not():
    ids = ["A", "B", "C", "dead", "new"]
    result = plan(
        items=[{"item_id": item, "category": "bolts"} for item in ids],
        item_suppliers=[offer(item) for item in ids],
        demand=sales(10) + sales(20, "B") + sales(900, "C"),
        purchase_orders=[order(5, item="new")],
    )
    assert forecast(result, "new") == pytest.approx(20, rel=0.05)
    assert point(result, "new")["model"] == "category"
    assert point(result, "dead")["order_up_to"] == 0

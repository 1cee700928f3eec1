"""Risks, run-out dates and expediting. Each item sells 10 a day, and takes 14 days to come."""

import pandas as pd
import pytest

from tests.purchasing.company import alerts, count, day, offer, order, plan, receipt, sales, stock

CASES = {  # On hand, and open lines as (quantity, day placed, day due, other columns).
    "plain": (105, []),
    "plenty": (3005, []),
    "endless": (99_999, []),
    "in time": (105, [(200, -9, 4, {})]),
    "gap": (25, [(400, -3, 11, {})]),
    "five months": (55, [(1500, -3, 150, {})]),
    "call-off": (55, [(100, -3, due, {}) for due in (3, 95, 185, 275)]),
    "weekly call-off": (105, [(70, -3, due, {}) for due in range(3, 200, 7)]),
    "overdue": (25, [(400, -24, -10, {})]),
    "long overdue": (25, [(400, -74, -60, {})]),
    "overtaken": (25, [(400, -74, -60, {}), (50, -40, -26, {"status": "closed", "order_id": "Q"})]),
    "old draft": (0, [(300, -80, -66, {"status": "draft"})]),
    "waiting draft": (35, [(300, -9, 5, {"status": "draft"})]),
    "short delivery": (100, [(200, -34, -20, {"received": 197})]),
    "new draft": (200, [(300, -2, 12, {"status": "draft"})]),
    "saturday": (300, [(100, -9, 5, {})]),
}


@pytest.fixture(scope="module")
def result():
    return plan(
        item_suppliers=[offer(item, item, 14) for item in CASES],
        demand=[line for item in CASES for line in sales(70, item)],
        stock=[count(on_hand, item) for item, (on_hand, _) in CASES.items()],
        purchase_orders=[
            order(quantity, placed, due, item=item, supplier_id=item) | columns
            for item, (_, lines) in CASES.items()
            for quantity, placed, due, columns in lines
        ],
    )


def of(result, table, item):
    return result[table][result[table]["item_id"] == item]


@pytest.mark.parametrize(
    ("item", "runs_out_in", "is_at_risk", "actions"),
    [
        ("plain", 10, True, ["order"]),
        ("plenty", 300, False, []),
        ("in time", 30, False, []),
        ("gap", 2, True, ["expedite"]),
        ("five months", 5, True, ["expedite"]),
        ("call-off", 15, True, ["expedite"]),
        ("weekly call-off", 213, False, []),
        ("overdue", 2, True, ["expedite"]),
        ("overtaken", 2, True, ["order"]),
        ("old draft", 0, True, ["order"]),
        ("waiting draft", 3, True, ["expedite"]),
        ("short delivery", 10, True, ["order"]),
        ("new draft", 50, False, []),
    ],
)
def test_each_line_counts_on_its_own_date(result, item, runs_out_in, is_at_risk, actions):
    levels, lines = stock(result, item), of(result, "purchase_recommendations", item)
    assert (levels.runs_out_on - day(0)).days == pytest.approx(runs_out_in, rel=0.15, abs=1)
    assert levels.stockout_risk == pytest.approx(float(is_at_risk), abs=0.15)
    assert lines["action"].tolist() == actions
    assert (lines["stockout_risk"] == levels.stockout_risk).all()


def test_stock_for_years_has_no_date(result):
    assert pd.isna(stock(result, "endless").runs_out_on)


def test_only_the_needed_lines_of_a_schedule_are_chased(result):
    assert of(result, "open_orders", "call-off")["needed_on"].notna().tolist() == [0, 1, 0, 0]


def test_arrivals_fall_on_working_days_and_a_draft_has_its_lead_time_before_it(result):
    expected = result["open_orders"].set_index("item_id")["expected_on"]
    assert (expected["saturday"], expected["new draft"]) == (day(7), day(14))
    assert all(each.weekday() < 5 for each in result["purchase_recommendations"]["expected_on"])


def test_doubtful_orders_are_named_on_the_line(result):
    review = result["purchase_recommendations"].set_index("item_id")["review"].dropna()
    assert set(review.index) == {"long overdue", "overtaken", "old draft"}
    assert "Draft PO1 for 300 is not counted" in review["old draft"]
    assert list(alerts(result, "unsent_draft")) == ["old draft"]


def test_an_old_count():
    closed = {"status": "closed", "placed": -30, "due": -20}
    result = plan(
        item_suppliers=[offer(item) for item in ("lost", "receipts", "closed", "column")],
        demand=[row for item in ("lost", "receipts", "closed", "column") for row in sales(7, item)],
        stock=[count(10, item, on=-50) for item in ("lost", "receipts", "closed", "column")],
        purchase_orders=[
            order(60, item="receipts", **closed),
            order(60, item="closed", **closed),
            order(90, item="column", received=60, **closed),
        ],
        receipts=[receipt(60, -20, item="receipts")],
    )
    position = result["reorder_points"].set_index("item_id")["position"].to_dict()
    assert position == {"lost": 0, "receipts": 21, "closed": 21, "column": 21}
    assert "count it first" in of(result, "purchase_recommendations", "lost")["review"].item()


def test_an_item_that_is_not_stocked_is_bought_for_its_customers_alone():
    items = ("idle", "sold", "later", "bought")
    sold = {"order_id": "SO", "ordered_on": day(-2), "due_on": day(10), "quantity": 30}
    result = plan(
        items=[{"item_id": item, "stocked": False} for item in items],
        item_suppliers=[offer(item) for item in items],
        demand=[line for item in items for line in sales(7, item)],
        stock=[count(4, item) for item in items],
        sales_orders=[
            sold | {"item_id": "sold"},
            sold | {"item_id": "later", "due_on": day(100)},
            sold | {"item_id": "bought"},
        ],
        purchase_orders=[order(26, item="bought", special=True)],
    )
    (line,) = result["purchase_recommendations"].itertuples()
    assert (line.item_id, line.quantity, line.stockout_risk) == ("sold", 26, 1)
    assert pd.isna(line.review)
    dates = result["reorder_points"].set_index("item_id")["runs_out_on"].dropna().to_dict()
    assert dates == {"sold": day(10), "later": day(100)}

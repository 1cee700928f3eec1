import pandas as pd
import pytest

import planning
from planning.sources.known import known_rows
from planning.sources.typed import typed
from planning.tables import INPUTS
from tests.small_company import AS_OF, small_company, with_rows

TODAY, YESTERDAY = "2026-03-02", "2026-03-01"


def point(tables, **input):
    return planning.plan(tables, AS_OF, {"input": input})["reorder_points"].iloc[0]


def with_stock(**columns):
    return small_company() | {"stock": pd.DataFrame({"item_id": ["007", "B"], **columns})}


@pytest.mark.parametrize("dates", [{}, {"date": TODAY}, {"date": [TODAY, "2026-02-10"]}])
def test_a_stock_list_of_this_morning_is_used_and_said_to_be(dates, caplog):
    assert point(with_stock(on_hand=77, **dates))["on_hand"] == 77
    assert "is taken as it st" in caplog.text


def test_in_a_history_todays_count_is_not_known_yet(caplog):
    tables = with_stock(item_id="007", date=[YESTERDAY, TODAY], on_hand=[50, 20])
    assert point(tables)["on_hand"] == 50
    assert "stock has 1 row dated 2026-03-02" in caplog.text
    assert point(tables, include_today=True)["on_hand"] == 20


def test_an_undated_list_that_repeats_its_items_is_refused():
    with pytest.raises(planning.InputError, match=r"lists 007 .* \[input.columns.stock\]"):
        point(with_stock(item_id=["007", "007"], on_hand=[50, 20]))


def test_a_run_in_the_daytime_sees_the_days_business(caplog):
    tables = with_stock(date=YESTERDAY, on_hand=50)
    tables = with_rows(tables, "demand", {"item_id": "007", "date": TODAY, "quantity": 8})
    tables = with_rows(tables, "visits", {"site_id": "T", "date": TODAY, "quantity": 150})
    order = {"order_id": "P", "item_id": "007", "ordered_on": TODAY, "quantity": 30}
    tables = with_rows(tables, "purchase_orders", order)
    morning, daytime = (
        planning.plan(tables, AS_OF, {"input": {"include_today": seen}}) for seen in (False, True)
    )
    assert caplog.text.count("input.include_today") == 1
    assert morning["reorder_points"].loc[0, ["on_hand", "on_order"]].tolist() == [50, 0]
    assert daytime["reorder_points"].loc[0, ["on_hand", "on_order"]].tolist() == [42, 30]
    visits = [plan["visit_recommendations"]["visit_on"][0] for plan in (morning, daytime)]
    assert visits[0] < visits[1]


def test_what_later_befell_a_transfer_is_not_known():
    ends = {"transfer_id": "T", "item_id": "A", "from_location_id": "H", "to_location_id": "S"}
    dates = {"requested_on": "2026-02-27", "shipped_on": YESTERDAY, "received_on": TODAY}
    table = INPUTS["transfers"]
    rows = typed(table, pd.DataFrame([ends | dates | {"quantity": 5}]), "UTC")
    known = known_rows(table, rows, AS_OF, "UTC")
    assert known.loc[0, ["shipped_on", "received_on"]].isna().tolist() == [False, True]

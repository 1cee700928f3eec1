import pytest

from planning.warehouse import Warehouse
from tests.purchasing.company import day, levels, order, receipt
from tests.reports.published import FORMULA, company, publish


def rows(warehouse, view, *columns):
    with warehouse.read() as plan:
        return list(plan.view(view)[list(columns)].itertuples(index=False, name=None))


def test_the_views_answer_their_questions(warehouse_url):
    warehouse, tables = Warehouse(warehouse_url), company()
    publish(warehouse, tables)
    orders = rows(warehouse, "orders_by_supplier", "supplier_id", "item_id", "action", "quantity")
    assert orders == [
        ("R", "BOLT", "order", 100),
        ("S", "LATE", "expedite", 40),
        ("S", "007", "order", 48),
    ]
    assert rows(warehouse, "orders_by_supplier", "supplier_name", "description")[2] == (
        "@Acme",
        FORMULA,
    )
    assert sorted(rows(warehouse, "stock_at_risk", "item_id")) == [("007",), ("BOLT",), ("LATE",)]
    assert rows(warehouse, "excess_stock", "item_id", "kind", "excess_value") == [
        ("HEAP", "excess", pytest.approx(2 * (900 - 14 - 182), rel=0.05)),
        ("DEAD", "dead", 60),
    ]
    assert rows(warehouse, "visits_this_week", "site_id", "unit") == [("T1", "L")]
    assert rows(warehouse, "plan_changes", "change") == []

    tables["overrides"] = [levels(5, item="007"), levels(110, item="BOLT"), levels(50, item="LATE")]
    tables["demand"].append({"item_id": "HEAP", "date": day(0), "quantity": 7})
    tables["visits"].append({"site_id": "T1", "date": day(0), "quantity": 500})
    tables["purchase_orders"] += [
        order(5, -50, -43, name, "BOLT", supplier_id="R") for name in "PQ"
    ]
    tables["receipts"] = [receipt(5, -20, name, "BOLT") for name in "PQ"]
    publish(warehouse, tables, day(1))
    changes = rows(
        warehouse, "plan_changes", "change", "subject_id", "previous_quantity", "quantity"
    )
    assert changes[:5] == [
        ("order_changed", "BOLT", 100, 110),
        ("order_dropped", "007", 48, 0),
        ("order_new", "LATE", 0, 10),
        ("reorder_point", "007", 50, 5),
        ("reorder_point", "LATE", 20, 50),
    ]
    assert ("visit_later", "T1") in [change[:2] for change in changes]
    late, punctual = rows(warehouse, "supplier_lead_times", "supplier_id", "items", "delay_days")
    assert late[:2] == ("R", 1) and late[2] > 5
    assert punctual == ("S", 3, 0)

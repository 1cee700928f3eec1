"""Which orders teach a lead time. Each case has a supplier of its own, which quotes 7 days."""

import pytest

from tests.purchasing.company import alerts, count, offer, order, plan, receipt, sales, stock


def taking(days, times=1, first=-40, promised=7):
    """Orders as (day placed, days promised, days taken), ten days apart. None has not come."""
    return [(first - 10 * n, promised, days) for n in range(times)]


ON_TIME = taking(7, 12)
CASES = {  # The orders of one item, and the lead time of the supplier's other item.
    "forgotten": (taking(None, first=-87), 7),
    "three forgotten": (taking(None, 3), 7),
    "forgotten beside a record": (taking(7, 12, -20) + taking(None, 6, -35), 7),
    "one very late": (ON_TIME + taking(200, first=-250), 7),
    "two very late": (ON_TIME + taking(200, 2, -250), 7),
    "only one, and late": (taking(30), 7),
    "ahead": (ON_TIME + taking(60, 4, -100, promised=60), 7),
    "always far ahead": (taking(150, 4, -200, promised=150), 7),
    "ahead and waiting": (taking(None, 6, -40, promised=120), 7),
    "entered on arrival": (taking(0, 12), 7),
    "late": (taking(21, 12), 20),
    "ahead and late": (taking(164, 12, -200, promised=150), 20),
    "promises longer": (taking(30, 12, promised=30), 28),
    "slowed down": (taking(35, 5) + taking(7, 9, -90), 28),
    "recovered": (taking(7, 8) + taking(35, 9, -120), 10),
    "ahead on one day": (taking(7, 8, -140) + [(-120, n, n) for n in (29, 35, 42)], 7),
    "stale after a record": (ON_TIME + taking(None, 1, -38) * 6, 7),
    "stalled": (taking(None, 6), 40),
}


def company(cases, quotes=None):
    tables = {name: [] for name in ("item_suppliers", "purchase_orders", "receipts", "demand")}
    for item, (supplier, orders) in cases.items():
        tables["item_suppliers"].append(offer(item, supplier, (quotes or {}).get(item, 7)))
        tables["demand"] += sales(7, item, weeks=10)
        for n, (placed, promised, took) in enumerate(orders):
            name = f"{item} {n}"
            line = order(10, placed, placed + promised, name, item, supplier_id=supplier)
            tables["purchase_orders"].append(line)
            tables["receipts"] += [] if took is None else [receipt(10, placed + took, name, item)]
    return tables | {"stock": [count(0, item) for item in cases]}


@pytest.fixture(scope="module")
def result():
    ordered = {name: (name, orders) for name, (orders, _) in CASES.items()}
    return plan(**company(ordered | {f"beside {name}": (name, []) for name in CASES}))


@pytest.mark.parametrize("case", CASES)
def test_what_one_items_orders_teach_about_another(result, case):
    days = CASES[case][1]
    assert stock(result, f"beside {case}").lead_time_days == pytest.approx(days, abs=(days - 7) / 3)


def test_orders_that_are_left_out_are_named(result):
    assert "one very late 12 took 200 days" in alerts(result, "odd_lead_time")["one very late"]
    assert "ahead on one day" not in alerts(result, "odd_lead_time")
    review = result["purchase_recommendations"].set_index("item_id")["review"]
    assert "Nothing has come" in review["beside stalled"]
    assert "correct the quote" in alerts(result, "lead_time_differs")["always far ahead"]


def test_the_lines_of_one_order_have_one_voice():
    items = [f"I{n}" for n in range(12)]
    result = plan(
        item_suppliers=[offer(item) for item in ("A", *items)],
        purchase_orders=[order(10, -90, -83, item=item) for item in items],
        receipts=[receipt(10, -5, item=item) for item in items[:6]],
    )
    assert stock(result).lead_time_days == 7


def test_a_wrong_quote_is_mended_and_named_and_sways_no_other():
    cases = dict.fromkeys(("short", "long", "right", "right too", "zero"), ("S", ON_TIME))
    cases |= {"Odoo": ("T", taking(30, 2, promised=0)), "new": ("T", []), "cut": ("U", [])}
    quotes = {"short": 1, "long": 70, "zero": 0, "Odoo": 0, "new": 0, "cut": 3650}
    result = plan(**company(cases, quotes))
    days = result["reorder_points"].set_index("item_id")["lead_time_days"].to_dict()
    assert days == dict.fromkeys(cases, 7) | {"Odoo": 30, "new": 30, "cut": 1095}
    assert set(alerts(result, "zero_lead_time")) == {"zero", "Odoo", "new"}
    assert {"short", "long"} <= set(alerts(result, "lead_time_differs"))
    assert "3,650 days" in alerts(result, "lead_time_cut")["cut"]

"""Each item costs 2, sells 7 a week unless it is dead, and has levels of 20 and 30."""

import pytest

from tests.purchasing.company import count, day, levels, offer, order, plan, sales

ON_HAND = {"FINE": 100, "HEAP": 1000, "DEAD": 50, "MILK": 100, "FULL": 300, "EARLY": 120, "DUE": 5}


@pytest.fixture(scope="module")
def surplus():
    selling = [name for name in ON_HAND if name != "DEAD"]
    result = plan(
        items=[
            {"item_id": name, "unit_cost": 2, "shelf_life_days": 30 if name == "MILK" else None}
            for name in ON_HAND
        ],
        item_suppliers=[offer(name) for name in ON_HAND],
        demand=[line for name in selling for line in sales(7, name, weeks=60)],
        stock=[count(units, name) for name, units in ON_HAND.items()],
        overrides=[levels(20, 30, name) for name in selling],
        purchase_orders=[
            order(40, due=14, name=f"PO-{name}", item=name) for name in ("FULL", "EARLY", "DUE")
        ],
    )
    return result["surplus"].set_index(["item_id", "kind"])


def test_only_what_is_not_needed_is_listed(surplus):
    assert set(surplus.index) == {
        ("HEAP", "excess"),
        ("DEAD", "dead"),
        ("MILK", "expiring"),
        ("FULL", "excess"),
        ("FULL", "cancel"),
        ("EARLY", "defer"),
    }


@pytest.mark.parametrize(
    ("item", "kind", "quantity"),
    [
        ("HEAP", "excess", 1000 - 30 - 182),
        ("DEAD", "dead", 50),
        ("MILK", "expiring", 100 - 30),
        ("FULL", "cancel", 40),
    ],
)
def test_quantities_and_values(surplus, item, kind, quantity):
    row = surplus.loc[item, kind]
    assert row["quantity"] == pytest.approx(quantity, abs=1)
    assert row["value"] == 2 * row["quantity"]


def test_stock_and_orders_that_wait_for_their_season_are_left_alone():
    summers = [line for line in sales(28, weeks=104) if line["date"].month in (6, 7, 8)]
    summers += [line | {"item_id": "B"} for line in summers]
    result = plan(
        demand=summers,
        item_suppliers=[offer(), offer("B")],
        stock=[count(340), count(120, "B")],
        purchase_orders=[order(200, due=90, item="B")],
    )
    assert result["surplus"].empty


def test_all_that_is_on_order_for_a_replaced_item_is_cancelled():
    result = plan(
        items=[{"item_id": "A", "replaced_by": "B", "discontinued_on": day(-30)}, {"item_id": "B"}],
        item_suppliers=[offer(), offer("B")],
        demand=sales(10, weeks=60)[5:] + sales(10, "B", weeks=5),
        stock=[count(200)],
        purchase_orders=[order(300)],
    )
    found = result["surplus"].set_index("kind")["quantity"]
    assert found["cancel"] == 300
    assert found["excess"] > 100


def test_an_early_order_is_put_off_until_a_lead_time_after_the_reorder_point_is_reached(surplus):
    row = surplus.loc["EARLY", "defer"]
    assert row["order_id"] == "PO-EARLY"
    assert day(105) <= row["needed_on"] <= day(108)

"""Lines that no buyer would send, and those that one would question."""

import pytest

from tests.purchasing.company import alerts, count, day, levels, offer, order, plan, sales, stock

SOLD = ("plain", "years", "century", "ended", "ending", "cent", "free", "slow boat", "price")
SOLD += ("override", "tenfold", "lone sale", "lot", "jump", "last pallet")


@pytest.fixture(scope="module")
def result():
    """Each item sells 70 a week, and is out of stock."""
    terms = {"years": {"min_order_qty": 9000}, "century": {"min_order_qty": 400_000}}
    terms |= {"ended": {"lead": 60}, "price": {"unit_price": 120}, "tenfold": {"lead": 70}}
    terms |= {"lot": {"supplier": "L", "order_multiple": 50}}
    about = {"ended": {"discontinued_on": day(10)}, "ending": {"discontinued_on": day(10)}}
    about["jump"] = {"service_level": 0.095}
    terms["last pallet"], about["last pallet"] = {"min_order_qty": 500}, about["ending"]
    bought = {"status": "closed", "quantity": 140, "received": 140}
    return plan(
        items=[{"item_id": item, "unit_cost": 10, **about.get(item, {})} for item in SOLD],
        suppliers=[{"supplier_id": "L", "order_cost": 50}],
        item_suppliers=[
            *(offer(item, **{"unit_price": 10} | terms.get(item, {})) for item in SOLD),
            offer("cent", "Far", 150, unit_price=9.9),
            offer("free", "Old", 7, unit_price=0),
            offer("slow boat", "Far", 90, unit_price=5),
        ],
        demand=[
            *(line for item in SOLD for line in sales(70, item)),
            {"item_id": "lone sale", "date": day(-3), "quantity": 700},
        ],
        stock=[*(count(0, item) for item in SOLD), count(900, "jump", on=-8)],
        overrides=[levels(1500, item="override")],
        purchase_orders=[
            order(placed=-n, due=7 - n, name=f"P{n}", item=item, **bought)
            for n in (30, 44)
            for item in ("plain", "tenfold", "jump")
        ],
    )


@pytest.fixture(scope="module")
def lines(result):
    return result["purchase_recommendations"].set_index("item_id")


def test_what_a_buyer_would_question_is_marked_and_nothing_else(lines):
    reasons = {
        "years": "9,000 would last 2 years",
        "slow boat": "S delivers in 7 days",
        "price": "price is 120, against a cost of 10",
        "override": "reorder point is 1,500",
        "tenfold": "largest purchase so far, of 140",
        "lone sale": "one sale of 700",
    }
    review = lines["review"].dropna()
    assert set(review.index) == set(reasons)
    assert [item for item, words in reasons.items() if words not in review[item]] == []


@pytest.mark.parametrize(
    ("item", "kind"),
    [
        ("century", "minimum_too_large"),
        ("last pallet", "minimum_too_large"),
        ("ended", "ends_before_arrival"),
    ],
)
def test_what_is_not_worth_buying_is_named(result, lines, item, kind):
    assert item not in lines.index
    assert item in alerts(result, kind)


def test_the_last_order_sees_an_item_out(lines):
    assert 90 <= lines["quantity"]["ending"] < lines["quantity"]["plain"]


def test_neither_a_missing_price_nor_a_cent_wins(lines):
    assert lines["supplier_id"][["cent", "free", "slow boat"]].tolist() == ["S", "S", "Far"]


def test_a_lot_tops_up_to_the_position_plus_the_order(result, lines):
    line = lines.loc["lot"]
    assert line.quantity > stock(result, "lot").order_up_to
    assert line.reason.endswith(f"tops up to {line.quantity:,.0f}.")


def test_a_count_that_the_one_before_belies_is_named(result):
    assert "gives 830" in alerts(result, "odd_count")["jump"]


def test_a_target_with_a_slipped_digit_is_named(result):
    assert "9.5%" in alerts(result, "low_service_level")["jump"]


def test_a_minimum_value_is_weighed_against_not_ordering():
    """Beside each due item, its supplier sells a dear one of which there is plenty."""
    due = {"trifle": (0.5, 30), "urgent": (0.5, 0), "worth it": (60, 0)}
    result = plan(
        suppliers=[{"supplier_id": item, "min_order_value": 10_000} for item in due],
        item_suppliers=[
            *(offer(item, item, unit_price=price) for item, (price, _) in due.items()),
            *(offer(f"beside {item}", item, unit_price=10) for item in due),
        ],
        demand=[row for item in due for row in sales(7, item) + sales(70, f"beside {item}")],
        stock=[
            *(count(on_hand, item) for item, (_, on_hand) in due.items()),
            *(count(900, f"beside {item}") for item in due),
        ],
        overrides=[levels(31, item=item) for item in due],
    )
    lines = result["purchase_recommendations"]
    assert lines.groupby("supplier_id")["value"].sum().to_dict() == {
        "urgent": 15.5,
        "worth it": pytest.approx(10_000, abs=60),
    }
    assert list(alerts(result, "waits_for_minimum")) == ["trifle"]
    assert "under the supplier's minimum" in lines.set_index("item_id")["review"]["urgent"]

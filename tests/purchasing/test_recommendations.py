"""What spans items: supplier minimums, the budget, priority and shards."""

import numpy as np
import pandas as pd
import pytest

from planning.distributions.quantiles import QUANTILE_LEVELS
from planning.inventory.loss_functions import expected_shortage
from planning.purchasing.budget import keep_within
from planning.purchasing.lines import QUANTILES
from planning.purchasing.minimums import fill_minimums
from tests.purchasing.company import alerts, count, levels, lines, offer, plan, sales


def company(minimum=None, **stocks):
    """Items that sell 7 a week at a price of 10, with levels of 20 and the given stock."""
    return {
        "suppliers": [{"supplier_id": "S", "min_order_value": minimum}],
        "item_suppliers": [offer(item, unit_price=10) for item in stocks],
        "demand": [line for item in stocks for line in sales(7, item)],
        "stock": [count(on_hand, item) for item, on_hand in stocks.items()],
        "overrides": [levels(20, item=item) for item in stocks],
    }


def test_a_minimum_is_filled_with_what_would_be_bought_soonest():
    result = plan(**company(200, A=10, B=22, C=300))
    assert lines(result, "item_id", "need", "quantity") == [("A", 10, 16), ("B", 0, 4)]
    assert all("supplier's minimum" in reason for (reason,) in lines(result, "reason"))


def test_a_minimum_starts_no_order():
    assert lines(plan(**company(200, A=20, B=22))) == []


def test_a_minimum_out_of_reach_is_reported_and_not_filled():
    result = plan(**company(1_000_000, A=10))
    assert lines(result) == [("order", 10)]
    assert "100.00" in alerts(result, "below_minimum")["S"]


def test_the_budget_goes_to_the_emptier_shelf():
    result = plan(settings={"budget": 100}, **company(A=0, B=18))
    assert lines(result, "item_id", "quantity") == [("A", 10)]
    assert "cut from 20" in lines(result, "reason")[0][0]
    assert list(alerts(result, "over_budget")) == ["B"]


def test_a_budget_under_the_suppliers_minimum_buys_nothing():
    assert lines(plan(settings={"budget": 100}, **company(150, A=0))) == []


def test_priority_follows_money_at_risk():
    costs = [
        {"item_id": item, "unit_cost": cost} for item, cost in zip("ABC", (1, 50, 50), strict=True)
    ]
    result = plan(items=costs, **company(A=0, B=5, C=0))
    assert lines(result, "item_id", "priority") == [("C", 1), ("B", 2), ("A", 3)]


def random_lines(seed, size=60):
    random = np.random.default_rng(seed)
    step = random.choice([0.1, 1, 6], size)
    least = step * random.choice([0, 0, 3], size)
    quantity = np.round(least + step * random.integers(1, 9, size), 6) * (random.random(size) < 0.5)
    price, daily = random.uniform(0.5, 20, size).round(2), random.uniform(0.2, 3, size)
    stock = random.uniform(0, 20, size)
    terms = {"quantity": quantity, "min_order_qty": least, "order_multiple": step}
    money = {"price": price, "unit_value": price, "daily_demand": daily, "may_buy_ahead": True}
    state = {"position": stock, "free_stock": stock, "order_up_to": stock + quantity - 1}
    demand = pd.DataFrame(20 * daily[:, None] * QUANTILE_LEVELS, columns=QUANTILES)
    return demand.assign(**terms, **money, **state, keeps=np.inf), random.integers(0, 5, size)


def assert_sellable(quantity, rows):
    steps = (quantity / rows["order_multiple"]).to_numpy()
    assert steps == pytest.approx(np.rint(steps))
    assert ((quantity == 0) | (quantity >= rows["min_order_qty"] - 1e-6)).all()


@pytest.mark.parametrize("seed", range(12))
def test_minimums_and_budget_keep_every_rule(seed):
    rows, supplier = random_lines(seed)
    minimum = np.array([np.nan, 300, 900, 1500, 2500])
    filled = fill_minimums(rows, supplier, minimum)
    before, after = (np.bincount(supplier, q * rows["price"]) for q in (rows["quantity"], filled))
    assert_sellable(filled, rows)
    assert (filled >= rows["quantity"]).all()
    assert not (after < minimum - 0.01).any()
    assert (after <= np.fmax(before, minimum + 18 * 20)).all()

    budget = after.sum() / 2
    kept = keep_within(budget, rows.assign(quantity=filled), supplier, minimum)
    spent = np.bincount(supplier, kept * rows["price"])
    assert_sellable(kept, rows)
    assert (kept <= filled).all()
    assert 0 < spent.sum() <= budget + 1e-6
    assert not ((spent > 0) & (spent < minimum - 0.01)).any()


def test_the_budget_prevents_nearly_as_much_as_buying_the_best_unit_each_time():
    rows, supplier = random_lines(1)
    rows = rows.assign(min_order_qty=0.0, order_multiple=1.0, quantity=30.0, price=1.0)

    def loss(quantity):
        stock = (rows["free_stock"] + quantity).to_numpy()
        return expected_shortage(rows[QUANTILES].to_numpy(), stock) * rows["unit_value"].to_numpy()

    gains = np.sort([loss(unit) - loss(unit + 1) for unit in range(30)], axis=None)
    prevented = (loss(0) - loss(keep_within(400, rows, supplier, np.zeros(5)))).sum()
    assert prevented == pytest.approx(gains[-400:].sum(), rel=0.01)

"""One service target for all items, and the line fill rate."""

import numpy as np
import pytest

from tests.purchasing.company import alerts, count, day, levels, lines, offer, plan, sales, stock

LINE_FILL = {"service_measure": "line_fill_rate"}
PORTFOLIO = LINE_FILL | {"service_scope": "portfolio", "policy": "negative_binomial"}
CHEAP = [f"C{n}" for n in range(14)]


def lines_of(item, daily, seed=0, size=1):
    """A year of Poisson lines."""
    counts = np.random.default_rng(seed).poisson(daily, 364)
    ago = np.repeat(np.arange(1, 365), counts)
    return [{"item_id": item, "date": day(-int(n)), "quantity": size} for n in ago]


def catalogue(settings=None, **tables):
    """Cheap items that sell daily, beside the dear and the odd ones that the tests are about."""
    odd = {
        "SLOW": (0.02, {"unit_cost": 900}),
        "SPARE": (0.02, {"unit_cost": 900, "service_level": 0.97}),
        "BEST": (0.3, {"unit_cost": 90_000}),
        "UNPRICED": (0.3, {}),
        "FREE": (0.3, {"unit_cost": 0}),
        "UNUSED": (0, {"unit_cost": 900, "service_level": 0.99}),
        "CASE": (0.3, {"unit_cost": 8, "shelf_life_days": 60}),
        "DRUM": (0.05, {"unit_cost": 5}),
    }
    items = {name: (1 + n / 7, {"unit_cost": 1 + n}) for n, name in enumerate(CHEAP)} | odd
    usual = {
        "items": [{"item_id": name, **terms} for name, (_, terms) in items.items()],
        "item_suppliers": [
            offer(name, min_order_qty={"DRUM": 4000, "CASE": 100}.get(name)) for name in items
        ],
        "demand": [
            line
            for seed, (name, (daily, _)) in enumerate(items.items())
            for line in lines_of(name, daily, seed)
        ],
        "stock": [count(0, name) for name in items],
    }
    return plan(settings=PORTFOLIO | (settings or {}), **usual | tables)


@pytest.fixture(scope="module")
def planned():
    return catalogue()


def overall(result):
    points = result["reorder_points"]
    return np.average(points["service_level"], weights=points["yearly_lines"])


def test_the_target_is_met_overall_and_cheap_items_serve_most(planned):
    assert overall(planned) == pytest.approx(0.95, abs=0.005)
    assert stock(planned, "C0")["service_level"] > stock(planned, "C13")["service_level"]


def test_the_levels_give_the_target_on_demand_that_was_not_seen(planned):
    """Unit lines come over a lead time of a week, and then up to a week's review."""
    random, points = np.random.default_rng(1), planned["reorder_points"].set_index("item_id")
    rates = 1 + np.arange(len(CHEAP)) / 7
    before = random.poisson(rates * random.uniform(7, 14, (5000, len(CHEAP))))
    served = (before < points["reorder_point"][CHEAP].to_numpy()).mean(axis=0)
    stated = points["service_level"][CHEAP]
    assert np.average(served - stated, weights=rates) == pytest.approx(0, abs=0.025)


def test_a_dear_slow_item_gets_no_stock_and_is_told_why(planned):
    slow = stock(planned, "SLOW")
    assert (slow["reorder_point"], slow["order_up_to"]) == (0, 0)
    assert slow["reason"].startswith("No stock")
    assert ("SLOW",) not in lines(planned, "item_id")


def test_an_items_own_target_is_a_floor(planned):
    spare = stock(planned, "SPARE")
    assert spare["service_level"] >= 0.97
    assert spare["reorder_point"] >= 1
    assert "own target" in spare["reason"]


def test_a_regular_seller_is_stocked_however_dear(planned):
    best = stock(planned, "BEST")
    assert 0.5 <= best["service_level"] < 0.8
    assert best["reorder_point"] >= 2


@pytest.mark.parametrize("item", ["UNPRICED", "FREE"])
def test_an_item_with_no_cost_gets_a_stand_in_and_an_ordinary_stock(planned, item):
    assert "stands in" in alerts(planned, "no_cost")[item]
    assert stock(planned, item)["service_level"] >= 0.95
    assert stock(planned, item)["order_up_to"] < 15


def test_a_minimum_that_lasts_a_century_is_reported(planned):
    assert "4,000" in alerts(planned, "minimum_too_large")["DRUM"]
    assert "minimum" in stock(planned, "DRUM")["reason"]
    assert ("DRUM",) not in lines(planned, "item_id")


def test_a_regular_seller_does_not_wait_to_be_owed_because_its_minimum_is_large(planned):
    reviews = dict(lines(planned, "item_id", "review"))
    assert "would expire" in reviews["CASE"]


def test_a_target_that_protects_nothing_is_reported(planned):
    assert list(alerts(planned, "target_without_demand")) == ["UNUSED"]
    assert stock(planned, "UNUSED")["reason"] == "No stock: no demand is expected."


def test_the_curve_rises_and_holds_tonights_target(planned):
    curve = planned["service_curve"].sort_values("service_level")
    assert list(curve["service_level"].iloc[[0, -1]]) == [0.8, 0.995]
    assert list(curve["service_level"][curve["is_target"]]) == [0.95]
    assert curve["yearly_cost"].is_monotonic_increasing
    assert curve["stock_value"].iloc[-1] > curve["stock_value"].iloc[0]


def test_the_others_make_up_for_a_level_that_a_buyer_has_set(planned):
    result = catalogue(overrides=[levels(22, item="C7")])
    assert stock(result, "C7")["reorder_point"] == 22 < stock(planned, "C7")["reorder_point"]
    assert overall(result) == pytest.approx(overall(planned), abs=0.004)


def test_where_they_cannot_an_alert_says_so():
    result = catalogue(overrides=[levels(0, item=name) for name in CHEAP[8:]])
    assert "target_out_of_reach" in set(result["alerts"]["kind"])
    assert stock(result, "C0")["reorder_point"] < 45


def test_what_is_owed_is_bought_though_the_item_is_not_worth_stocking():
    result = catalogue(stock=[count(0, "SLOW", backordered=2)])
    assert ("SLOW", 2) in lines(result, "item_id", "quantity")


def test_a_budget_goes_to_the_protected_and_then_to_the_cheapest_service(planned):
    spare = 900 * stock(planned, "SPARE")["reorder_point"]
    result = catalogue({"budget": spare + 400})
    bought = dict(lines(result, "item_id", "value"))
    assert result["purchase_recommendations"]["value"].sum() <= spare + 400
    assert bought["SPARE"] == spare
    assert "C0" in bought
    assert not {"C13", "BEST"} & set(bought)


def test_an_item_that_sells_in_fours_gets_levels_in_fours():
    """Of its lines, 91% find at most two others before them, and 98% at most three."""
    result = plan(settings=LINE_FILL, demand=lines_of("A", 0.1, seed=2, size=4))
    assert stock(result)["reorder_point"] == 16
    assert result["service_curve"].empty


def test_the_size_of_lines_counts_and_not_only_their_total():
    """At 60%, a week's 10 must all be there if they are one line, and only some if ten."""
    demand = sales(10, "WHOLE") + 10 * sales(1, "SINGLY")
    demand = [line | {"order_id": f"O{n}"} for n, line in enumerate(demand)]
    result = plan(
        settings=LINE_FILL | {"service_level": 0.6},
        demand=demand,
        item_suppliers=[offer("WHOLE"), offer("SINGLY")],
    )
    assert stock(result, "WHOLE")["reorder_point"] == 20
    assert 15 <= stock(result, "SINGLY")["reorder_point"] <= 18

"""Offers, rounding, order days and order costs."""

from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from math import ceil, sqrt

import numpy as np
import pandas as pd
import pytest

import planning
from planning.purchasing.lots import fit_baskets, lot_sizes
from planning.purchasing.rounding import round_up
from planning.settings import Settings
from tests.purchasing.company import (
    alerts,
    count,
    day,
    frames,
    levels,
    lines,
    offer,
    plan,
    sales,
    stock,
)


def test_minimums_multiples_and_purchase_units():
    cases = {  # Need, terms, quantity and purchase quantity.
        "tenths": (5.1, {"order_multiple": 0.1}, 5.1, 5.1),
        "pack of one": (5.1, {"order_multiple": 0.1, "units_per_purchase_unit": 1}, 5.1, 5.1),
        "whole": (5.1, {}, 6, 6),
        "tens": (6, {"order_multiple": 10}, 10, 10),
        "boxes": (40, {"units_per_purchase_unit": 10}, 40, 4),
        "boxes and fours": (41, {"units_per_purchase_unit": 10, "order_multiple": 4}, 60, 6),
        "thirds": (1, {"units_per_purchase_unit": 1 / 3}, 1, 3),
        "minimum": (3, {"min_order_qty": 50, "order_multiple": 12}, 60, 60),
    }
    result = plan(
        overrides=[levels(need, item=item) for item, (need, *_) in cases.items()],
        item_suppliers=[offer(item, **terms) for item, (_, terms, *_) in cases.items()],
    )
    expected = {(item, need, *rounded) for item, (need, _, *rounded) in cases.items()}
    assert set(lines(result, "item_id", "need", "quantity", "purchase_quantity")) == expected


def test_rounding_agrees_with_exact_fractions():
    random = np.random.default_rng(1)
    steps = random.integers(1, 500, 2000)
    needs = steps * random.integers(1, 10**5, 2000) + random.integers(-1, 2, 2000)
    exact = [
        float(ceil(Fraction(n, s)) * Fraction(s, 1000))
        for n, s in zip(needs.tolist(), steps.tolist(), strict=True)
    ]
    assert round_up(needs * 0.001, steps / 1000).tolist() == exact


def test_a_minimum_alone_orders_nothing():
    tables = {"item_suppliers": [offer(min_order_qty=50)], "stock": [count(5)]}
    assert lines(plan(overrides=[levels(5)], **tables)) == []


def test_all_terms_come_from_the_one_chosen_offer():
    slow = offer(supplier="slow", lead=20, unit_price=1, min_order_qty=30)
    quick = offer(supplier="quick", lead=4, unit_price=3, min_order_qty=8)
    rivals = {
        "cheaper": [slow, quick],
        "preferred": [slow, quick | {"preferred": True}],
        "huge minimum": [slow | {"min_order_qty": 100_000}, quick],
        "no price": [slow | {"unit_price": None}, quick],
        "same price": [slow | {"unit_price": 3, "min_order_qty": 8}, quick],
    }
    result = plan(
        overrides=[levels(5, item=item) for item in rivals],
        demand=[line for item in rivals for line in sales(7, item)],
        item_suppliers=[each | {"item_id": item} for item in rivals for each in rivals[item]],
    )
    found = lines(result, "item_id", "supplier_id", "quantity", "value", "expected_on")
    expected = dict.fromkeys(rivals, ("quick", 8, 24, day(4)))
    expected["cheaper"] = ("slow", 30, 30, day(21))  # Day 20 is a Sunday.
    assert {line[0]: line[1:] for line in found} == expected
    assert (stock(result, "cheaper").cover_days, stock(result, "preferred").cover_days) == (27, 11)


def test_an_evening_run_keeps_the_business_date():
    evening = datetime(2026, 3, 3, 2, tzinfo=UTC)
    result = planning.plan(frames(), evening, {"timezone": "America/Montreal"})
    assert lines(result, "as_of", "order_on", "expected_on") == [(day(0), day(0), day(7))]


def test_an_item_with_no_offer_stops_no_other():
    result = plan(demand=sales(7) + sales(7, "B"), stock=[count(0), count(0, "B")])
    assert lines(result, "item_id") == [("A",)]
    assert list(alerts(result, "no_offer")) == ["B"]


@pytest.mark.parametrize(
    ("as_of", "supplier", "review", "order_on", "cover"),
    [
        (date(2026, 3, 2), {"order_days": "Mon,Thu"}, 1, "2026-03-02", 7 + 3),
        (date(2026, 3, 2), {"order_days": "Mon,Thu"}, 7, "2026-03-02", 7 + 7),
        (date(2026, 3, 3), {"order_days": "Mon,Thu"}, 1, "2026-03-05", 7 + 6),
        (date(2026, 4, 3), {"order_days": "Mon-Fri", "country": "DE"}, 1, "2026-04-07", 7 + 5),
    ],
)
def test_order_days_and_holidays(as_of, supplier, review, order_on, cover):
    suppliers = [{"supplier_id": "S", **supplier}]
    result = plan(as_of, {"review_days": review}, suppliers=suppliers, overrides=[levels(5)])
    order_on = date.fromisoformat(order_on)
    assert lines(result, "order_on", "expected_on") == [(order_on, order_on + timedelta(days=7))]
    assert stock(result).cover_days == cover


def lots(items, sampled_share=1.0):
    terms = pd.DataFrame(
        {"supplier_id": "S", "price": 0.9, "order_cost": 8.0, "review_days": 7}, range(items)
    )
    daily = np.full(items, 1300 / 365.25)
    return lot_sizes(terms, daily, fit_baskets(terms, daily, sampled_share, Settings()), Settings())


def test_a_lone_item_gets_the_economic_order_quantity():
    assert lots(1)[0] == pytest.approx(sqrt(2 * 8 * 1300 / (0.25 * 0.9)))


def test_lines_that_share_an_order_get_smaller_lots_whatever_the_sample():
    assert lots(40)[0] < lots(1)[0] / 3
    assert lots(10, sampled_share=0.25)[0] == pytest.approx(lots(40)[0])


def test_an_order_cost_prevents_trifling_orders():
    tables = {
        "item_suppliers": [offer(unit_price=1)],
        "suppliers": [{"supplier_id": "S", "order_cost": 20}],
    }
    item = stock(plan(**tables))
    assert item.order_up_to - item.reorder_point == pytest.approx(
        sqrt(2 * 20 * 365 / 0.25), rel=0.15
    )

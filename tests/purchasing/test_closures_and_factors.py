from itertools import chain

import pandas as pd
import pytest
from pytest import approx

from tests.purchasing.company import day, offer, stock
from tests.purchasing.known_ahead import booking, daily, line, planned, span, weeks

SHUTDOWNS = {"SOON": (3, 20), "LATER": (10, 30), "NOW": (-3, 20), "BRIEF": (-3, 2)}
SECOND = {"TWO": ("NOW", 10), "TWO-SLOW": ("NOW", 60), "TWO-BRIEF": ("BRIEF", 7)}
"""The preferred supplier, and the lead time of the other one."""


@pytest.fixture(scope="module")
def shutdowns():
    offers = [offer(name, name) for name in SHUTDOWNS]
    for item, (supplier, lead) in SECOND.items():
        offers += [offer(item, supplier, preferred=True), offer(item, "OPEN", lead)]
    closures = [span(*days, supplier_id=name) for name, days in SHUTDOWNS.items()]
    closures += [span(1, 5, supplier_id="TYPO"), span(5, 1, supplier_id="LATER")]
    demand = list(chain(*map(daily, SHUTDOWNS | SECOND)))
    return planned(demand, item_suppliers=offers, closures=closures)


def test_the_last_order_before_a_shutdown_lasts_until_the_first_after_it_comes(shutdowns):
    assert [stock(shutdowns, item).cover_days for item in ("SOON", "LATER")] == [28, 14]
    assert 280 < line(shutdowns, "SOON").quantity < 350
    assert "reopens 23 Mar" in line(shutdowns, "SOON").reason
    assert line(shutdowns, "NOW").order_on == day(21)


def test_an_open_supplier_stands_in_if_the_wait_is_long_and_it_is_quicker(shutdowns):
    assert [line(shutdowns, item).supplier_id for item in SECOND] == ["OPEN", "NOW", "BRIEF"]
    assert "NOW closed" in line(shutdowns, "TWO").reason


def test_closures_that_cannot_apply_are_named(shutdowns):
    (message,) = shutdowns["alerts"].query("kind == 'unknown_closure'")["message"]
    assert "TYPO" in message
    assert list(shutdowns["data_issues"]["rule"]) == ["ends_before_start"]


def test_closed_days_are_no_evidence_and_have_no_forecast():
    result = planned(daily("A", [(-21, -1, 0)]), closures=[span(-21, -1), span(7, 16)])
    assert weeks(result, "A")[:4] == approx([70, 0, 40, 70], rel=0.1)


def test_a_factor_keeps_to_its_dates():
    spans = {"AHEAD": (7, 13), "ENDING": (-30, 6), "OVER": (-30, -1)}
    overrides = [span(*days, item, demand_factor=3) for item, days in spans.items()]
    overrides += [span(-30, 300, "LASTING", demand_factor=3)]
    result = planned(list(chain(*map(daily, [*spans, "LASTING"]))), overrides=overrides)
    assert all("more by an override" in line(result, item).reason for item in ("AHEAD", "LASTING"))
    for item, expected in zip(spans, ([70, 210, 70], [210, 70, 70], [70, 70, 70]), strict=True):
        assert weeks(result, item)[:3] == approx(expected, rel=0.1)


def test_rows_entered_later_change_no_earlier_plan():
    def entered(on):
        when = {"recorded_at": f"{day(on)} 08:00"}
        return {
            "promotions": [span(-70, -64, "A", **when), span(7, 13, "A", **when)],
            "closures": [span(3, 20, supplier_id="S", **when), span(14, 24, **when)],
            "overrides": [span(0, 6, "A", demand_factor=3, **when)],
            "sales_orders": [booking("A", 500, 9, ordered=on)],
        }

    demand = daily("A", [(-70, -64, 3)])
    blind, later, seen = (planned(demand, **rows) for rows in ({}, entered(0), entered(-1)))
    for name in blind.keys() - {"runs"}:
        pd.testing.assert_frame_equal(later[name], blind[name])
    causes = stock(seen).known_ahead
    assert all(word in causes for word in ("booked", "promotion", "override", "days", "supplier"))

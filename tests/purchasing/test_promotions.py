from itertools import chain

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.purchasing.company import alerts, stock
from tests.purchasing.known_ahead import PAST_STARTS, daily, line, planned, span, weeks

TRIPLED = [each for s in PAST_STARTS for each in ((s, s + 6, 3), (s + 7, s + 13, 0.6))]
REGULARS = ("NEXT", "LATER", "SHORT", "DEEP", "PERCENT", "ENDED", "RUNNING")


def flyer(item, first, last, discount=0.2):
    return span(first, last, item, kind="flyer", discount=discount)


@pytest.fixture(scope="module")
def result():
    """A flyer triples a week's demand and takes 40% from the next."""
    demand = [daily(item, TRIPLED + [(-7, -1, 3)] * (item == "ENDED")) for item in REGULARS]
    promotions = [flyer(item, s, s + 6) for item in REGULARS for s in PAST_STARTS]
    promotions += [flyer(item, 7, 13) for item in ("NEXT", "FIRST", "UNKNOWN")]
    promotions += [flyer("LATER", 35, 41), flyer("SHORT", 10, 12), flyer("ENDED", -7, -1)]
    promotions += [flyer("DEEP", 7, 13, 0.4), flyer("RUNNING", 0, 6), flyer("PERCENT", 7, 13, 20)]
    promotions += [flyer("BAD", 9, 2), flyer("BAD", 1, 3650)]
    return planned([*chain(*demand), *daily("FIRST"), *daily("BAD")], promotions=promotions)


@pytest.mark.parametrize(
    ("item", "expected"),
    [
        ("NEXT", [70, 210, 42, 70]),
        ("FIRST", [70, 210, 42, 70]),
        ("PERCENT", [70, 210, 42, 70]),
        ("LATER", [70, 70, 70, 70, 70, 210]),
        ("ENDED", [42, 70, 70]),
        ("BAD", [70, 70, 70]),
    ],
)
def test_the_lift_and_the_dip_fall_on_their_own_weeks(result, item, expected):
    assert weeks(result, item)[: len(expected)] == approx(expected, rel=0.15)


def test_the_lift_goes_by_days_and_discount(result):
    added = {item: weeks(result, item, "promoted").sum() for item in REGULARS}
    assert added["SHORT"] == approx(60, rel=0.15)
    assert added["DEEP"] > 1.4 * added["NEXT"]


def test_stock_is_bought_for_a_promotion_in_the_cover_and_more_when_it_is_a_first(result):
    assert 280 < line(result, "NEXT").quantity < 350
    assert "for a promotion" in line(result, "NEXT").reason
    assert line(result, "LATER").quantity < 185
    assert stock(result, "FIRST").safety_stock > stock(result, "NEXT").safety_stock


def test_a_promotion_that_no_order_can_be_in_time_for_is_named(result):
    assert list(alerts(result, "short_on_promotion")) == ["RUNNING"]


def test_bad_rows_are_named(result):
    assert set(result["data_issues"][["subject_id", "rule"]].itertuples(index=False)) == {
        ("PERCENT", "discount_in_percent"),
        ("UNKNOWN", "unknown_item"),
        ("BAD", "ends_before_start"),
        ("BAD", "too_long"),
    }


def test_each_kind_has_its_own_lift():
    demand = [row for item in "AB" for row in daily(item, [(s, s + 6, 4) for s in PAST_STARTS])]
    past = {"flyer": PAST_STARTS, "mail": [s + 28 for s in PAST_STARTS]}
    rows = [span(s, s + 6, item, kind=kind) for item in "AB" for kind in past for s in past[kind]]
    rows += [span(7, 13, "A", kind="Flyer"), span(7, 13, "B", kind="mail")]
    result = planned(demand, promotions=rows)
    assert [weeks(result, item)[1] for item in "AB"] == approx([280, 70], rel=0.15)


def test_a_lift_that_nothing_has_shown_is_marked_as_a_guess():
    result = planned(daily("A"), promotions=[flyer("A", 7, 13)])
    assert weeks(result, "A")[1] == approx(105, rel=0.1)
    assert "guess" in line(result, "A").review


def test_promotions_of_pure_noise_change_no_level():
    random, items = np.random.default_rng(0), [f"I{number}" for number in range(20)]
    demand = list(chain(*(daily(item, days=210) for item in items)))
    starts = {item: random.integers(-210, 14, 8).tolist() for item in items}
    noise = [
        flyer(item, s, s + 6, random.uniform(0.05, 0.4)) for item in items for s in starts[item]
    ]
    misled, blind = planned(demand, promotions=noise), planned(demand)
    pd.testing.assert_frame_equal(misled["forecasts"], blind["forecasts"])
    assert misled["reorder_points"]["reorder_point"].equals(
        blind["reorder_points"]["reorder_point"]
    )
    assert alerts(misled, "promotions_without_lift")

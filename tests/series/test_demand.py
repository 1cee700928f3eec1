import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from planning.series.histories import demand_histories
from tests.purchasing.company import count, day, levels, order, receipt, sales
from tests.series.panels import daily, panel_of, weekly

NAN = np.nan
LOST = {"purchasing": {"shortage": "lost"}}
OLD = sales(1, "old", 156)


def test_a_row_wherever_an_item_is_and_one_at_main_for_the_rest():
    panel = panel_of(
        items=[{"item_id": item} for item in "ABCDEF"],
        demand=sales(1, "A", location_id="north"),
        stock=[count(1, "A", location_id="south"), count(0, "B", location_id="north")],
        purchase_orders=[
            order(5, item="C", location_id="east"),
            order(5, item="D", location_id="east", status="cancelled"),
        ],
        overrides=[levels(5, item="E", location_id="west"), levels(5, item="B")],
    )
    rows = [f"{item} {place}" for item, place in zip(panel.item_id, panel.location_id, strict=True)]
    assert rows == ["A north", "A south", "B north", "C east", "D main", "E west", "F main"]


def test_months_run_from_mid_month_to_mid_month():
    panel = panel_of({"purchasing": {"period": "month"}}, demand=daily(1, -90, -1))
    assert_array_equal(panel.values, [[31, 31, 28]])


def test_history_is_bounded():
    panel = panel_of({"forecasting": {"history_periods": 3}}, demand=weekly([1, 2, 3, 4, 5]))
    assert_array_equal(panel.values, [[3, 4, 5]])


def test_the_weeks_before_a_launch_are_not_zeros():
    values = panel_of(demand=OLD + sales(10, weeks=8)).values[0]
    assert_array_equal(values, [NAN] * 148 + [10] * 8)


def test_a_launch_in_mid_week_is_made_up_to_a_week():
    assert_array_equal(panel_of(demand=OLD + daily(5, -10, -1)).values[0, -3:], [NAN, 35, 35])


def test_a_slow_item_that_was_there_all_along_keeps_its_leading_zeros():
    history = np.zeros(156)
    history[[60, 95, 140]] = 2
    assert_array_equal(panel_of(demand=OLD + weekly(history)).values[0], history)


def test_slow_items_keep_their_true_rate():
    history = 1.0 * (np.random.default_rng(0).random((200, 156)) < 0.03)
    lines = [line for row, own in enumerate(history) for line in weekly(own, f"I{row:03}")]
    values = panel_of(demand=OLD + lines).values[:-1]
    assert np.nanmean(values, axis=1).mean() < 1.03 * history[history.any(axis=1)].mean()


@pytest.mark.parametrize(
    "evidence",
    [
        {"stock": [count(40, on=-140)]},
        {"purchase_orders": [order(40, -150, -140)], "receipts": [receipt(40, -140)]},
    ],
)
def test_an_item_counts_from_when_it_was_first_stocked(evidence):
    values = panel_of(demand=OLD + sales(10, weeks=8), **evidence).values[0]
    assert_array_equal(values, [NAN] * 136 + [0] * 12 + [10] * 8)


def test_exclusions_are_missing_and_a_part_period_is_made_up():
    spans = [
        {"starts_on": day(-21), "ends_on": day(-12), "item_id": "A"},
        {"starts_on": day(-35), "ends_on": day(-29)},
        {"starts_on": day(-7), "ends_on": day(-1), "site_id": "T"},
    ]
    lines = daily(10, -42, -1) + daily(1, -42, -1, "B") + daily(500, -13, -13)
    values = panel_of(demand=lines, exclusions=spans).values
    assert_allclose(values, [[70, NAN, 70, NAN, 70, 70], [7, NAN, 7, 7, 7, 7]])


@pytest.mark.parametrize(
    ("stock", "with_backorders"),
    [([count(0)], 0), ([count(140, on=-36)], 0), ([count(0, on=-22), count(0)], NAN)],
)
def test_days_out_of_stock_are_missing_if_sales_are_lost_or_a_count_shows_it(
    stock, with_backorders
):
    tables = {"demand": daily(10, -35, -22), "stock": stock}
    assert_array_equal(panel_of(LOST, **tables).values, [[70, 70, NAN, NAN, NAN]])
    assert_array_equal(panel_of(**tables).values, [[70, 70, *[with_backorders] * 3]])


def test_a_receipt_ends_a_stock_out():
    panel = panel_of(
        LOST,
        demand=daily(10, -28, -22),
        stock=[count(70, on=-29)],
        purchase_orders=[order(30, -20, -7)],
        receipts=[receipt(30, -7)],
    )
    assert_array_equal(panel.values, [[70, NAN, NAN, 0]])


def test_books_that_went_below_zero_are_not_believed():
    lines = daily(10, -28, -22) + daily(10, -7, -1)
    values = panel_of(LOST, demand=lines, stock=[count(20, on=-29), count(5)]).values
    assert_array_equal(values, [[70, 0, 0, 70]])


def test_a_weekly_total_that_emptied_the_shelf_is_not_scaled_up():
    assert_array_equal(panel_of(LOST, demand=sales(7, weeks=4)).values, [[7, 7, 7, 7]])


def test_history_passes_down_a_chain_with_its_factors():
    panel = panel_of(
        items=[
            {"item_id": "A", "replaced_by": "C", "replacement_factor": 2},
            {"item_id": "B"},
            {"item_id": "C", "replaced_by": "B", "replacement_factor": 3},
        ],
        demand=weekly([1, 1, 1, 0, 0, 0], location_id="north")
        + weekly([0, 0, 1, 2, 2, 0], "C", location_id="north"),
        stock=[count(0, location_id="north")],
    )
    assert list(panel.location_id) == ["north"] * 3
    assert_array_equal(panel.values, [[1, 1, 1, 0, 0, 0], [6, 6, 9, 6, 6, 0], [2, 2, 3, 2, 2, 0]])


def test_a_freak_is_capped_and_named_unless_that_is_turned_off():
    lines = weekly([10] * 30 + [5000, 10])
    panel = panel_of(demand=lines)
    assert panel.values.max() == 10
    assert "5,000 in the week from 2026-02-16" in panel.alerts["message"].item()
    assert panel_of({"forecasting": {"cap_freaks": False}}, demand=lines).values.max() == 5000


def test_one_fraction_anywhere_makes_an_item_not_whole():
    lines = sales(2) + sales(0.5, weeks=1, location_id="north") + sales(3, "B")
    assert list(panel_of(demand=lines).whole) == [False, False, True]


def test_histories_are_json_pairs_of_day_and_demand():
    rows = demand_histories(
        panel_of(
            demand=weekly([1, 0, 2.5]), exclusions=[{"starts_on": day(-14), "ends_on": day(-8)}]
        )
    )
    assert rows["first_on"].item().date() == day(-21)
    assert json.loads(rows["points"].item()) == [[0, 1], [7, None], [14, 2.5]]

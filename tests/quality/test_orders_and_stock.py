"""Order lines, receipts and counts as ERPs hold them."""

import numpy as np
import pandas as pd
import pytest

from tests.quality.test_cleaning import clean


def january(days):
    return [day and f"2026-01-{day:02}" for day in days]


def lines(quantity, due, **columns):
    line = {"order_id": "P", "item_id": "A", "ordered_on": "2026-01-01"}
    return line | {"quantity": quantity, "due_on": january(due), **columns}


def came(quantity, on, **columns):
    line = {"order_id": "P", "item_id": "A"}
    return line | {"quantity": quantity, "received_on": january(on), **columns}


def counts(on_hand, on, **columns):
    return {"item_id": "A", "on_hand": on_hand, "date": january(on), **columns}


def rows(frame, *columns):
    return sorted(frame[list(columns)].itertuples(index=False, name=None))


def test_only_lines_that_nothing_tells_apart_are_added_up():
    status = ["open", None, None, None, "cancelled"]
    tables, issues = clean(purchase_orders=lines([4, 6, 6, 7, 9], [9, 9, 9, 20, 9], status=status))
    found = rows(tables["purchase_orders"], "quantity", "status")
    assert found == [(7, "open"), (9, "cancelled"), (10, "open")]
    assert sorted(issues["rule"]) == ["duplicate", "split_line", "split_line"]


def test_numbered_lines_stay_apart_and_each_has_one_version():
    given = lines([5, 5, 8], [9] * 3, line_id=[1, 2, 2], status=["open", "draft", "open"])
    tables, issues = clean(purchase_orders=given)
    assert rows(tables["purchase_orders"], "line_id", "quantity") == [("1", 5), ("2", 8)]
    assert issues["rule"].tolist() == ["conflict"]


@pytest.mark.parametrize(
    ("orders", "receipts", "received"),
    [
        (lines([100, 40], [9, 20]), came([120], [9]), {100: 100, 40: 20}),
        (lines([100, 40], [9, 20]), came([40], [9]), {100: 40}),
        (lines([100, 40], [9, 9], location_id=["L", "M"]), came([40], [9]), {40: 40}),
        (lines([100, 40], [9, 20]), came([150, -20], [9, 10]), {100: 100, 40: 30}),
        (lines([100, 40], [9, 20], line_id=[1, 2]), came([30], [9], line_id=2), {40: 30}),
        (
            lines([100, 40], [9, 9], location_id=["L", "M"]),
            came([9], [9], location_id="M"),
            {40: 9},
        ),
        (lines([100, 40], [9, 20], status=["cancelled", "open"]), came([30], [9]), {40: 30}),
        (lines([100], [9]), came([50, 50], [9, 9]), {100: 100}),
        (lines([100], [9]), came([100, 100], [9, 9]), {100: 100}),
    ],
)
def test_each_receipt_goes_to_its_line(orders, receipts, received):
    tables, _ = clean(purchase_orders=orders, receipts=receipts)
    both = tables["receipts"].merge(tables["purchase_orders"], on="line", suffixes=("", "_ordered"))
    assert both.groupby("quantity_ordered")["quantity"].sum().to_dict() == received
    assert (both["location_id"] == both["location_id_ordered"]).all()


def test_sharing_receipts_out_loses_nothing_whatever_the_row_order():
    random = np.random.default_rng(2)
    orders, receipts = (
        pd.DataFrame(make(random.integers(low, 50, 200), random.integers(1, 29, 200))).assign(
            order_id=random.integers(0, 40, 200), line_id=random.choice([None, "1", "2"], 200)
        )
        for make, low in ((lines, 1), (came, -10))
    )
    receipts = receipts.drop_duplicates()
    found = clean(purchase_orders=orders, receipts=receipts)[0]["receipts"]
    backwards = clean(purchase_orders=orders[::-1], receipts=receipts[::-1])[0]["receipts"]
    pd.testing.assert_frame_equal(found, backwards)
    assert len(found) > len(receipts)
    by_day = [each.groupby("received_on")["quantity"].sum().tolist() for each in (found, receipts)]
    assert by_day[0] == by_day[1]


@pytest.mark.parametrize(
    ("stock", "on_hand"),
    [
        (counts([400, 125, 125], [9] * 3, bin=list("abc")), 650),
        (counts([1, 1, 1], [9] * 3, serial=list("aab")), 2),
        (counts([5, 6], [9] * 2, bin="a", lot=["x", None]), 11),
        (counts([400, 125], [2, 9], bin=list("ab")), 525),
        (counts([1, 2, 30, 40], [1, 2, 8, 9], bin=list("abab")), 70),
        (counts([400, 125, 100], [8, 8, 9], bin=list("abb")), 100),
        (counts([9, 5, 200], [7, 8, 9], lot=list("xxy")), 200),
        (counts([9, 200], [1, 28], batch=list("xy")), 200),
        (counts([9, 200], [1, 9], bin=[None, "a"]), 200),
        (counts([9, 200], [1, 9], bin=["a", None]), 200),
    ],
)
def test_the_latest_count_is_the_sum_of_the_bins_and_lots_still_there(stock, on_hand):
    assert clean(stock=stock)[0]["stock"]["on_hand"].iloc[-1] == on_hand


@pytest.mark.parametrize(("owed", "total"), [([7, 7], 7), ([7, None], 7), ([7, 2], 9)])
def test_a_backorder_repeated_on_every_bin_counts_once(owed, total):
    tables, _ = clean(stock=counts([0, 0], [9, 9], bin=["a", "b"], backordered=owed))
    assert tables["stock"]["backordered"].tolist() == [total]


@pytest.mark.parametrize(
    ("counted_at", "sold_at", "ordered_for", "sold_from", "guessed"),
    [
        (["W"], ["W", "W"], "W", {"W"}, False),
        (["W"], [None, None], "W", {"W"}, False),
        ([None], ["W", "W"], "W", {"W"}, False),
        ([None, "W"], [None, "W"], "main", {"main", "W"}, False),
        (["V", "W"], ["V", "W"], "W", {"V", "W"}, True),
    ],
)
def test_rows_with_no_location(counted_at, sold_at, ordered_for, sold_from, guessed):
    sold = {"item_id": "A", "date": "2026-01-05", "quantity": [1, 9], "location_id": sold_at}
    tables, issues = clean(
        stock=counts(5, [9] * len(counted_at), location_id=counted_at),
        demand=sold,
        purchase_orders=lines([10], [9]),
    )
    assert tables["purchase_orders"]["location_id"].tolist() == [ordered_for]
    assert set(tables["demand"]["location_id"]) == set(tables["stock"]["location_id"]) == sold_from
    assert ("no_location" in set(issues["rule"])) == guessed

from datetime import UTC, date, datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from planning import InputError
from planning.sources.known import business_date, known_rows
from planning.sources.typed import typed
from planning.tables import INPUTS

MONTREAL = "America/Montreal"


def lines(timezone="UTC", **columns):
    frame = pd.DataFrame({"item_id": "A", "date": "2026-01-05", "quantity": 1} | columns)
    return typed(INPUTS["demand"], frame, timezone)


@pytest.mark.parametrize(
    ("given", "ids"),
    [
        (["007", "7", " NA "], ["007", "7", "NA"]),
        ([7, 12], ["7", "12"]),
        ([7.0, 1.5], ["7", "1.5"]),
        (pd.Series([7.0, "x", 3], dtype=object), ["7", "x", "3"]),
        (pd.Categorical(["b", "a"]), ["b", "a"]),
        (pd.array([9007199254740993], "Int64"), ["9007199254740993"]),
    ],
)
def test_ids_are_text(given, ids):
    assert lines(item_id=given)["item_id"].tolist() == ids


@pytest.mark.parametrize(
    "given",
    [
        ["2026-01-05"],
        ["2026-01-05 23:30:00"],
        ["2026-01-06T02:00:00Z"],
        ["2026-01-06 03:00:00+01:00"],
        [date(2026, 1, 5)],
        [datetime(2026, 1, 6, 2, tzinfo=UTC)],
        pd.to_datetime(["2026-01-05 18:00"]),
        pd.array([date(2026, 1, 5)], pd.ArrowDtype(pa.date32())),
    ],
)
def test_dates_follow_the_business_time_zone(given):
    assert lines(MONTREAL, date=given)["date"].tolist() == [pd.Timestamp("2026-01-05")]


@pytest.mark.parametrize("given", [["5.1"], [Decimal("5.10")], np.float32([5.1]), ["+.51e1"]])
def test_numbers_arrive_exactly(given):
    assert lines(quantity=given)["quantity"].tolist() == [5.1]


@pytest.mark.parametrize(
    ("column", "cell", "fault"),
    [
        ("quantity", "1,5", 'quantity "1,5" is not a number'),
        ("quantity", np.inf, 'quantity "inf" is not a number'),
        ("quantity", None, "quantity is empty"),
        ("date", "03/04/2026", 'date "03/04/2026" is not a date'),
        ("date", "2026-02-30", 'date "2026-02-30" is not a date'),
        ("date", 46000, 'date "46000" is not a date'),
        ("item_id", "  ", "item_id is empty"),
        ("item_id", "x" * 256, "at most 255 characters"),
        ("order_id", "a\0b", "is not plain text"),
        ("recorded_at", "soon", 'recorded_at "soon" is not a date and time'),
    ],
)
def test_an_unreadable_cell_is_null_and_quoted(column, cell, fault):
    row = lines(**{column: [cell]}).iloc[0]
    assert pd.isna(row[column])
    assert fault in row["fault"]


def test_flags_and_statuses_in_any_spelling():
    frame = pd.DataFrame({"item_id": list("abcde"), "whole_units": ["Yes", 0, True, None, 1.0]})
    flags = typed(INPUTS["items"], frame, "UTC")["whole_units"]
    assert flags.tolist() == [True, False, True, pd.NA, True]
    assert lines(status=["Canceled", "SPECIAL"])["status"].tolist() == ["cancelled", "special"]


def test_a_missing_required_column_is_named():
    with pytest.raises(InputError, match="demand lacks the required column quantity"):
        typed(INPUTS["demand"], pd.DataFrame({"item_id": ["A"], "date": ["2026-01-05"]}), "UTC")


def test_clock_changes_and_far_dates_do_not_stop_readings():
    moments = ["2026-11-01 01:30", "2026-03-08 02:30", "9999-12-31 23:59", "0001-01-01 00:00"]
    frame = pd.DataFrame({"site_id": "T", "read_at": moments, "level": 1})
    read_at = typed(INPUTS["readings"], frame, MONTREAL)["read_at"]
    assert read_at[0] == pd.Timestamp("2026-11-01 05:30", tz="UTC")
    assert read_at[1] == pd.Timestamp("2026-03-08 07:00", tz="UTC")
    assert read_at[3].year < 1900 < 2100 < read_at[2].year


def test_only_what_was_dated_and_recorded_before_the_morning_is_known():
    frame = lines(
        MONTREAL,
        quantity=[1, 2, 3, 4, 5],
        date=["2026-01-04", "2026-01-05", "2026-01-02", "2026-01-02", "9999-12-31"],
        recorded_at=[None, None, "2026-01-05T04:59:00Z", "2026-01-05T05:00:00Z", None],
    )
    known = known_rows(INPUTS["demand"], frame, date(2026, 1, 5), MONTREAL)
    assert known["quantity"].tolist() == [1, 3]


def test_an_order_closed_that_day_or_later_is_still_open():
    table = INPUTS["purchase_orders"]
    orders = {"order_id": list("abc"), "item_id": "A", "ordered_on": "2026-01-01", "quantity": 1}
    orders |= {"status": "cancelled", "closed_on": ["2026-01-04", "2026-01-05", "2026-02-01"]}
    known = known_rows(table, typed(table, pd.DataFrame(orders), "UTC"), date(2026, 1, 5), "UTC")
    assert known["status"].tolist() == ["cancelled", "open", "open"]
    assert known["closed_on"].notna().tolist() == [True, False, False]


def test_nine_in_the_evening_in_montreal_is_still_that_day():
    assert business_date(MONTREAL, datetime(2026, 3, 3, 2, tzinfo=UTC)) == date(2026, 3, 2)

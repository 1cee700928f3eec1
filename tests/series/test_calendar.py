import numpy as np
import pandas as pd
import pytest

from planning.series.calendar import (
    next_working_day,
    parse_weekdays,
    previous_working_day,
    public_holidays,
)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("Mon,Thu", "1001000"),
        (" thursday; MON ", "1001000"),
        ("Tues Thurs", "0101000"),
        ("Mon - Fri", "1111100"),
        ("Sat-Mon,We", "1010011"),
        ("", "1111111"),
    ],
)
def test_weekday_lists(text, flags):
    assert parse_weekdays(text) == tuple(flag == "1" for flag in flags)


@pytest.mark.parametrize("text", ["Mon,Thx", "T", "1,4", "Mon-", "never"])
def test_other_words_are_refused(text):
    with pytest.raises(ValueError, match="not a weekday"):
        parse_weekdays(text)


def test_an_unknown_country_is_refused():
    with pytest.raises(ValueError, match="'Narnia' is not a country"):
        public_holidays("Narnia", 2026)


def test_each_row_keeps_its_own_calendar():
    weekdays = pd.Series([None, "Mon,Thu", "Mon,Thu", "Wed", "Wed"], dtype="str")
    country = [None, None, "CA", "CA", "CA-QC"]
    days = ["2026-01-01", "2025-12-30", "2025-12-30", "2026-06-24", "2026-06-24"]
    rolled = next_working_day(days, weekdays, country).astype(str).tolist()
    assert rolled == ["2026-01-01", "2026-01-01", "2026-01-05", "2026-06-24", "2026-07-08"]


def test_rolling_back_crosses_the_new_year_and_keeps_nulls():
    rolled = previous_working_day(np.array(["2026-01-02", "NaT"], "datetime64[s]"), "Thu", "US")
    assert rolled.astype(str).tolist() == ["2025-12-18", "NaT"]

import pandas as pd
import pytest

from planning.errors import InputError


@pytest.fixture
def dates(saved):
    def dates(*cells, **input):
        rows = "".join(f"A;{cell};1\n" for cell in cells)
        found = saved("item_id;Date;quantity\n" + rows, **input)["date"]
        return found.dt.strftime("%Y-%m-%d").fillna("unread").tolist()

    return dates


@pytest.fixture
def numbers(saved):
    def numbers(*cells, separator=";", **input):
        rows = [["item_id", "date", "Quantity"], *(["A", "2026-01-01", f'"{c}"'] for c in cells)]
        found = saved("\n".join(map(separator.join, rows)), **input)["quantity"]
        return found.astype(object).fillna("unread").tolist()

    return numbers


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-14", "2026/3/14", "20260314", "14/03/2026", "3/14/26", "14-03-2026"),
        *("14. 3. 2026", "14-Mar-26", "14MAR2026", "March 14th, 2026", "Saturday, 14 March 2026"),
        *("14 mars 2026", "14. März 2026", "14 de marzo de 2026", "2026-Mar-14", "46095"),
        *("46095,75", "3/14/2026 11:59 PM", "2026-03-14T08:00:00.123Z"),
    ],
)
def test_spellings_of_one_day(dates, cell):
    assert dates(cell) == ["2026-03-14"]


def test_one_cell_settles_its_whole_column(dates):
    assert dates("03/04/2025", "13/04/2025") == ["2025-04-03", "2025-04-13"]
    assert dates("03/04/2025", "04/13/2025") == ["2025-03-04", "2025-04-13"]


@pytest.mark.parametrize(
    "cells",
    [("03/04/2025", "05/04/2025"), ("03/04/2025", "13/04/2025", "04/13/2025"), ("25-03-14",)],
    ids=["either way", "both ways", "year or day"],
)
def test_doubtful_dates_stop_the_run(dates, cells):
    with pytest.raises(
        InputError, match=r"demand\.csv, column 'Date'.* date_order = \"day-first\""
    ):
        dates(*cells)


def test_the_setting_resolves_dates_and_a_slip_does_not_overrule_it(dates):
    cells = ("03/04/2025", "05/04/2025", "04/13/2025")
    assert dates(*cells, date_order="day-first") == ["2025-04-03", "2025-04-05", "unread"]
    assert dates("25-03-14", date_order="year-first") == ["2025-03-14"]


def test_a_column_that_plainly_contradicts_the_setting_keeps_its_own_format(dates, numbers):
    assert (
        dates("03/04/2025", "04/13/2025", "04/14/2025", date_order="day-first")[0] == "2025-03-04"
    )
    assert numbers("45.123", "45.1234", "45.12", decimal_mark=",") == [45.123, 45.1234, 45.12]


def test_a_cell_in_another_format_is_not_read_by_its_own(dates):
    assert dates(*["13/04/2025"] * 10, "03/04/2025", "04/13/2025", "31/02/2025", "46095")[-4:] == [
        "2025-04-03",
        *["unread"] * 3,
    ]


def test_dotted_dates_put_the_day_first(dates):
    assert dates("03.04.2025") == ["2025-04-03"]


def test_a_doubtful_column_follows_the_others_of_its_file(saved):
    header = "order_id,item_id,quantity,ordered_on,due_on\n"
    orders = saved(header + "P,A,1,01/20/2026,02/03/2026\n", "purchase_orders.csv")
    assert orders["due_on"][0] == pd.Timestamp("2026-02-03")


def test_times_keep_their_half_of_the_day_and_their_offset(saved):
    cells = ["1/13/2026 12:05 AM", "1/13/2026 1:05:09 p.m.", "1/13/2026 08:00 -05:00"]
    readings = saved(
        "site_id,read_at,level\n" + "".join(f"T,{c},1\n" for c in cells), "readings.csv"
    )
    times = readings["read_at"].dt.strftime("%H:%M:%S")
    assert times.tolist() == ["00:05:00", "13:05:09", "13:00:00"]


@pytest.mark.parametrize(
    "cell",
    [
        "123456.5",
        "123,456.50",
        "123.456,5",
        "123 456,5",
        "123\u202f456.5",
        "123'456.5",
        "1,23,456.5",
    ],
)
def test_spellings_of_one_number(numbers, cell):
    assert numbers(cell, f"({cell})", f"−{cell}") == [123456.5, -123456.5, -123456.5]


def test_the_column_settles_three_digits_after_a_mark(numbers):
    assert numbers("1,250", "2,5") == [1.25, 2.5]
    assert numbers("1,250", "2.5") == [1250, 2.5]
    assert numbers("1.250", "0.125") == [1.25, 0.125]
    assert numbers("1.250", "1.000.000") == [1250, 1e6]
    assert numbers("1.250", "7", separator=",") == [1.25, 7]


@pytest.mark.parametrize(("cell", "separator"), [("1,250", ";"), ("1.250", ";"), ("1,250", ",")])
def test_doubtful_numbers_stop_the_run_until_the_setting_is_given(numbers, cell, separator):
    with pytest.raises(InputError, match=r"column 'Quantity'.*decimal_mark"):
        numbers(cell, "7", separator=separator)
    assert numbers(cell, "7", separator=separator, decimal_mark=cell[1]) == [1.25, 7]


def test_what_is_no_number_stays_unread(numbers):
    assert numbers("1,2,3", "12 boxes", "5%", "$4", "1 2", "--3", "(-3)") == ["unread"] * 7


def test_money_shares_flags_and_blanks(saved):
    items = saved(
        "item_id;unit_cost;service_level;whole_units;category\n"
        "NA;1 200,50 €;97,5 %;Oui;NULL\nB;$3;0,9;FALSCH;None\nC;n/a;-;;\nD;#N/A;;maybe;\n",
        "items.csv",
    )
    assert items["item_id"][0] == "NA"
    assert items["unit_cost"][:2].tolist() == [1200.5, 3]
    assert items["service_level"][:2].tolist() == [0.975, 0.9]
    assert items["whole_units"][:2].tolist() == [True, False]
    assert items["category"].dropna().tolist() == ["None"]
    assert items["fault"].notna().tolist() == [False, False, False, True]


def test_full_width_digits(numbers, dates):
    assert numbers("\uff11\uff12\uff0e\uff15") == [12.5]
    assert dates("\uff11\uff13/04/2025") == ["2025-04-13"]

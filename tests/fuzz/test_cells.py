"""Dates and numbers, as files write them."""

from datetime import date, datetime

import pandas as pd
from hypothesis import strategies as st

from planning.sources.files import dates, numbers, words
from planning.sources.typed import typed
from planning.tables import INPUTS, Kind
from planning.tables.limits import MAX_MAGNITUDE
from tests.fuzz.limits import capped, fuzzed, made_of

DATES = made_of(
    *("0", "1", "03", "12", "31", "99", "0000", "0001", "1970", "2026", "9999", "46000", "²", "٣"),
    *(
        "2026-03-02",
        "9999-12-31",
        "0001-01-01",
        " 23:59",
        ":60",
        ".123456789",
        "+25:00",
        "-05",
        "Z",
    ),
    *("-", "/", ".", ",", " ", "T", ":", " at ", "pm", "Mar", "févr.", "Monday", "1st"),
)
NUMBERS = made_of(
    *("0", "1", "12", "000", "250", "9" * 20, "e", "E+", "e999", "²", "٣", "１", "½", "inf", "nan"),  # noqa: RUF001
    *(
        ".",
        ",",
        " ",
        "\u00a0",
        "'",
        "-",
        "−",
        "+",
        "(",
        ")",
        "%",
        "$",
        "EUR",
        " days",
        "wk",
        " to ",
    ),
)


def cases(*kinds):
    """One column for each way in which cells of these kinds are read."""
    columns = ((table, column) for table in INPUTS.values() for column in table.columns)
    ways = {(c.kind, c.unit, c.required, t.name == "demand"): (t, c) for t, c in columns}
    return st.sampled_from([(t.name, c.name) for t, c in ways.values() if c.kind in kinds])


def read(table, name, notation, form, cells):
    """The values and faults of the cells, by the steps that a file's column takes."""
    table, column = INPUTS[table], INPUTS[table][name]
    with capped():
        plain = words.read(pd.Series(cells, dtype="str"), column)
        given = {name: notation.read(plain.fillna(""), form, column).fillna(plain)}
        blank = {c.name: "" for c in table.columns if c.required}
        rows = typed(table, pd.DataFrame(blank | given), "America/Toronto")
    return rows[name], rows["fault"].fillna("").str.contains(f'{name} "', regex=False)


@fuzzed(
    25,
    cases(Kind.DATE, Kind.MOMENT),
    st.sampled_from(dates.FORMATS),
    st.lists(DATES, min_size=1, max_size=20),
)
def test_any_text_is_a_date_or_a_fault(case, form, cells):
    values, faulty = read(*case, dates, form, cells)
    assert not (values.notna() & faulty).any()
    if INPUTS[case[0]][case[1]].required:
        has_year = pd.Series(cells).str.contains("2026")
        assert (values.notna() | faulty)[has_year].all()


@fuzzed(
    25,
    cases(Kind.NUMBER),
    st.sampled_from(numbers.FORMATS),
    st.lists(NUMBERS, min_size=1, max_size=20),
)
def test_any_text_is_a_number_or_a_fault(case, mark, cells):
    values, faulty = read(*case, numbers, mark, cells)
    assert (values.dropna().abs() <= MAX_MAGNITUDE).all()
    assert not (values.notna() & faulty).any()
    assert (values.notna() | faulty)[pd.Series(cells).str.contains("[1-9]")].all()


WRITTEN = {
    "day-first": ("%d/%m/%Y", "%d.%m.%y", "%d %B %Y", "%d-%b-%y %H:%M"),
    "month-first": ("%m/%d/%Y %I:%M %p", "%b %d, %Y", "%a, %B %d %Y"),
    "year-first": ("%Y%m%d", "%Y/%m/%d %H:%M:%S", "%y-%m-%d"),
}
MOMENTS = st.lists(st.datetimes(datetime(1971, 1, 1), datetime(2068, 1, 1)), min_size=1)


@fuzzed(15, st.sampled_from([(o, f) for o, forms in WRITTEN.items() for f in forms]), MOMENTS)
def test_a_written_date_is_read_back(written, moments):
    order, form = written
    values, _ = read("stock", "date", dates, order, [f"{m:{form}}" for m in moments])
    assert list(values.dt.date) == [date(m.year, m.month, m.day) for m in moments]


MARKS = st.sampled_from([(".", ","), (",", "."), (",", "\u202f"), (".", "'"), (".", "")])
NEGATIVE = st.sampled_from(["-{}", "({})", "{}-"])


@fuzzed(15, MARKS, NEGATIVE, st.lists(st.integers(-(10**14), 10**14), min_size=1))
def test_a_written_number_is_read_back(marks, negative, cents):
    def written(amount):
        text = f"{abs(amount) / 100:,.2f}".translate({ord("."): marks[0], ord(","): marks[1]})
        return negative.format(text) if amount < 0 else text

    values, _ = read("demand", "quantity", numbers, marks[0], list(map(written, cents)))
    assert list(values) == [amount / 100 for amount in cents]

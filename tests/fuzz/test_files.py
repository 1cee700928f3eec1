"""Delimited text and its headers, from the bytes of a file to typed rows."""

import csv
import io
import tempfile
from pathlib import Path

import pandas as pd
from hypothesis import example
from hypothesis import strategies as st

from planning import InputError
from planning.settings import Settings
from planning.sources import open_source
from planning.sources.typed import typed
from planning.tables import INPUTS
from tests.fuzz.limits import capped, fuzzed, made_of
from tests.small_company import AS_OF

HEADERS = made_of(
    *("item_id", "Item", "SKU", "Artikel", "date", "Qty", "quantity", "on hand", "Total", "type"),
    *("Jan 2026", "Feb-26", "2026-03", "2026-03-02", "W09", "2026", "Q1", "0000", "13", "46000"),
    *("status", "price", "location", " ", "(", ")", "#", "/", "_", "\n", "\ufeff", "²"),
)
CELLS = made_of(
    *("A", "007", "1", "2,5", "1.250", "-", "2026-03-02", "03/04/26", "Total", "sale", "n/a"),
    *(",", ";", "\t", "|", '"', '""', '" ', " ", "\n", "\r", "\r\n", "\0", "\x1a", "é", "sep="),
)
USUAL = {
    "demand": ["item_id", "date", "quantity"],
    "stock": ["item_id", "on_hand"],
    "items": ["item_id", "description"],
    "item_suppliers": ["item_id", "supplier_id", "lead_time_days"],
}
TABLES, SEPARATORS = st.sampled_from(list(USUAL)), st.sampled_from(",;\t|")
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])


def read(name, content):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, f"{name}.csv").write_bytes(content)
        with capped(), open_source(Settings(source=folder), AS_OF) as source:
            frames = [typed(INPUTS[name], batch, "UTC") for batch in source.read(name) or ()]
    return pd.concat(frames) if frames else None


def assert_rows_or_refusal(name, content):
    try:
        rows = read(name, content)
    except InputError as refusal:
        assert name in str(refusal)
    else:
        assert rows is None or (rows["item_id"].notna() | rows["fault"].notna()).all()


def as_csv(rows, separator):
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    return text.getvalue()


@fuzzed(25, TABLES, st.booleans(), st.binary())
def test_any_bytes(name, has_header, content):
    assert_rows_or_refusal(name, (",".join(USUAL[name]) + "\n").encode() * has_header + content)


@fuzzed(25, TABLES, SEPARATORS, ENCODINGS, st.lists(st.lists(CELLS, max_size=4), max_size=4))
def test_any_lines_under_a_good_header(name, separator, encoding, rows):
    text = "\n".join(map(separator.join, [USUAL[name], *rows]))
    assert_rows_or_refusal(name, text.encode(encoding, "replace"))


def test_an_overlong_id_over_many_lines_is_not_copied_to_each():
    lines = [
        "item_id,date,quantity",
        *(f"{'x' * 90_000 * (n == 0)},2026-01-05,1" for n in range(50_000)),
    ]
    rows = read("demand", "\n".join(lines).encode())
    assert len(rows) == 50_000 and rows["fault"].notna().all()


@fuzzed(25, TABLES, st.integers(0, 3), st.lists(HEADERS, max_size=6))
def test_any_headers_over_good_lines(name, kept, headers):
    headers = [*USUAL[name][:kept], *headers]
    row = ["A", "2026-03-02", *"1234567"][: len(headers)]
    assert_rows_or_refusal(name, as_csv([headers, row, ["B", *row[1:]]], ",").encode())


DESCRIPTIONS = st.text(st.sampled_from('ab1 ,;\t|"\né'), max_size=12).map("x{}x".format)


@example(";", "utf-8", ['x" ;x', 'x;" ;x', 'x\n" ;x'])
@fuzzed(15, SEPARATORS, ENCODINGS, st.lists(DESCRIPTIONS, min_size=1, max_size=8))
def test_what_a_csv_writer_wrote_is_read_back(separator, encoding, texts):
    rows = [USUAL["items"], *([f"A{number}", text] for number, text in enumerate(texts))]
    content = as_csv(rows, separator).encode(encoding.replace("cp1252", "utf-8"))
    assert list(read("items", content)["description"]) == texts

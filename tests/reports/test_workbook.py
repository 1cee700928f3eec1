import csv
from datetime import datetime

import pytest
from openpyxl import load_workbook

from planning import InputError
from planning.reports import workbook
from planning.reports.workbook import export
from tests.reports.published import FORMULA, WARNING


def records(sheet):
    heading, *rows = sheet.values
    return [dict(zip(heading, row, strict=True)) for row in rows]


def test_the_workbook_has_real_dates_and_numbers_and_no_formula(warehouse, tmp_path):
    book = load_workbook(*export(warehouse, tmp_path / "new" / "plan.xlsx"))
    assert book.sheetnames[:4] == ["Summary", "Orders", "Expedite", "Surplus"]
    boxed, bolt = records(book["Orders"])
    assert (bolt["Supplier"], bolt["Order on"]) == ("R", datetime(2026, 3, 4))
    assert (boxed["Item"], boxed["Description"]) == ("007", FORMULA)
    assert (boxed["Quantity"], boxed["Purchase quantity"], boxed["Value, EUR"]) == (48, 4, 96)
    assert book["Orders"]["I2"].number_format == "#,##0.00####"  # A price of 0.004 is not 0.00.
    assert "reorder point is 50" in boxed["Review"]
    assert boxed["Runs out on"] > bolt["Runs out on"] == datetime(2026, 3, 2)
    assert [line["Order"] for line in records(book["Expedite"])] == ["PO-7"]
    assert [visit["Site"] for visit in records(book["Visits"])] == ["T1", "T2"]
    assert list(book["Summary"].values)[3][:4] == ("Line to order today", None, 1, 96)
    assert book["Summary"]["A2"].value == WARNING
    assert [row["Rule"] for row in records(book["Set aside"])] == ["unknown_item"]
    assert [row["Achieved"] for row in records(book["Scorecard"])][::3] == pytest.approx([0.9, 0.6])
    assert "@Acme" in [alert["Name"] for alert in records(book["Alerts"])]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert all(
        sheet.freeze_panes == "A2" and sheet.auto_filter.ref for sheet in book.worksheets[1:]
    )


def test_a_full_sheet_says_what_it_left_out(warehouse, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 1)
    book = load_workbook(*export(warehouse, tmp_path / "plan.xlsx"))
    assert len(records(book["Orders"])) == 1
    assert "left out" in book["Summary"]["A3"].value


def test_csv_disarms_formulas_and_nothing_else(warehouse, tmp_path):
    files = export(warehouse, tmp_path / "plan.csv")
    assert [file.name for file in files[:3]] == ["plan.csv", "plan-visits.csv", "plan-alerts.csv"]
    with files[0].open(encoding="utf-8-sig", newline="") as file:
        line, _, _ = csv.DictReader(file)
    assert (line["description"], line["supplier_name"]) == (f"'{FORMULA}", "'@Acme")
    assert (line["item_id"], line["quantity"], line["order_on"]) == ("007", "48", "2026-03-02")


def test_another_format_is_refused(warehouse, tmp_path):
    with pytest.raises(InputError, match=r"must end in \.xlsx or \.csv"):
        export(warehouse, tmp_path / "plan.pdf")


def test_a_path_that_cannot_be_written_is_named_and_leaves_nothing_behind(warehouse, tmp_path):
    (tmp_path / "plan.xlsx").mkdir()
    with pytest.raises(OSError, match=r"Cannot write .*plan\.xlsx"):
        export(warehouse, tmp_path / "plan.xlsx")
    assert [path.name for path in tmp_path.iterdir()] == ["plan.xlsx"]

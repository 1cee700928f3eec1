import io
import zipfile
from datetime import date, datetime

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from planning.errors import InputError

HEADER = ["Item ID", "Date", "Quantity"]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


@pytest.fixture
def read(saved):
    def read(book):
        book.save(content := io.BytesIO())
        return saved(content.getvalue(), "demand.xlsx")

    return read


def test_cells_are_read_as_the_sheet_shows_them(read):
    rows = [
        ["Sales report"],
        [],
        [None, *HEADER],
        [None, "007", date(2026, 1, 13), 1.125],
        [],
        [None, 7, datetime(2026, 1, 13, 9, 30), "2,5"],
        [None, 7, "13/01/2026", 3],
        [None, "X", "2026-01-13", "#DIV/0!"],
    ]
    book = workbook(Notes=[["Exported on Monday"]], Sales=rows)
    book["Sales"]["B7"].number_format = "00000"
    book.epoch = MAC_EPOCH
    demand = read(book)
    assert demand["item_id"].tolist() == ["007", "7", "00007", "X"]
    assert set(demand["date"]) == {pd.Timestamp("2026-01-13")}
    assert demand["quantity"][:3].tolist() == [1.125, 2.5, 3]
    assert "#DIV/0!" in demand["fault"][3]


def test_of_two_sheets_with_the_table_one_must_bear_its_name(read):
    old, new = [HEADER, ["old", 46000, 1]], [HEADER, ["new", 46095, 1]]
    assert read(workbook(Old=old, Demand=new))["item_id"].tolist() == ["new"]
    with pytest.raises(InputError, match="on the sheets 'Old' and 'New'"):
        read(workbook(Old=old, New=new))


def test_dates_that_a_spreadsheet_half_converted_are_refused(read):
    cells = [date(2026, 3, 1), date(2026, 4, 1), "13/01/2026"]
    with pytest.raises(InputError, match=r"column 'Date'.*swapped their days and months"):
        read(workbook(Sales=[HEADER, *(["A", cell, 1] for cell in cells)]))


def test_a_workbook_that_unpacks_hugely_is_refused_unread(saved, monkeypatch):
    monkeypatch.setattr("planning.sources.files.workbooks.MAX_WORKBOOK_BYTES", 2**20)
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 2**22)
    with pytest.raises(InputError, match="unpacks to 4 MiB, and the limit for a workbook is 1 MiB"):
        saved(content.getvalue(), "demand.xlsx")


def test_what_is_no_workbook_is_refused_by_name(saved):
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as other:
        other.writestr("notes.txt", "no sheets")
    for content in (b"item_id,date,quantity\n", archive.getvalue()):
        with pytest.raises(InputError, match=r"demand\.xlsx is damaged"):
            saved(content, "demand.xlsx")

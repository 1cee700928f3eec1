import pandas as pd
import pytest

from planning.errors import InputError

CLEAN = "item_id,date,quantity\n007,2026-01-13,1200.5\nÉ-1,2026-02-03,-2\n"
TABS = CLEAN.replace(",", "\t")

AS_SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": TABS.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows code page": CLEAN.encode("cp1252"),
    "Windows line ends": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "bars": CLEAN.replace(",", "|"),
    "padding": CLEAN.replace(",", " , "),
    "padded quotes": 'item_id,date,quantity\n "007" ,2026-01-13,1200.5\nÉ-1,2026-02-03,"-2" \n',
    "German": "sep=;\nItem ID;DATE;Quantity\n007;13.01.2026;1.200,5\nÉ-1;03.02.2026;2-\n",
    "American": 'ItemID,Date,Quantity\n="007",1/13/26,"1,200.50"\nÉ-1,2/3/26,(2)\n',
    "titles": 'Sales, by date\n"Unclosed title\n,,\n\n' + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,\n\n"),
    "page breaks": CLEAN.replace("É", "item_id,date,quantity\nÉ"),
    "wrapped header": CLEAN.replace("item_id", '"Item\nID"'),
    "separator after each row": CLEAN.replace("5\n", "5,\n").replace("2\n", "2,\n"),
    "other columns": 'x,quantity,date,item_id\n"a\nb",1200.5,2026-01-13,\'007\n,-2,2026-02-03,É-1',
}


@pytest.mark.parametrize("content", AS_SAVED.values(), ids=AS_SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(saved, content):
    demand = saved(content)
    assert demand["item_id"].tolist() == ["007", "É-1"]
    assert demand["date"].tolist() == [pd.Timestamp("2026-01-13"), pd.Timestamp("2026-02-03")]
    assert demand["quantity"].tolist() == [1200.5, -2]
    assert demand["fault"].isna().all()


def test_a_row_shifted_by_an_unquoted_comma_is_marked(saved):
    items = saved("item_id,description,category\nA,Bolt,x\nB,Nut, M8,x\nC,Pin\nD,,", "items.csv")
    assert items["fault"].notna().tolist() == [False, True, False, False]
    assert "4 cells under a header of 3" in items["fault"][1]


def test_an_unclosed_quote_does_not_swallow_the_rows_after_it(saved):
    with pytest.raises(InputError, match=r"items\.csv, line 3: a cell starts with a quotation"):
        saved('item_id,description\nA,1/2" pipe\nB,"Nut\nC,Pin\n', "items.csv")


def test_a_missing_column_is_named_with_the_setting_that_maps_it(saved):
    with pytest.raises(
        InputError, match=r"'Thing', 'date', 'quantity'.*input\.columns\.demand\.item"
    ):
        saved("Sales\nThing;date;quantity\nA;2026-01-01;1\n")


def test_mapped_headers_are_found_below_a_title(saved):
    columns = {"demand": {"item_id": "SKU", "date": "Day", "quantity": "Qty."}}
    demand = saved("Date;today\nsku;day;qty\nA;2026-01-01;4\n", columns=columns)
    assert demand["quantity"].tolist() == [4]


@pytest.mark.parametrize("content", ["", "\n\n", "item_id,date,quantity\n"])
def test_a_file_without_rows_is_an_empty_table(saved, content):
    assert saved(content).empty


def test_an_endless_line_is_refused(saved):
    with pytest.raises(InputError, match="a line of more than 100,000 characters"):
        saved(CLEAN + "x" * 200_000)


def test_the_last_batch_can_settle_the_format_of_the_first(saved, monkeypatch):
    monkeypatch.setattr("planning.sources.files.grid.BATCH_ROWS", 4096)
    demand = saved("item_id,date,quantity\n" + "A,03/02/2026,1\n" * 9000 + "A,13/02/2026,1\n")
    assert len(demand) == 9001
    assert demand["date"][0] == pd.Timestamp("2026-02-03")


def test_a_zero_byte_costs_only_its_row(saved):
    assert saved(CLEAN.replace("É", "\0"))["fault"].notna().tolist() == [False, True]

"""Reports with groups, totals, a column per period, or every kind of movement."""

import io
from datetime import date

import numpy as np
import pandas as pd
import pytest

from planning.errors import InputError

LINES = ["A 2026-01-13 4", "A 2026-01-20 5", "B 2026-01-14 6", "B 2026-01-15 7"]
REPORTS = {
    "id on the first row": "A,2026-01-13,4\n,2026-01-20,5\nB,2026-01-14,6\n,2026-01-15,7",
    "id on a row of its own": "A,,\n,2026-01-13,4\n,2026-01-20,5\nTotal for A,,9\n"
    "B,,\n,2026-01-14,6\n,2026-01-15,7\nTotal B,,13\nTOTAL,,22",
    "subtotals": "A,2026-01-13,4\nA,2026-01-20,5\nA Total,,9\nB,2026-01-14,6\nB,2026-01-15,7\n"
    ",Subtotal,13\nGrand Total,,22",
}


@pytest.mark.parametrize("rows", REPORTS.values(), ids=REPORTS)
def test_a_report_gives_its_lines(exported, rows):
    read = exported({"demand.csv": f"SKU,Date,Qty\n{rows}"})
    assert read.rows("demand", "item_id date quantity") == LINES
    assert "demand.csv" in read.notes


def test_a_row_above_the_first_group_belongs_to_none(exported):
    read = exported({"demand.csv": "SKU,Date,Qty\n,,pcs\n" + REPORTS["id on the first row"]})
    assert read.rows("demand", "item_id date quantity") == ["- - -", *LINES]


def test_groups_run_on_across_batches(exported, monkeypatch):
    monkeypatch.setattr("planning.sources.files.grid.BATCH_ROWS", 256)
    rng = np.random.default_rng(1)
    ids = pd.Series(np.sort(rng.integers(100, 140, 900))).astype(str)
    sales = pd.DataFrame({"SKU": ids.mask(ids.duplicated()), "Date": "2026-01-13", "Qty": 1})
    read = exported({"demand.csv": sales.to_csv(index=False)})
    assert read.rows("demand", "item_id") == ids.tolist()


def test_an_orders_heading_holds_for_its_lines_but_not_for_the_next_order(exported):
    rows = "P1,V,2026-02-20,2026-03-09,A,1\n,,,,B,2\nP2,W,2026-02-23,,A,3\n,,,,C,4"
    read = exported({"purchase_orders.csv": f"PO,Vendor,PO Date,Due Date,SKU,Qty\n{rows}"})
    assert read.rows("purchase_orders", "order_id supplier_id ordered_on due_on item_id")[1::2] == [
        "P1 V 2026-02-20 2026-03-09 B",
        "P2 W 2026-02-23 - C",
    ]


@pytest.mark.parametrize(
    "content",
    [
        "SKU,Date,Qty\n" + "A,2026-01-13,4\n,2026-01-13,1\nB,2026-01-13,4\n" * 2,
        "SKU,Date,Qty,Invoice\nA,2026-01-13,4,1\n,2026-01-13,1,1\nB,2026-01-13,4,2\n,2026-01-13,1,2",
    ],
    ids=["ids that recur", "freight lines"],
)
def test_an_id_that_is_merely_missing_is_not_filled_in_unless_asked(exported, content):
    assert exported({"demand.csv": content})["demand"]["item_id"].isna().sum() == 2
    read = exported({"demand.csv": content}, fill_down={"demand": ["item_id"]})
    assert not read["demand"]["item_id"].hasnans


def test_a_total_is_told_from_an_item_or_supplier_of_that_name(exported):
    items = "SKU,Cost\nA,2\nTOTAL,7\nTotal 10W40,3\nGrand total,12\n"
    offers = "SKU,Vendor,Lead Time\nA,Total,7\nTOTAL,Total,7\n"
    read = exported({"items.csv": items, "item_suppliers.csv": offers})
    assert read.rows("items", "item_id") == ["A", "TOTAL", "Total 10W40"]
    assert len(read["item_suppliers"]) == 2
    read = exported({"items.csv": "SKU,Cost\nA,2\nB,7\nTotal,9\n"})
    assert read.rows("items", "item_id") == ["A", "B"]


@pytest.mark.parametrize(
    ("headers", "days"),
    [
        ("Dec 2025;Jan 2026;Feb 2026", "2025-12-31 2026-02-28"),
        ("Dec-25;Jan-26;Feb-26", "2025-12-31 2026-02-28"),
        ("Qty 2025-12;Qty 2026-01;Qty 2026-02", "2025-12-31 2026-02-28"),
        ("202512;202601;202602", "2025-12-31 2026-02-28"),
        ("01/12/2025;01/01/2026;01/02/2026", "2025-12-31 2026-02-28"),
        ("2026-W01;2026-W02;2026-W03", "2026-01-04 2026-01-18"),
        ("05/01/2026;12/01/2026;19/01/2026", "2026-01-05 2026-01-19"),
    ],
)
def test_a_column_per_period(exported, headers, days):
    read = exported(
        {"demand.csv": f"SKU;{headers};Total\nA;4;0;1,5;5,5\nB;;-;;0\nTotal;4;0;1,5;5,5"}
    )
    first, last = days.split()
    assert read.rows("demand", "item_id date quantity") == [f"A {first} 4", f"A {last} 1.5"]


def test_months_as_a_sheet_or_a_column_holds_them(exported):
    read = exported(
        {"sales.xlsx": {"S": [["SKU", date(2026, 1, 1), date(2026, 2, 1)], ["A", 0, 2.5]]}}
    )
    assert read.rows("demand", "date quantity") == ["2026-02-28 2.5"]
    assert 'purchasing.period = "month"' in read.notes
    read = exported({"demand.csv": "SKU,Month,Qty\nA,2026-01,1\nA,Feb 2026,2\n"})
    assert read.rows("demand", "date") == ["2026-01-31", "2026-02-28"]


@pytest.mark.parametrize("headers", ["Jan,Feb,Mar", "Jan 12,Jan 13,Jan 14"])
def test_periods_with_no_year_are_refused(exported, headers):
    with pytest.raises(InputError, match="lacks the required column date"):
        exported({"demand.csv": f"SKU,{headers}\nA,1,2,3\n"})


def ledger(*movements):
    return "SKU,Date,Entry Type,Qty\n" + "".join(f"A,2026-01-13,{each}\n" for each in movements)


@pytest.mark.parametrize(
    "movements",
    [
        ("Sale,-4", "Purchase,50", "Transfer Shipment,-9", "Consumption,-5", "Sales Return,1"),
        ("Invoice,4", "Receipt,50", "Negative Adjmt.,9", "Issue,5", "Credit Memo,1"),
        ("Sale,-4", "Sale,-5", "Purchase,-3", "Sale,1"),
    ],
)
def test_a_ledger_gives_its_sales_and_returns(exported, movements):
    read = exported({"Item Ledger Entries.csv": ledger(*movements)})
    assert read.rows("demand", "quantity") == ["4", "5", "-1"]
    assert "is a ledger" in read.notes
    assert exported({}, demand_sign="negative").rows("demand", "quantity") == ["-4", "-5", "1"]


def test_a_ledger_in_parquet(exported, tmp_path):
    pd.read_csv(io.StringIO(ledger("Sale,-4", "Purchase,9"))).to_parquet(
        tmp_path / "demand.parquet"
    )
    assert exported({}).rows("demand", "quantity") == ["4"]


@pytest.mark.parametrize("others", [("601,-4", "101,50"), ("Sale,-4", "Receipt,50")])
def test_unknown_kinds_of_movement_are_asked_about(exported, others):
    files = {"demand.csv": ledger(*others, "261,-5")}
    with pytest.raises(InputError, match=r"'261'.*\[input\.movements\]"):
        exported(files)
    read = exported(files, movements={"demand": [601, 261], "other": [101]})
    assert read.rows("demand", "quantity") == ["4", "5"]


def test_a_column_of_other_types_makes_no_ledger(exported):
    read = exported({"demand.csv": ledger("Cash,4", "Transfer,5", "Card,-1")})
    assert read.rows("demand", "quantity") == ["4", "5", "-1"]
    assert not read.notes


def test_sums_with_no_label_under_the_bins_are_no_stock(exported):
    rows = "A,A1,16\n,B2,4\n,,20\nB,A1,7\n,,7\nC,A1,5\n,,2\nD,A1,1\n,,1\n,,33"
    read = exported({"stock.csv": f"Item,Bin,Qty On Hand\n{rows}"})
    assert read.rows("stock", "item_id on_hand") == ["A 16", "A 4", "B 7", "C 5", "C 2", "D 1"]
    assert "the subtotal under A" in read.notes


def test_an_invoices_number_is_not_taken_for_the_item(exported):
    read = exported({"sales.csv": "Product/Service,Date,Num,Qty\nA,,,\n,2026-01-13,1001,4\n"})
    assert read.rows("demand", "item_id quantity") == ["A 4"]

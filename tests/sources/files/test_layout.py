"""The usual headers, and words for statuses, units and no date."""

import pytest

from planning.errors import InputError
from planning.sources.files.vocabulary import HEADERS, TABLE_NAMES
from planning.tables.inputs.exports import EXPORTED

SALE = "A,2026-01-13,4\n"


def test_the_vocabulary_speaks_of_declared_tables_and_columns():
    assert TABLE_NAMES.keys() <= EXPORTED.keys()
    assert all(set(columns) <= set(EXPORTED[name].names) for name, columns in HEADERS.items())


@pytest.mark.parametrize(
    "header",
    [
        "SKU,Date,Qty",
        "Part No.,Posting Date,Qty Shipped",
        "Item #,Invoice Date,Units Sold",
        "PRODUCT_CODE,TXNDATE,QTY",
        "StockCode,InvoiceDate,Quantity",
        "Artikelnr.,Datum,Menge",
        "Code article,Date,Quantité",
    ],
)
def test_usual_headers(exported, header):
    read = exported({"demand.csv": f"Item\n{header}\n{SALE}"})
    assert read.rows("demand", "item_id date quantity") == ["A 2026-01-13 4"]
    assert not read.notes


def test_a_quantity_in_another_unit_is_not_taken_for_ours(exported):
    with pytest.raises(InputError, match=r"input\.columns\.demand\.quantity"):
        exported({"demand.csv": f"SKU,Date,Qty (cases)\n{SALE}"})


def test_of_two_candidates_the_choice_is_told_or_asked_for(exported):
    read = exported({"demand.csv": "SKU,Qty Shipped,Date,Qty Ordered\nA,3,2026-01-13,4\n"})
    assert read.rows("demand", "quantity") == ["4"]
    assert "quantity is 'Qty Ordered', not 'Qty Shipped'. input.columns" in read.notes
    files = {"demand.csv": f"Item No,Part No,Date,Qty\nB,{SALE}"}
    with pytest.raises(InputError, match=r"'Item No' or 'Part No'. Set input\.columns"):
        exported(files)
    read = exported(files, columns={"demand": {"item_id": "Part No"}})
    assert read.rows("demand", "item_id") == ["A"]


def test_a_file_in_our_names_keeps_its_other_columns_to_itself(exported):
    read = exported(
        {"item_suppliers.csv": "item_id,supplier_id,lead_time_days,Price,MOQ\nA,V,7,9,5"}
    )
    assert read.rows("item_suppliers", "unit_price min_order_qty") == ["- 5"]
    assert "'Price', which is not read" in read.notes


def test_locations_count_only_if_demand_and_stock_both_name_them(exported):
    files = {"stock.csv": "SKU,Warehouse,On Hand\nA,North,1\nA,South,2\n"}
    read = exported(files | {"demand.csv": f"SKU,Date,Qty\n{SALE}"})
    assert read.rows("stock", "location_id bin on_hand") == ["- North 1", "- South 2"]
    assert "planned as one" in read.notes
    read = exported(files | {"demand.csv": f"Whse,SKU,Date,Qty\nNorth,{SALE}"})
    assert read.rows("stock", "location_id bin") == ["North -", "South -"]


@pytest.mark.parametrize(
    ("header", "cells", "days"),
    [
        ("Lead Time", "14D|2W|5 days|3 Weeks ARO|10|1M|1,5 wks", "14 14 5 21 10 30 11"),
        ("Lead Time (days)", "10 working days|2-3 weeks|5-7|soon|3 parsecs", "14 21 7 - -"),
        ("Lead time (weeks)", "2|1.5|4 days", "14 11 4"),
    ],
)
def test_lead_times_with_units(exported, header, cells, days):
    rows = "".join(f"A;V;{cell}\n" for cell in cells.split("|"))
    read = exported({"item_suppliers.csv": f"SKU;Vendor;{header}\n{rows}"})
    assert read.rows("item_suppliers", "lead_time_days") == days.split()
    assert ("the longer end" in read.notes) == ("-" in cells)


def orders(header, *cells):
    rows = "".join(f"P,A,2026-02-20,30,{cell}\n" for cell in cells)
    return {"purchase_orders.csv": f"PO No,SKU,Order Date,Qty Ordered,{header}\n{rows}"}


def test_usual_statuses_are_known_and_others_named(exported):
    files = orders("Status", "Partially Received", "RFQ", "Fully received", "VOID", "Billed")
    read = exported(files)
    assert read.rows("purchase_orders", "status") == ["open", "draft", "closed", "cancelled", "-"]
    assert "'Billed' are set aside. Say in input.statuses.purchase_orders" in read.notes
    read = exported(files, statuses={"purchase_orders": {"open": ["Billed", "RFQ"]}})
    assert read.rows("purchase_orders", "status")[1::3] == ["open", "open"]


def test_quotes_are_no_demand_and_unusual_statuses_that_count_are_named(exported):
    lines = "".join(f"{word},{SALE}" for word in ("Shipped", "Quote", "Parked"))
    read = exported({"demand.csv": f"Order Status,SKU,Date,Qty\n{lines}"})
    assert read.rows("demand", "status") == ["shipped", "cancelled", "parked"]
    assert "status is 'Parked' count as demand" in read.notes


def test_orders_that_all_lie_ahead_do_not_vanish_in_silence(exported):
    read = exported({"purchase_orders.csv": "PO,SKU,Order Date,Qty\nP,A,2026-05-03,1\n"})
    assert "No row of purchase_orders is dated before 2026-03-02" in read.notes


def test_what_is_outstanding_says_what_was_received(exported):
    assert exported(orders("Open Qty", 5, 30)).rows("purchase_orders", "received") == ["25", "0"]


def test_placeholders_are_no_dates(exported):
    cells = ["9999-12-31", "1753-01-01", "0000-00-00", "00/00/0000", "01/01/1900", "31.12.2099"]
    read = exported(orders("Due Date", *cells, "0001-01-01 00:00:00", 0, "2026-03-20"))
    assert read.rows("purchase_orders", "due_on fault") == ["- -"] * 8 + ["2026-03-20 -"]


def test_another_file_settles_the_order_of_day_and_month(exported):
    files = {"demand.csv": "SKU,Date,Qty\nA,03/02/2026,1\n"}
    files["stock.csv"] = "SKU,Date,On Hand\nA,27/02/2026,1\n"
    read = exported(files)
    assert read.rows("demand", "date") == ["2026-02-03"]
    assert '"day-first", as stock.csv is written' in read.notes
    with pytest.raises(InputError, match="date_order"):
        exported(files | {"weather.csv": "date,temperature\n02/27/2026,1\n"})

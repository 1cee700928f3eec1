"""Which file or sheet holds which table, and how ids match across them."""

import pytest

from planning.errors import InputError, SettingsError

ITEMS = [["SKU", "Cost"], ["0412", 2], ["B", 3]]


def sales(*days):
    return "SKU,Date,Qty\n" + "".join(f"A,2026-01-{day},1\n" for day in days)


def test_one_workbook_with_a_sheet_per_table(exported):
    header = ["SKU", "Date", "Qty"]
    sheets = {
        "Products": ITEMS,
        "Sales 2025": [header, ["B", "2025-12-30", 1]],
        "Sales 2026": [header, ["B", "2026-01-13", 2]],
        "Notes": [["Exported on Monday"]],
        "Sheet3": [],
    }
    read = exported({"company.xlsx": sheets})
    assert read.rows("items", "item_id") == ["0412", "B"]
    assert read.rows("demand", "quantity") == ["1", "2"]
    assert "sheet 'Notes' is not read" in read.notes and "Sheet3" not in read.notes
    assert "Notes" not in exported({}, ignore_files="*#notes").notes


@pytest.mark.parametrize(
    "names",
    [
        ("demand.csv", "demand 2026.csv"),
        ("demand_part1.csv", "demand_part2.csv"),
        ("Sales Jan 2026.csv", "Sales Feb 2026.csv"),
        ("demand/north.csv", "demand/south.csv"),
    ],
)
def test_a_table_in_several_files(exported, names):
    read = exported(dict(zip(names, (sales(13, 14), sales(15)), strict=True)))
    assert len(read["demand"]) == 3
    assert ("demand is read from" in read.notes) == names[0].startswith("Sales")


def test_exports_that_overlap_count_once_and_equal_lines_twice(exported):
    read = exported(
        {"demand 1.csv": sales(13, 14, 14, 15), "demand 2.csv": sales(14, 14, 15, 15, 16)}
    )
    assert [day[-2:] for day in read.rows("demand", "date")] == ["13", "14", "14", "15", "15", "16"]
    assert "demand 2.csv repeats 3 rows" in read.notes


def test_two_versions_of_a_table_are_not_added_up(exported):
    versions = {f"stock 2026-0{month}.csv": f"SKU,On Hand\nA,{month}\n" for month in (1, 2)}
    with pytest.raises(InputError, match=r"mostly the same stock.*input\.files\.stock"):
        exported(versions)
    assert exported({}, files={"stock": "*02.csv"}).rows("stock", "on_hand") == ["2"]
    assert exported({"stock.csv": "SKU,On Hand\nA,9\n"}).rows("stock", "on_hand") == ["9"]


def test_every_file_that_is_not_read_is_named_and_stops_nothing(exported):
    others = {
        "demand old.csv": sales(11),
        "sales.csv": sales(12),
        "Stuff on the way.csv": "PO No,SKU,Order Date,Qty\nP,A,2026-01-13,1\n",
        "vendors.csv": "Phone\n1\n",
        "locations.csv": "Aisle\n1\n",
        "scan.pdf": "%PDF",
        "broken.xlsx": "no workbook",
        "archive/demand.csv": sales(10),
    }
    read = exported({"demand.csv": sales(13)} | others)
    assert read.rows("demand", "date") == ["2026-01-13"]
    assert all(f"{name} is not read" in read.notes for name in others)
    assert 'input.files.purchase_orders = "Stuff on the way.csv"' in read.notes
    assert len(exported({}, files={"purchase_orders": "stuff*"})["purchase_orders"]) == 1


def test_two_usual_names_for_one_table_are_asked_about(exported):
    with pytest.raises(InputError, match=r"could each hold demand.*input\.files\.demand"):
        exported({"sales.csv": sales(13), "invoices.csv": sales(13)})
    with pytest.raises(SettingsError, match=r"has no .shipments\.csv"):
        exported({}, files={"demand": "shipments.csv"})


def test_one_list_of_items_gives_their_stock_and_offers(exported):
    products = "SKU,Unit Cost,Unit Price,Vendor,Lead Time,Qty On Hand\nA,2,5,V,7,11\n"
    read = exported({"products.csv": products, "sales.csv": sales(13)})
    assert read.rows("stock", "item_id on_hand") == ["A 11"]
    assert read.rows("item_suppliers", "supplier_id lead_time_days unit_price") == ["V 7 -"]
    assert "No file is named after stock" in read.notes


@pytest.mark.parametrize("files", [{}, {"item_suppliers": "Vendors.csv"}])
def test_a_list_of_vendors_with_a_row_per_item_holds_the_offers(exported, files):
    vendors = "SKU;Vendor Name;Lead Time (days);MOQ;Price\nA;V;7;10;2,5\nB;V;9;1;4\n"
    given = {"products.csv": "SKU\nA\nB\n", "sales.csv": sales(13), "Vendors.csv": vendors}
    read = exported(given, files=files)
    offers = read.rows("item_suppliers", "item_id supplier_id lead_time_days unit_price")
    assert offers == ["A V 7 2.5", "B V 9 4"] and "suppliers" not in read


def test_ids_that_a_spreadsheet_changed_are_put_right_where_there_is_no_doubt(exported):
    stock = "SKU,On Hand\n412,1\nb,1\n7,1\n55,1\n055,1\n"
    files = {"items.csv": "SKU\n0412\nB\n07\n007\n055\n", "stock.csv": stock}
    read = exported(files)
    assert read.rows("stock", "item_id") == ["0412", "B", "7", "55", "055"]
    assert "412 is read as 0412 of items" in read.notes and "both 055 and 55" in read.notes
    assert exported(files, exact_ids=True).rows("stock", "item_id")[:2] == ["412", "b"]


def test_locations_are_matched_as_other_ids_are(exported):
    files = {"locations.csv": "location_id,planned_with\nMain,\nVan1,Main\n"}
    read = exported(files | {"stock.csv": "item_id,location_id,on_hand\nA,VAN1,1\nA,MAIN,2\n"})
    assert read.rows("stock", "location_id") == ["Van1", "Main"]

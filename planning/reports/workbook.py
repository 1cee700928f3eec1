"""The current plan as a workbook, or as CSV files."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from planning.errors import SettingsError
from planning.reports.digest import Digest, review_first
from planning.reports.routes import export_geojson
from planning.reports.saving import replacing
from planning.warehouse import Warehouse

MOST_ROWS = 1_048_575
"""What a sheet holds under its header."""
EXCEL_EPOCH = pd.Timestamp("1899-12-30")
_LIKE_A_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
ACCENT = "#14532d"
NUMBER_FORMATS = {
    "text": "@",
    "quantity": "General",
    "estimate": "#,##0.0",
    "count": "#,##0",
    "money": "#,##0.00",
    "share": "0%",
    "fine share": "0.0%",
    "date": "ddd yyyy-mm-dd",
    "time": "[h]:mm",
}


class Field(NamedTuple):
    column: str
    heading: str
    width: int
    style: str = "text"


_SUPPLIER = (Field("supplier_id", "Supplier", 12), Field("supplier_name", "Supplier name", 26))
_ITEM = (
    Field("item_id", "Item", 14),
    Field("description", "Description", 34),
    Field("location_id", "Location", 11),
)
_VALUE, _ORDER_ON = Field("value", "Value", 13, "money"), Field("order_on", "Order on", 16, "date")
_QUANTITY = Field("quantity", "Quantity", 11, "quantity")
_WHY = (Field("priority", "Priority", 10, "count"), Field("reason", "Reason", 130))
_RISK = (
    Field("stockout_risk", "Risk", 8, "share"),
    Field("runs_out_on", "Runs out on", 16, "date"),
)
_REVIEW = Field("review", "Review", 60)
ORDERS = (
    *_SUPPLIER,
    *_ITEM,
    _QUANTITY,
    Field("purchase_quantity", "Purchase quantity", 12, "quantity"),
    Field("purchase_unit", "Purchase unit", 12),
    _VALUE,
    _ORDER_ON,
    Field("expected_on", "Expected on", 16, "date"),
    *_RISK,
    _REVIEW,
    *_WHY,
)
EXPEDITES = (
    *_SUPPLIER,
    Field("order_id", "Order", 14),
    *_ITEM,
    _QUANTITY,
    _VALUE,
    Field("expected_on", "Needed on", 16, "date"),
    *_RISK,
    _REVIEW,
    *_WHY,
)
VISITS = (
    Field("visit_on", "Visit on", 16, "date"),
    Field("site_id", "Site", 12),
    Field("name", "Name", 30),
    Field("area", "Area", 12),
    Field("direction", "Direction", 12),
    Field("quantity", "Quantity", 11, "estimate"),
    Field("unit", "Unit", 8),
    Field("level", "Level", 11, "estimate"),
    Field("capacity", "Capacity", 11, "estimate"),
    Field("due_on", "Due on", 16, "date"),
    Field("limit_on", "Limit on", 16, "date"),
    Field("risk", "Risk", 8, "share"),
    Field("basis", "Basis", 11),
    *_WHY,
)
ROUTES = (
    Field("route_on", "Day", 16, "date"),
    Field("vehicle_id", "Truck", 14),
    Field("location_id", "Depot", 12),
    Field("trips", "Trips", 7, "count"),
    Field("stops", "Stops", 7, "count"),
    Field("quantity", "Quantity", 11, "estimate"),
    Field("km", "km", 9, "count"),
    Field("hours", "Hours", 8, "estimate"),
    Field("shift_hours", "Shift", 8, "estimate"),
)
RUN_SHEET = (
    Field("route_on", "Day", 16, "date"),
    Field("vehicle_id", "Truck", 12),
    Field("trip", "Trip", 5, "count"),
    Field("trip_load", "Trip total", 9, "estimate"),
    Field("stop", "Stop", 5, "count"),
    Field("arrival", "After start", 7, "time"),
    Field("km", "km", 6, "estimate"),
    Field("site_id", "Site", 11),
    Field("name", "Name", 30),
    Field("address", "Address", 26),
    Field("direction", "Direction", 11),
    Field("product", "Product", 14),
    Field("quantity", "Quantity", 10, "estimate"),
    Field("unit", "Unit", 5),
    Field("reason", "Reason", 80),
)
ALERTS = (
    Field("kind", "Kind", 24),
    Field("subject_id", "Item, site or supplier", 16),
    Field("location_id", "Location", 11),
    Field("message", "Message", 150),
)
SURPLUS = (
    Field("kind", "Kind", 10),
    *_ITEM,
    Field("supplier_id", "Supplier", 12),
    Field("order_id", "Order", 14),
    _QUANTITY,
    _VALUE,
    Field("needed_on", "Needed on", 16, "date"),
    Field("reason", "Reason", 110),
)
CURVE = (
    Field("service_level", "Overall service", 10, "fine share"),
    Field("stock_value", "Stock value", 16, "money"),
    Field("yearly_cost", "Yearly cost", 16, "money"),
    Field("yearly_orders", "Order lines a year", 12, "count"),
)
SUPPLIERS = (*_SUPPLIER, _ORDER_ON, Field("lines", "Lines", 9, "count"), _VALUE)


def export(warehouse: Warehouse, path: Path | str) -> list[Path]:
    """Write the plan to an `.xlsx` or `.csv` path, or its routes to a `.geojson`; list the files.

    `plan.csv` holds the purchases, and `plan-visits.csv` and `plan-alerts.csv` the rest;
    `plan-surplus.csv` and `plan-stops.csv` are written if they have rows.
    """
    path = Path(path)
    if path.suffix.lower() == ".geojson":
        export_geojson(warehouse, path)
        return [path]
    if path.suffix.lower() not in (".xlsx", ".csv"):
        endings = ".xlsx or .csv, or for routes in .geojson"
        raise SettingsError(f"Cannot export to {path}: the name must end in {endings}.")
    with warehouse.read() as plan:
        digest = Digest.of(plan)
    if path.suffix.lower() == ".csv":
        return _write_csv_files(digest, path)
    with replacing(path) as draft, Workbook(draft, {"constant_memory": True}) as book:
        _write_workbook(book, digest)
    return [path]


def _by_supplier(lines: pd.DataFrame) -> pd.DataFrame:
    return review_first(lines.sort_values(["supplier_id", "priority"]))


def _write_csv_files(digest: Digest, path: Path) -> list[Path]:
    files = {
        path: _by_supplier(digest.purchases),
        path.with_stem(f"{path.stem}-visits"): digest.visits,
        path.with_stem(f"{path.stem}-alerts"): digest.alerts,
    }
    if len(surplus := digest.capital.surplus):
        files[path.with_stem(f"{path.stem}-surplus")] = surplus
    if len(stops := digest.route_book.stops):
        files[path.with_stem(f"{path.stem}-stops")] = stops
    for file, rows in files.items():
        write_csv(rows, file)
    return list(files)


def write_csv(rows: pd.DataFrame, path: Path) -> None:
    """UTF-8 with the mark that Excel needs, and no text that it would run."""
    texts = rows.select_dtypes(["str", "object", "category"])
    rows = rows.copy()
    for name in texts:
        rows[name] = texts[name].map(_inert)
    with replacing(path) as draft:
        rows.to_csv(
            draft, index=False, encoding="utf-8-sig", float_format="%.15g", lineterminator="\r\n"
        )


def _inert(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _LIKE_A_FORMULA.match(cell) else cell


def _write_workbook(book: Workbook, digest: Digest) -> None:
    book.set_properties({"title": f"Plan for {digest.as_of}"})
    styles = _styles(book)
    lists = {
        "Orders": (ORDERS, _by_supplier(digest.orders)),
        "Expedite": (EXPEDITES, _by_supplier(digest.expedites)),
        "Visits": (VISITS, digest.visits),
        "Alerts": (ALERTS, digest.alerts),
    }
    money = {
        "Surplus": (SURPLUS, digest.capital.surplus),
        "Service curve": (CURVE, digest.capital.curve),
    }
    lists |= {name: sheet for name, sheet in money.items() if len(sheet[1])}
    if len(routes := digest.route_book.routes):
        lists["Routes"] = ROUTES, routes
        lists |= {name: (RUN_SHEET, rows) for name, rows in digest.route_book.run_sheets().items()}
    left_out = sum(max(len(rows) - MOST_ROWS, 0) for _, rows in lists.values())
    _write_summary(book.add_worksheet("Summary"), styles, digest, left_out)
    for name, (fields, rows) in lists.items():
        sheet, shown = book.add_worksheet(name), rows.head(MOST_ROWS)
        _write_table(sheet, styles, fields, shown, top=0)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(shown), len(fields) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        if fields is RUN_SHEET:  # A page for each day.
            sheet.set_h_pagebreaks(list(np.unique(shown["route_on"], return_index=True)[1][1:] + 1))


def _styles(book: Workbook) -> dict[str, Format]:
    heading = {"bold": True, "font_color": "white", "bg_color": ACCENT, "text_wrap": True}
    looks: dict[str, dict] = {name: {"num_format": code} for name, code in NUMBER_FORMATS.items()}
    for name in ("text", "date"):
        looks[name] |= {"align": "left", "indent": 1}
    looks["heading"] = {**heading, "valign": "top", "align": "left", "indent": 1}
    looks["number heading"] = {**heading, "valign": "top", "align": "right"}
    looks["title"] = {"bold": True, "font_size": 16, "font_color": ACCENT}
    return {name: book.add_format(look) for name, look in looks.items()}


def _write_summary(sheet: Worksheet, styles: dict[str, Format], digest: Digest, cut: int) -> None:
    figures = [
        ("Lines to order", len(digest.orders), "count"),
        ("Value of those with a price", digest.orders["value"].sum(), "money"),
        ("Orders to expedite", len(digest.expedites), "count"),
        ("Visits in the next seven days", len(digest.visits_this_week), "count"),
        ("Visits that are late", len(digest.late_visits), "count"),
        ("Alerts", len(digest.alerts), "count"),
    ]
    if cut:
        figures.append(("Rows left out of full sheets: export CSV", cut, "count"))
    figures.append(("Purchase lines to review before sending", len(digest.to_review), "count"))
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    sheet.write_string(0, 0, f"Plan for {digest.as_of:%A %Y-%m-%d}", styles["title"])
    for row, (label, figure, style) in enumerate(figures, start=2):
        sheet.write_string(row, 0, label, styles["text"])
        sheet.write_number(row, 2, figure, styles[style])
    _write_table(sheet, styles, SUPPLIERS, digest.by_supplier(), top=len(figures) + 3)


def _write_table(
    sheet: Worksheet,
    styles: dict[str, Format],
    fields: tuple[Field, ...],
    rows: pd.DataFrame,
    top: int,
) -> None:
    """Text goes through `write_string`, which never makes a formula, a link or a number of it."""
    sheet.set_row(top, 32)
    for place, field in enumerate(fields):
        sheet.set_column(place, place, field.width + 2)
        heading = "heading" if field.style in ("text", "date") else "number heading"
        sheet.write_string(top, place, field.heading, styles[heading])
    writers = [sheet.write_string if f.style == "text" else sheet.write_number for f in fields]
    columns = [_cells(rows[field.column], field.style) for field in fields]
    for row, cells in enumerate(zip(*columns, strict=True), start=top + 1):
        for place, cell in enumerate(cells):
            if cell is not None:
                writers[place](row, place, cell, styles[fields[place].style])


def _cells(values: pd.Series, style: str) -> np.ndarray:
    if style == "date":
        values = (values - EXCEL_EPOCH).dt.days
    return values.to_numpy(object, na_value=None)

"""The current plan as a workbook, or as CSV files."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from planning.errors import SettingsError
from planning.reports import sheets
from planning.reports.digest import Digest, review_first
from planning.reports.headlines import headlines
from planning.reports.routes import export_geojson
from planning.reports.saving import replacing
from planning.reports.sheets import Field
from planning.scorecard.measures import MEASURES
from planning.warehouse import Warehouse

MOST_ROWS = 1_048_575
"""What a sheet holds under its header."""
EXCEL_EPOCH = pd.Timestamp("1899-12-30")
_LIKE_A_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_ALWAYS = ("Orders", "Expedite", "Visits", "Alerts")
ACCENT = "#14532d"
NUMBER_FORMATS = {
    "text": "@",
    "quantity": "General",
    "estimate": "#,##0.0",
    "count": "#,##0",
    "money": "#,##0.00",
    "price": "#,##0.00####",
    "share": "0%",
    "fine share": "0.0%",
    "ratio": "0.000",
    "date": "ddd yyyy-mm-dd",
    "time": "[h]:mm",
}


def export(warehouse: Warehouse, path: Path | str) -> list[Path]:
    """Write the plan to an `.xlsx` or `.csv` path, or its routes to a `.geojson`; list the files.

    `plan.csv` holds the purchases, and `plan-visits.csv` and `plan-alerts.csv` the rest;
    those for `transfers`, `surplus` and `stops` are written if they have rows.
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
    return review_first(lines.sort_values(["order_on", "supplier_id", "priority"]))


def _write_csv_files(digest: Digest, path: Path) -> list[Path]:
    files = {
        path: _by_supplier(digest.purchases),
        path.with_stem(f"{path.stem}-visits"): digest.visits,
        path.with_stem(f"{path.stem}-alerts"): digest.alerts.drop(columns="job"),
    }
    optional = {
        "transfers": digest.transfers,
        "surplus": digest.capital.surplus,
        "stops": digest.route_book.stops,
    }
    for name, rows in optional.items():
        files |= {path.with_stem(f"{path.stem}-{name}"): rows} if len(rows) else {}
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


def _lists(digest: Digest) -> dict[str, tuple[tuple[Field, ...], pd.DataFrame]]:
    """The sheets, job by job. Those not `_ALWAYS` there are left out when empty."""
    book, scores = digest.route_book, digest.scorecard
    labels = [MEASURES[key].label for key in zip(scores["part"], scores["measure"], strict=True)]
    lists = {
        "Orders": (sheets.ORDERS, _by_supplier(digest.orders)),
        "Expedite": (sheets.EXPEDITES, _by_supplier(digest.expedites)),
        "Transfers": (sheets.TRANSFERS, digest.transfers),
        "Surplus": (sheets.SURPLUS, digest.capital.surplus),
        "Visits": (sheets.VISITS, digest.visits),
        "Routes": (sheets.ROUTES, book.routes),
        **{name: (sheets.RUN_SHEET, rows) for name, rows in book.run_sheets().items()},
        "Scorecard": (sheets.SCORECARD, scores.assign(label=labels)),
        "Service curve": (sheets.CURVE, digest.capital.curve),
        "Alerts": (sheets.ALERTS, digest.alerts),
        "Set aside": (sheets.SET_ASIDE, digest.quality.set_aside),
        "Data quality": (sheets.RULES, digest.quality.rules),
    }
    return {name: sheet for name, sheet in lists.items() if len(sheet[1]) or name in _ALWAYS}


def _write_workbook(book: Workbook, digest: Digest) -> None:
    book.set_properties({"title": f"Plan for {digest.as_of}"})
    styles, lists = _styles(book), _lists(digest)
    left_out = sum(max(len(rows) - MOST_ROWS, 0) for _, rows in lists.values())
    _write_summary(book.add_worksheet("Summary"), styles, digest, left_out)
    for name, (fields, rows) in lists.items():
        sheet, shown = book.add_worksheet(name), rows.head(MOST_ROWS)
        _write_table(sheet, styles, fields, shown, digest.currency, top=0)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(shown), len(fields) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        if fields is sheets.RUN_SHEET:  # A page for each day.
            sheet.set_h_pagebreaks(list(np.unique(shown["route_on"], return_index=True)[1][1:] + 1))


def _styles(book: Workbook) -> dict[str, Format]:
    heading = {"bold": True, "font_color": "white", "bg_color": ACCENT, "text_wrap": True}
    looks: dict[str, dict] = {name: {"num_format": code} for name, code in NUMBER_FORMATS.items()}
    for name in ("text", "date"):
        looks[name] |= {"align": "left", "indent": 1}
    looks["heading"] = {**heading, "valign": "top", "align": "left", "indent": 1}
    looks["number heading"] = {**heading, "valign": "top", "align": "right"}
    looks["title"] = {"bold": True, "font_size": 16, "font_color": ACCENT}
    looks["warning"] = {"bold": True, "font_color": "#b3261e"}
    return {name: book.add_format(look) for name, look in looks.items()}


def _write_summary(sheet: Worksheet, styles: dict[str, Format], digest: Digest, cut: int) -> None:
    warnings = [*digest.warnings]
    if cut:
        warnings.append(f"{cut:,} rows are left out of full sheets: export CSV.")
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    sheet.write_string(0, 0, f"Plan for {digest.as_of:%A %Y-%m-%d}", styles["title"])
    for row, warning in enumerate(warnings, start=1):
        sheet.write_string(row, 0, warning, styles["warning"])
    figures, top = headlines(digest), len(warnings) + 2
    for row, headline in enumerate(figures, start=top):
        sheet.write_string(row, 0, headline.label[0].upper() + headline.label[1:], styles["text"])
        sheet.write_number(
            row, 2, headline.number, styles["share" if headline.is_share else "count"]
        )
        if headline.value:
            sheet.write_number(row, 3, headline.value, styles["money"])
        sheet.write_string(row, 4, headline.note, styles["text"])
    top += len(figures) + 1
    _write_table(sheet, styles, sheets.SUPPLIERS, digest.by_supplier(), digest.currency, top)


def _write_table(
    sheet: Worksheet,
    styles: dict[str, Format],
    fields: tuple[Field, ...],
    rows: pd.DataFrame,
    currency: str,
    top: int,
) -> None:
    """Text goes through `write_string`, which never makes a formula, a link or a number of it."""
    sheet.set_row(top, 32)
    for place, field in enumerate(fields):
        sheet.set_column(place, place, field.width + 2)
        heading = "heading" if field.style in ("text", "date") else "number heading"
        unit = f", {currency}" if currency and field.style in ("money", "price") else ""
        sheet.write_string(top, place, field.heading + unit, styles[heading])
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

"""Excel workbooks: find the sheet that holds the table, and spell out its cells."""

import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from planning.errors import InputError
from planning.settings import Settings
from planning.sources.files.grid import HEADER_WITHIN_ROWS, Grid, header_score, read_grid
from planning.sources.mapping import bare, locate_columns
from planning.tables import Kind, Table
from planning.tables.limits import MAX_WORKBOOK_BYTES

_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, SyntaxError, LookupError, TypeError, ValueError)
"""What unpacking and parsing a broken workbook raise. An XML error is a SyntaxError."""
_DATE_AS_TEXT = re.compile(r"\s*[0-9]{1,2}[/.-][0-9]{1,2}[/.-][0-9]{2,4}\b")
_MONTHS = 12


class _Header(NamedTuple):
    cells: list[str]
    sheet: Any
    row: int


def read_workbook(path: Path, table: Table, settings: Settings) -> Iterator[pd.DataFrame]:
    import openpyxl  # Slow to import, and most sources hold no workbook.

    try:
        _refuse_if_huge(path)
        with warnings.catch_warnings(action="ignore"):  # about styles that it would not save
            workbook = openpyxl.load_workbook(
                path, read_only=True, data_only=True, keep_links=False
            )
        with closing(workbook):
            header = _choose_sheet(workbook.worksheets, path, table, settings)
            positions = locate_columns(table, header.cells, settings)
            rows = _rows(header, {at: table[name].kind for name, at in positions.items()}, path)
            yield from read_grid(Grid(path.name, header.cells, rows), table, settings)
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"{path} is damaged, locked with a password, or no xlsx workbook: {error}"
        ) from None


def _refuse_if_huge(path: Path) -> None:
    """The sizes that an archive declares can be trusted, since no more than that is unpacked."""
    with zipfile.ZipFile(path) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > MAX_WORKBOOK_BYTES:
        raise InputError(
            f"{path} unpacks to {size / 2**20:,.0f} MiB, and the limit for a workbook is "
            f"{MAX_WORKBOOK_BYTES // 2**20:,} MiB. Save it as CSV."
        )


def _choose_sheet(sheets: list[Any], path: Path, table: Table, settings: Settings) -> _Header:
    """The visible sheet with the required columns; of several, the one named after the table."""
    headers = [
        _header(sheet, table, settings) for sheet in sheets if sheet.sheet_state == "visible"
    ]
    complete = [h for h in headers if header_score(h.cells, table, settings).complete]
    match [h for h in complete if bare(h.sheet.title) == bare(table.name)] or complete:
        case [header]:
            return header
        case []:
            return max(headers, key=lambda header: header_score(header.cells, table, settings))
    raise InputError(
        f"{path} has the columns of {table.name} on the sheets "
        f"{' and '.join(repr(header.sheet.title) for header in complete)}. "
        f"Put all the rows on one, and name it {table.name}."
    )


def _header(sheet: Any, table: Table, settings: Settings) -> _Header:
    sheet.reset_dimensions()  # Some programs declare a size that would cut rows off.
    rows = sheet.iter_rows(max_row=HEADER_WITHIN_ROWS, values_only=True)
    headers = (
        _Header(["" if cell is None else str(cell) for cell in cells], sheet, number)
        for number, cells in enumerate(rows, start=1)
    )
    return max(
        headers,
        key=lambda header: header_score(header.cells, table, settings),
        default=_Header([], sheet, 0),
    )


def _rows(header: _Header, kinds: dict[int, Kind], path: Path) -> Iterator[list[str]]:
    dates: dict[int, set[object]] = {at: set() for at in kinds if kinds[at] is Kind.DATE}
    for cells in header.sheet.iter_rows(min_row=header.row + 1, max_col=len(header.cells)):
        yield [_spelt(cell, kinds.get(position)) for position, cell in enumerate(cells)]
        for position, seen in dates.items():
            seen.add(cells[position].value)
    for position, seen in dates.items():
        _refuse_half_converted(seen, f"{path.name}, column {header.cells[position]!r}")


def _spelt(cell: Any, kind: Kind | None) -> str:
    match value := cell.value:
        case None:
            return ""
        case bool():
            return str(value)
        case int() | float() if value % 1 == 0:
            # The id 007 is often the number 7, shown with the format 000.
            padded = kind is Kind.TEXT and set(cell.number_format) == {"0"}
            return str(int(value)).zfill(len(cell.number_format) if padded else 0)
        case float() if kind is Kind.NUMBER:
            return f"{value:.16e}"  # which no local format takes for thousands
    return str(value)


def _refuse_half_converted(values: set[object], column: str) -> None:
    """Opened in the wrong locale, 03/04 turns into the wrong date while 13/04 stays text."""
    days = [value.day for value in values if isinstance(value, date)]
    texts = [value for value in values if isinstance(value, str) and _DATE_AS_TEXT.match(value)]
    if texts and len(days) > 1 and max(days) <= _MONTHS:
        raise InputError(
            f"{column} mixes text such as {min(texts)!r} with dates that all fall on the 1st to "
            "the 12th: the spreadsheet seems to have swapped their days and months. "
            "Use the file as it was first exported."
        )

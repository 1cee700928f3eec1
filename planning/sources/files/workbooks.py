"""Excel workbooks: their sheets, with every cell spelt out as text."""

import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from planning.errors import InputError
from planning.sources.files.pages import HEADER_WITHIN_ROWS, Grid, Score
from planning.tables import Kind
from planning.tables.limits import MAX_WORKBOOK_BYTES

_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, SyntaxError, LookupError, TypeError, ValueError)
"""What unpacking and parsing a broken workbook raise. An XML error is a SyntaxError."""
_DATE_AS_TEXT = re.compile(r"\s*[0-9]{1,2}[/.-][0-9]{1,2}[/.-][0-9]{2,4}\b")
_MONTHS = 12


class Sheet:
    def __init__(self, sheet: Any, path: Path, name: str) -> None:
        self._sheet, self._path, self.name, self.title = sheet, path, name, sheet.title
        sheet.reset_dimensions()  # Some programs declare a size that would cut rows off.

    def open(self, score: Score) -> Grid:
        row, header = max(enumerate(self._top, start=1), key=lambda r: score(r[1]), default=(0, []))
        return Grid(header, partial(self._rows, row + 1, header))

    @cached_property
    def _top(self) -> list[list[str]]:
        with _damage_refused(self._path):
            rows = self._sheet.iter_rows(max_row=HEADER_WITHIN_ROWS, values_only=True)
            return [["" if cell is None else str(cell) for cell in cells] for cells in rows]

    def _rows(self, first: int, header: list[str], kinds: dict[int, Kind]) -> Iterator[list[str]]:
        dates: dict[int, set[object]] = {at: set() for at in kinds if kinds[at] is Kind.DATE}
        with _damage_refused(self._path):
            for cells in self._sheet.iter_rows(min_row=first, max_col=len(header)):
                yield [_spelt(cell, kinds.get(position)) for position, cell in enumerate(cells)]
                for position, seen in dates.items():
                    seen.add(cells[position].value)
        for position, seen in dates.items():
            _refuse_half_converted(seen, f"{self.name}, column {header[position]!r}")


@contextmanager
def open_sheets(path: Path, name: str) -> Iterator[list[Sheet]]:
    """The visible sheets. A lone one goes by the workbook's `name`."""
    import openpyxl  # Slow to import, and most sources hold no workbook.

    with _damage_refused(path):
        _refuse_if_huge(path)
        with warnings.catch_warnings(action="ignore"):  # about styles that it would not save
            book = openpyxl.load_workbook(path, read_only=True, data_only=True, keep_links=False)
    with closing(book):
        if not (sheets := [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]):
            raise InputError(f"{path} has no visible sheet.")
        names = [f"{name}, sheet {sheet.title!r}" if sheets[1:] else name for sheet in sheets]
        yield [Sheet(sheet, path, own) for sheet, own in zip(sheets, names, strict=True)]


@contextmanager
def _damage_refused(path: Path) -> Iterator[None]:
    try:
        yield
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

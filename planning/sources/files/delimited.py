"""CSV and its kin, in any encoding and with any of the usual separators."""

import csv
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple, TextIO

from planning.errors import InputError
from planning.sources.files.pages import HEADER_WITHIN_ROWS, Grid, Score
from planning.tables.limits import MAX_LINE_LENGTH
from planning.text.decoding import detect_encoding

SEPARATORS = ",;\t|"
_END_OF_FILE = "\x1a"
"""Old Windows programs write this last."""


class _Header(NamedTuple):
    cells: list[str]
    separator: str
    lines: int
    """The lines from the start of the file to the end of the header."""


class TextFile:
    def __init__(self, path: Path, name: str, encoding: str | None) -> None:
        self._path, self.name, self._named_encoding = path, name, encoding

    def open(self, score: Score) -> Grid:
        header = max(self._headers, key=lambda h: score(h.cells), default=_Header([], ",", 0))

        def rows(kinds: object) -> Iterator[list[str]]:
            with self._path.open(encoding=self._encoding) as text:
                below = islice(_lines(text, self._path), header.lines, None)
                yield from _rows(below, header, self._path)

        return Grid(header.cells, rows, comma_separated=header.separator == ",")

    @cached_property
    def _encoding(self) -> str:
        with self._path.open("rb") as file:
            return detect_encoding(file, str(self._path), self._named_encoding)

    @cached_property
    def _headers(self) -> list[_Header]:
        with self._path.open(encoding=self._encoding) as text:
            return [*_possible_headers([*islice(_lines(text, self._path), HEADER_WITHIN_ROWS)])]


def _lines(text: TextIO, path: Path) -> Iterator[str]:
    while line := text.readline(MAX_LINE_LENGTH + 1):
        if len(line) > MAX_LINE_LENGTH:
            raise InputError(f"{path} has a line of more than {MAX_LINE_LENGTH:,} characters.")
        yield line.rstrip(_END_OF_FILE)


def _possible_headers(lines: list[str]) -> Iterator[_Header]:
    """Each line under each separator. A quoted header cell may run on over the next few."""
    for start in range(len(lines)):
        for separator in SEPARATORS:
            reader = csv.reader(
                lines[start : start + 20], delimiter=separator, skipinitialspace=True
            )
            try:
                cells = next(reader)
            except csv.Error:
                continue
            yield _Header(cells, separator, start + reader.line_num)


def _rows(lines: Iterator[str], header: _Header, path: Path) -> Iterator[list[str]]:
    """Quotes are read strictly: one that is never closed would swallow the rows after it."""
    mark, lines_read = f"[{header.separator}]", 0
    padded = re.compile(f'((?:^|(?<={mark})) *+"(?:[^"]|"")*+"?)(?: ++(?={mark}|$))?')

    def without_padding(line: str) -> str:
        """A line that goes on with a row starts inside quotes."""
        opening = '"' if reader.line_num > lines_read else ""
        return padded.sub(r"\1", opening + line).removeprefix(opening)

    unpadded = (without_padding(line) if '" ' in line else line for line in lines)
    reader = csv.reader(unpadded, delimiter=header.separator, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            yield row
            lines_read = reader.line_num
    except csv.Error:
        raise InputError(
            f"{path}, line {header.lines + lines_read + 1}: a cell starts with a quotation mark "
            'but does not end with one. Inside a quoted cell, write " as "".'
        ) from None

"""Turn rows of text under a header into batches of a table.

A column's format may show only on its last row, so the rows are surveyed first, kept in a
temporary file, and converted once all have been seen.
"""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from tempfile import SpooledTemporaryFile
from typing import NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from planning.settings import Settings
from planning.sources.files.formats import FileFormats
from planning.sources.mapping import bare, expected_headers, require_columns
from planning.sources.source import BATCH_ROWS
from planning.sources.typed import FAULT
from planning.tables import Table

logger = logging.getLogger(__name__)

HEADER_WITHIN_ROWS = 100
_ROWS_AS_OBJECTS = 4096
"""Rows go into Arrow this many at a time, before they can burden the garbage collector."""
_KEPT_IN_MEMORY_BYTES = 2**27
_PADDING = " \t\n\r\u00a0\u2007\u2009\u202f\u3000\u200b\ufeff"


@dataclass(frozen=True)
class Grid:
    """The cells of a text file or a sheet. `rows` are those below the header, ragged or not."""

    name: str
    header: list[str]
    rows: Iterator[list[str]]
    comma_separated: bool = False


class HeaderScore(NamedTuple):
    """The higher, the likelier that a row is the header rather than a title or data."""

    complete: bool
    known: int
    filled: int


def header_score(cells: Sequence[str], table: Table, settings: Settings) -> HeaderScore:
    found = {bare(cell) for cell in cells} - {""}
    expected = expected_headers(table, settings).items()
    known = {name for name, header in expected if bare(header) in found or bare(name) in found}
    complete = all(column.name in known for column in table.columns if column.required)
    return HeaderScore(complete, len(known), sum(bool(cell.strip()) for cell in cells))


def read_grid(grid: Grid, table: Table, settings: Settings) -> Iterator[pd.DataFrame]:
    """Batches with ISO dates and plain numbers. A cell that does not fit keeps its text."""
    if not any(grid.header):  # An export that found no rows often has no header either.
        logger.warning("%s is blank, so %s is taken to have no rows.", grid.name, table.name)
        yield pd.DataFrame({c.name: [] for c in table.columns if c.required}, dtype="str")
        return
    positions = require_columns(table, grid.header, settings, grid.name)
    headers = {table[name]: grid.header[position] for name, position in positions.items()}
    formats = FileFormats(grid.name, headers, grid.comma_separated, settings.input)
    schema = pa.schema([(name, pa.large_string()) for name in [*positions, FAULT.name]])
    with SpooledTemporaryFile(_KEPT_IN_MEMORY_BYTES) as spool:
        with pa.ipc.new_stream(spool, schema) as writer:
            for batch in _batches(grid, list(positions.values()), schema):
                formats.survey(batch.to_pandas())
                writer.write_batch(batch)
        convert = formats.decide()
        spool.seek(0)
        for batch in pa.ipc.open_stream(spool):
            frame = convert(batch.to_pandas())
            yield frame if frame[FAULT.name].count() else frame.drop(columns=FAULT.name)


def _batches(grid: Grid, positions: list[int], schema: pa.Schema) -> Iterator[pa.RecordBatch]:
    rows = (row for row in grid.rows if row != grid.header and "".join(row).strip(_PADDING))
    chunks = iter(lambda: list(islice(rows, _ROWS_AS_OBJECTS)), [])
    parts = (_columns(chunk, len(grid.header), positions, schema) for chunk in chunks)
    groups = iter(lambda: list(islice(parts, BATCH_ROWS // _ROWS_AS_OBJECTS)), [])
    batches = map(pa.concat_batches, groups)
    yield next(batches, pa.RecordBatch.from_pylist([], schema))
    yield from batches


def _columns(
    rows: list[list[str]], width: int, positions: list[int], schema: pa.Schema
) -> pa.RecordBatch:
    """The wanted columns, trimmed, and the faults of the rows that do not fit the header."""
    lengths = Counter(map(len, rows))
    faults: list[str | None] = [None] * len(rows)
    if set(lengths) != {width}:
        usual = lengths.most_common(1)[0][0]
        faults = [_overflow(row, width, usual) for row in rows]
        rows = [row + [""] * (width - len(row)) for row in rows]
    cells = pa.array(rows, pa.list_(pa.large_string()))
    columns = [pc.utf8_trim(pc.list_element(cells, at), _PADDING) for at in positions]
    return pa.record_batch([*columns, pa.array(faults, pa.large_string())], schema)


def _overflow(row: list[str], width: int, usual: int) -> str | None:
    """A separator inside an unquoted cell shifts the rest. One that ends every row is harmless."""
    if len(row) > max(width, usual) or "".join(row[width:]).strip():
        return f"it has {len(row)} cells under a header of {width}: a cell may need quotes"
    return None

"""Stream Arrow batches into a table, inside the caller's transaction."""

from collections.abc import Iterable, Mapping
from contextlib import closing
from io import BytesIO

import pyarrow as pa
import pyarrow.compute as pc
import sqlalchemy as sa
from pyarrow import csv
from sqlalchemy.engine.interfaces import DBAPICursor

from planning.tables import Table
from planning.tables.frames import arrow_schema, may_hold_nul

BATCH_ROWS = 20_000
"""Bounds the memory that a batch takes as Python objects or as CSV."""

INSERT_ROWS = 100
"""SQLite takes rows about three times as fast in statements of this size as one by one."""

NUL, REPLACEMENT = "\x00", "\N{REPLACEMENT CHARACTER}"
"""PostgreSQL cannot store NUL in text, so both databases get the replacement character."""


def load(
    connection: sa.Connection,
    table: Table,
    batches: Iterable[pa.RecordBatch],
    stamp: Mapping[str, str],
) -> None:
    """Append `batches`, which hold the table's own columns. Every row also gets `stamp`."""
    quote = connection.dialect.identifier_preparer.quote
    write = _insert if connection.dialect.name == "sqlite" else _copy
    schema = arrow_schema(table.columns)
    for batch in batches:
        for start in range(0, len(batch), BATCH_ROWS):
            rows = batch.slice(start, BATCH_ROWS).select(table.names).cast(schema)
            filled = [name for name in table.names if rows[name].null_count < len(rows)]
            names = filled or table.names
            target = f"{quote(table.name)} ({', '.join(map(quote, [*stamp, *names]))})"
            with closing(connection.connection.cursor()) as cursor:
                write(cursor, target, list(stamp.values()), [_storable(rows[n]) for n in names])


def _storable(column: pa.Array) -> pa.Array:
    """Without the two values that the databases would treat differently: NaN and NUL."""
    if pa.types.is_floating(column.type):
        return pc.if_else(pc.is_nan(column), None, column)
    if pa.types.is_large_string(column.type) and may_hold_nul(column):
        return pc.replace_substring(column, NUL, REPLACEMENT)
    return column


def _copy(cursor: DBAPICursor, target: str, stamp: list[str], columns: list[pa.Array]) -> None:
    """Arrow quotes all text and writes null as nothing, which is how COPY tells them apart."""
    stamped = [*(pa.repeat(value, len(columns[0])) for value in stamp), *columns]
    rows = BytesIO()
    unnamed = pa.table(stamped, names=[""] * len(stamped))
    csv.write_csv(unnamed, rows, csv.WriteOptions(include_header=False))
    with cursor.copy(f"COPY {target} FROM STDIN (FORMAT csv, ENCODING 'UTF8')") as copy:
        copy.write(rows.getbuffer())


def _insert(cursor: DBAPICursor, target: str, stamp: list[str], columns: list[pa.Array]) -> None:
    """Not through ADBC: its own copy of SQLite would not see the locks that this process holds."""
    width = len(columns)
    values = [None] * (width * len(columns[0]))
    for place, column in enumerate(columns):
        values[place::width] = _python_values(column)
    marks, row = "?, " * len(stamp), f"({', '.join('?' * width)})"
    for start in range(0, len(values), INSERT_ROWS * width):
        some = values[start : start + INSERT_ROWS * width]
        rows = ", ".join([row] * (len(some) // width))
        cursor.execute(f"INSERT INTO {target} SELECT {marks} * FROM (VALUES {rows})", stamp + some)


def _python_values(column: pa.Array) -> list:
    if pa.types.is_date(column.type):
        column = column.cast(pa.string())
    if column.null_count and not pa.types.is_floating(column.type):  # SQLite stores NaN as null.
        return column.to_pylist()
    return column.to_numpy(zero_copy_only=False).tolist()

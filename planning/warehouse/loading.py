"""Stream Arrow batches into a table, inside the caller's transaction."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from datetime import date
from io import BytesIO

import pyarrow as pa
import pyarrow.compute as pc
import sqlalchemy as sa
from pyarrow import csv

from planning.tables import STAMP, Table
from planning.tables.frames import arrow_schema

BATCH_ROWS = 20_000
"""Bounds the memory that a batch takes as Python objects or as CSV."""

NUL, REPLACEMENT = "\x00", "\N{REPLACEMENT CHARACTER}"
"""PostgreSQL cannot store NUL in text, so both databases get the replacement character."""


def load(
    connection: sa.Connection,
    table: Table,
    batches: Iterable[pa.RecordBatch],
    as_of: date,
    run_id: str,
) -> None:
    """Append `batches`, which hold the table's own columns, stamped with `as_of` and `run_id`."""
    quote = connection.dialect.identifier_preparer.quote
    names = ", ".join(quote(column.name) for column in (*STAMP, *table.columns))
    write = _insert if connection.dialect.name == "sqlite" else _copy
    for batch in _stamped(table, batches, as_of, run_id):
        write(connection, f"{quote(table.name)} ({names})", batch)


def _stamped(
    table: Table, batches: Iterable[pa.RecordBatch], as_of: date, run_id: str
) -> Iterator[pa.RecordBatch]:
    own, stamped = arrow_schema(table.columns), arrow_schema((*STAMP, *table.columns))
    for batch in batches:
        for start in range(0, len(batch), BATCH_ROWS):
            rows = batch.slice(start, BATCH_ROWS).select(table.names).cast(own)
            stamp = [pa.repeat(value, len(rows)) for value in (as_of, run_id)]
            yield pa.record_batch([*stamp, *map(_storable, rows.columns)], schema=stamped)


def _storable(column: pa.Array) -> pa.Array:
    """Without the two values that the databases would treat differently: NaN and NUL."""
    if pa.types.is_floating(column.type):
        return pc.if_else(pc.is_nan(column), None, column)
    if pa.types.is_large_string(column.type):
        return pc.replace_substring(column, NUL, REPLACEMENT)
    return column


def _copy(connection: sa.Connection, target: str, batch: pa.RecordBatch) -> None:
    """Arrow quotes all text and writes null as nothing, which is how COPY tells them apart."""
    rows = BytesIO()
    csv.write_csv(batch, rows, csv.WriteOptions(include_header=False))
    statement = f"COPY {target} FROM STDIN (FORMAT csv, ENCODING 'UTF8')"
    with closing(connection.connection.cursor()) as cursor, cursor.copy(statement) as copy:
        copy.write(rows.getbuffer())


def _insert(connection: sa.Connection, target: str, batch: pa.RecordBatch) -> None:
    """Not through ADBC: its own copy of SQLite would not see the locks that this process holds."""
    statement = f"INSERT INTO {target} VALUES ({', '.join('?' * batch.num_columns)})"
    with closing(connection.connection.cursor()) as cursor:
        cursor.executemany(statement, list(zip(*map(_python_values, batch.columns), strict=True)))


def _python_values(column: pa.Array) -> list:
    if pa.types.is_date(column.type):
        column = column.cast(pa.string())
    if column.null_count and not pa.types.is_floating(column.type):  # SQLite stores NaN as null.
        return column.to_pylist()
    return column.to_numpy(zero_copy_only=False).tolist()

"""SQLite, read straight into Arrow.

Any cell of SQLite may hold any type, whereas the Arrow driver fixes a column's type from its
first batch. So a made-up first row sets the types, and a column of numbers is fetched as two: its
numbers, and whatever else it holds.
"""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import sqlalchemy as sa
from adbc_driver_sqlite import StatementOptions, dbapi

from planning.errors import SourceError
from planning.settings import Settings
from planning.sources.databases.lexing import split_at_as_of
from planning.sources.databases.session import Choose, quoted
from planning.tables import Column, Kind

BATCH_ROWS = 2**18
"""Small enough that most batches are fetched while the one before is typed."""

_TEMPORARY = ("is locked", "disk I/O error", "unable to open")
# Text sorts after every number, so `< ''` finds the numbers faster than typeof() does.
_NUMBER = "CASE WHEN +{0} < '' THEN {0} END"
_NO_NUMBER = "CASE WHEN +{0} >= '' THEN CAST({0} AS TEXT) END"
_TEXT = """CASE WHEN +{0} < '' AND {0} = CAST({0} AS INTEGER) THEN CAST({0} AS INTEGER)
    ELSE CAST({0} AS TEXT) END"""


class SqliteSession:
    def __init__(self, url: sa.URL, as_of: date, settings: Settings) -> None:
        path = Path((url.database or "").removeprefix("file:")).resolve()
        if not path.is_file():
            raise SourceError(f"Cannot read the source: there is no SQLite file {path}.")
        self._as_of = as_of.isoformat()
        self._connection = dbapi.connect(f"{path.as_uri()}?mode=ro", autocommit=True)
        self._cursor = self._connection.cursor()
        self._cursor.adbc_statement.set_options(**{StatementOptions.BATCH_ROWS.value: BATCH_ROWS})
        wait_ms = settings.input.lock_wait_seconds * 1000
        self._cursor.execute(f"PRAGMA busy_timeout = {wait_ms}").fetchall()
        self._cursor.execute("BEGIN")

    def tables(self) -> dict[str, str]:
        self._cursor.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")
        return {name: quoted(name) for (name,) in self._cursor.fetchall()}

    def fetch(self, sql: str, choose: Choose) -> Iterator[pa.Table]:
        pieces = split_at_as_of(sql, "sqlite")
        parameters = (self._as_of,) if len(pieces) > 1 else None
        rows = f"({'?1'.join(pieces)})"
        self._cursor.execute(f"SELECT * FROM {rows} LIMIT 0", parameters)
        headers = self._cursor.fetch_arrow_table().column_names
        columns = choose(headers)
        examples, cells = [], []
        for column, position in columns.items():
            is_number = column.kind is Kind.NUMBER
            examples += ["0.5", "''"] if is_number else ["''"]
            forms = [_NUMBER, _NO_NUMBER] if is_number else [_TEXT]
            cells += [form.format(quoted(headers[position])) for form in forms]
        self._cursor.execute(
            f"SELECT {', '.join(examples)} UNION ALL SELECT {', '.join(cells)} FROM {rows}",
            parameters,
        )
        for number, batch in enumerate(self._cursor.fetch_record_batch()):
            yield _rejoined(batch.slice(1 if number == 0 else 0), list(columns))

    def is_temporary(self, error: Exception) -> bool:
        return any(words in str(error) for words in _TEMPORARY)

    def cancel(self) -> None:
        """The driver cannot, and there is no server: the query ends with the process."""

    def close(self) -> None:
        self._cursor.close()
        self._connection.close()


def _rejoined(batch: pa.RecordBatch, columns: list[Column]) -> pa.Table:
    fetched, arrays = iter(batch.columns), {}
    for column in columns:
        values = next(fetched)
        if column.kind is Kind.NUMBER and (others := next(fetched)).null_count < len(others):
            values = pc.coalesce(others, values.cast(others.type))
        try:
            values.validate(full=True)
        except pa.ArrowInvalid:
            raise pa.ArrowInvalid(f"{column.name} holds bytes that are not UTF-8 text") from None
        arrays[column.name] = values
    return pa.table(arrays)

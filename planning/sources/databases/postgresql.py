"""PostgreSQL, streamed into Arrow by COPY."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

import pyarrow as pa
import sqlalchemy as sa
from adbc_driver_postgresql import StatementOptions, dbapi

from planning.settings import Settings
from planning.sources.databases.lexing import split_at_as_of
from planning.sources.databases.session import Choose, quoted
from planning.tables import Kind

_BATCH_BYTES = 2**26
"""About a million lines of demand."""
_CLIENT_OPTIONS = {
    "connect_timeout": 30,
    "keepalives_idle": 60,
    "keepalives_interval": 10,
    "keepalives_count": 6,
    "client_encoding": "UTF8",
}
"""Notice within two minutes that the server has gone without a word. The URL may override them."""
_FAULTS_OF_THE_QUERY = ("0A", "21", "22", "25", "2F", "38", "39", "3F", "42", "54", "P0")
"""Classes of SQLSTATE, from appendix A of PostgreSQL's manual."""

# COPY takes no parameters, so `as_of` is bound once, to a variable of the transaction.
_AS_OF = "CAST(current_setting('planning.as_of') AS date)"
_SET_UP = """
    SELECT set_config('planning.as_of', $1, true), set_config('TimeZone', $2, true),
           set_config('DateStyle', 'ISO', true), set_config('extra_float_digits', '1', true),
           set_config('jit', 'off', true)  -- Compiling a long query takes longer than running it.
"""
# A limit that the role or the URL sets stands, if it is the stricter.
_LIMIT = """
    SELECT set_config(name, least(nullif(setting::bigint, 0), $2::bigint * 1000)::text, true)
    FROM pg_settings WHERE name = $1
"""
_TABLES = """
    SELECT relname::text FROM pg_class
    WHERE relkind IN ('r', 'p', 'v', 'm', 'f') AND pg_table_is_visible(oid)
"""
_EXACT_NUMBERS = {"smallint", "integer", "bigint", "numeric", "money", "double precision"}


class PostgresSession:
    def __init__(self, url: sa.URL, as_of: date, settings: Settings) -> None:
        self._connection = dbapi.connect(_connection_string(url), autocommit=True)
        self._cursor = self._connection.cursor()
        size = {StatementOptions.BATCH_SIZE_HINT_BYTES.value: _BATCH_BYTES}
        self._cursor.adbc_statement.set_options(**size)
        self._cursor.executescript("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        self._cursor.execute(_SET_UP, (as_of.isoformat(), settings.timezone)).fetchall()
        for limit in (
            ("lock_timeout", settings.input.lock_wait_seconds),
            ("statement_timeout", settings.input.query_seconds),
        ):
            self._cursor.execute(_LIMIT, limit).fetchall()

    def tables(self) -> dict[str, str]:
        return {name: quoted(name) for (name,) in self._cursor.execute(_TABLES).fetchall()}

    def fetch(self, sql: str, choose: Choose) -> Iterator[pa.Table]:
        rows = f"({_AS_OF.join(split_at_as_of(sql, 'postgresql'))}) AS extracted"
        headers = self._cursor.adbc_execute_schema(f"SELECT * FROM {rows}").names
        columns = {column: quoted(headers[at]) for column, at in choose(headers).items()}
        types = self._types(rows, list(columns.values()))
        cells = [
            f"{_portable(cell, types[cell], column.kind)} AS {quoted(column.name)}"
            for column, cell in columns.items()
        ]
        reader = self._cursor.execute(f"SELECT {', '.join(cells)} FROM {rows}").fetch_record_batch()
        yield pa.Table.from_batches([batch] if (batch := next(reader, None)) else [], reader.schema)
        yield from (pa.table(batch) for batch in reader)

    def _types(self, rows: str, cells: list[str]) -> dict[str, str]:
        types = ", ".join(f"pg_typeof({cell})::text" for cell in cells)
        one_null_row = f"(SELECT) AS one LEFT JOIN (SELECT * FROM {rows} LIMIT 0) AS none ON true"
        (found,) = self._cursor.execute(f"SELECT {types} FROM {one_null_row}").fetchall()
        return dict(zip(cells, found, strict=True))

    def is_temporary(self, error: Exception) -> bool:
        return not (getattr(error, "sqlstate", None) or "").startswith(_FAULTS_OF_THE_QUERY)

    def cancel(self) -> None:
        self._connection.adbc_cancel()

    def close(self) -> None:
        with suppress(dbapi.Error):
            self._cursor.close()
        self._connection.close()


def _portable(cell: str, sql_type: str, kind: Kind) -> str:
    """The cell as a double or as text, which carries enums, UUIDs and offsets alike."""
    if sql_type == "money":
        cell = f"{cell}::numeric"
    if kind is Kind.NUMBER and sql_type in _EXACT_NUMBERS:
        return f"{cell}::float8"
    if sql_type == "numeric":
        return f"trim_scale({cell})::text"
    if sql_type.startswith(("date", "timestamp")):
        return f"CASE WHEN {cell} = 'infinity' THEN '9999-12-31' ELSE {cell}::text END"
    return f"{cell}::text"


def _connection_string(url: sa.URL) -> str:
    """The URL as libpq's `key='value'` pairs, whichever Python driver it names."""
    options = _CLIENT_OPTIONS | url.translate_connect_args(username="user", database="dbname")
    options |= {key: ",".join(values) for key, values in url.normalized_query.items()}
    escapes = str.maketrans({"\\": r"\\", "'": r"\'"})
    return " ".join(f"{key}='{str(value).translate(escapes)}'" for key, value in options.items())

"""Transactions that mean the same on SQLite and PostgreSQL: one writer at a time, and readers
who see one moment and wait for nobody."""

import os
import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

from planning.errors import SettingsError
from planning.text.database_urls import parse_url
from planning.text.urls import redact, redact_url

WRITER_WAIT_SECONDS = 1800
"""How long a writer waits for its turn: several times what publishing a million items takes."""

SQLITE_WAIT_SECONDS = 5
"""SQLite cannot be interrupted while it waits for a lock, so it waits in turns of this length."""

SQLITE_PAGE_BYTES = 16_384
"""Of a new file. Larger pages than the default take fewer calls to write."""
SQLITE_CACHE_KIB = 65_536
"""Holds the index pages that a large plan keeps coming back to."""

WRITER_LOCK = int.from_bytes(b"planning")
"""The key of the advisory lock for which writers queue on PostgreSQL."""

CLIENT_TIMEOUTS = {
    "connect_timeout": "30",
    "keepalives_idle": "60",
    "keepalives_interval": "10",
    "keepalives_count": "6",
}
"""Notice within two minutes that the server has gone without a word. The URL may override them."""

SERVER_TIMEOUTS = {
    "lock_timeout": f"{WRITER_WAIT_SECONDS}s",
    "idle_in_transaction_session_timeout": "10min",
    "tcp_keepalives_idle": "60",
    "tcp_keepalives_interval": "10",
    "tcp_keepalives_count": "6",
}
"""Have the server free the lock of a writer that froze, or whose machine vanished."""


class WarehouseError(OSError):
    """The warehouse could not be reached, read or written. Trying again may help."""


class Database:
    """A SQLite file or a PostgreSQL database. No connection outlives its transaction."""

    def __init__(self, url: str) -> None:
        self._url = _parse(url)
        self.name = redact_url(url)
        self._is_sqlite = self._url.drivername == "sqlite"
        self._engine = sa.create_engine(self._url, poolclass=sa.NullPool, hide_parameters=True)

    def is_missing(self) -> bool:
        """Whether connecting would create an empty file."""
        return self._is_sqlite and not Path(str(self._url.database)).exists()

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """A read-only transaction that sees nothing committed after its first query."""
        with self._connect() as connection:
            if self._is_sqlite:
                _when_free(connection, "PRAGMA query_only = ON", "BEGIN")
                _when_free(connection, "PRAGMA schema_version")  # A new file is locked briefly.
            else:
                connection.exec_driver_sql(
                    "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"
                )
                self._keep_to_first_schema(connection)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """A transaction that starts once every other writer has finished, and commits on exit."""
        with self._connect() as connection:
            if self._is_sqlite:
                _take_sqlite_turn(connection)
            else:
                _take_postgresql_turn(connection)
                self._keep_to_first_schema(connection)
            yield connection
            connection.commit()

    def check_writable(self) -> None:
        """Refuse a database in which we could create nothing, without creating anything."""
        if self._is_sqlite:
            file = Path(str(self._url.database))
            needed = [file.parent, *[file] * file.exists()]
            if barred := [path for path in needed if not os.access(path, os.W_OK)]:
                raise WarehouseError(
                    f"The warehouse {self.name} failed: {barred[0]} is missing or read-only."
                )
            return
        with self.reading() as connection:
            may_create = sa.func.has_schema_privilege(sa.func.current_schema(), "CREATE")
            if not connection.scalar(sa.select(may_create)):
                raise WarehouseError(f"The user of {self.name} lacks CREATE on its schema.")

    def _keep_to_first_schema(self, connection: sa.Connection) -> None:
        """PostgreSQL would go on along the search path, and find another schema's warehouse."""
        path, current = connection.exec_driver_sql(
            "SELECT current_setting('search_path'), current_schema()"
        ).one()
        named = [
            name[1:-1].replace('""', '"') if name.startswith('"') else name.lower()
            for name in re.findall(r'(?:"[^"]*")+|[^,\s]+', path)
        ]
        first = next((name for name in named if not name.startswith("pg_")), "")
        schema = current if first == "$user" else first  # The default path skips an absent one.
        only_it = sa.func.set_config("search_path", sa.func.quote_ident(schema or ""), True)
        connection.execute(sa.select(only_it))
        if not connection.scalar(sa.select(sa.func.current_schema())):
            raise SettingsError(
                f"The warehouse {self.name} has no schema {first!r} that its user may use. "
                f"Only the first of the search path ({path}) is used."
            )

    @contextmanager
    def _connect(self) -> Iterator[sa.Connection]:
        driver_error = self._engine.dialect.loaded_dbapi.Error
        try:
            with self._engine.connect() as connection:
                yield connection
        except (sa.exc.DBAPIError, driver_error) as error:
            cause = " ".join(str(getattr(error, "orig", error)).split())
            raise WarehouseError(f"The warehouse {self.name} failed: {redact(cause)}") from None


def _parse(text: str) -> sa.URL:
    url = parse_url(text, "warehouse")
    if url.get_backend_name() == "postgresql":
        return url.set(query={**CLIENT_TIMEOUTS, **url.query})
    if url.drivername == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(query={"timeout": str(SQLITE_WAIT_SECONDS), **url.query})
    raise SettingsError(
        "The warehouse must be sqlite:///FILE or postgresql://USER@HOST/DATABASE, "
        f"not {redact_url(text)}."
    )


def _take_sqlite_turn(connection: sa.Connection) -> None:
    """In write-ahead mode, readers keep the last commit for as long as the writer works."""
    cache = f"PRAGMA cache_size = -{SQLITE_CACHE_KIB}"
    pages = f"PRAGMA page_size = {SQLITE_PAGE_BYTES}"
    _when_free(connection, cache, pages, "PRAGMA journal_mode = WAL", "BEGIN IMMEDIATE")


def _when_free(connection: sa.Connection, *statements: str) -> None:
    """Try the statements until SQLite is no longer busy."""
    deadline = time.monotonic() + WRITER_WAIT_SECONDS
    while True:
        try:
            for statement in statements:
                connection.exec_driver_sql(statement).close()
            return
        except sa.exc.OperationalError as error:
            primary_code = getattr(error.orig, "sqlite_errorcode", 0) & 0xFF
            if primary_code != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)  # A change of journal mode is refused at once, without waiting.


def _take_postgresql_turn(connection: sa.Connection) -> None:
    # At a stricter level, what the previous writer committed during the wait would be invisible.
    connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
    timeouts = (sa.func.set_config(name, value, True) for name, value in SERVER_TIMEOUTS.items())
    connection.execute(sa.select(*timeouts))
    connection.execute(sa.select(sa.func.pg_advisory_xact_lock(WRITER_LOCK)))

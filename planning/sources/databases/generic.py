"""Any other database, row by row through SQLAlchemy."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

import pyarrow as pa
import sqlalchemy as sa

from planning.settings import Settings
from planning.sources.databases.lexing import split_at_as_of
from planning.sources.databases.session import Choose

_BATCH_ROWS = 2**18
"""Fewer than through Arrow, because a row of Python objects takes ten times the memory."""

_MYSQL = (
    "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ",
    "START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY",
)
_BEGIN = {"mysql": _MYSQL, "mariadb": _MYSQL, "oracle": ("SET TRANSACTION READ ONLY",)}
_MYSQL_TEMPORARY = {1040, 1053, 1205, 1213, 1317, 1412, 1927, 1969, 2006, 2013, 3024, 4031}
"""Its errors for a server that is full, stopping or gone, and a query that waited or was ended."""
_ZERO_DATE = re.compile(r"0000-00-00( 00:00:00(\.0+)?)?")
"""MySQL's word for no date."""


class GenericSession:
    """Where a database has no read-only transactions, ours is serializable and never commits."""

    def __init__(self, url: sa.URL, as_of: date, settings: Settings) -> None:
        self._as_of, self._dialect = as_of, url.get_backend_name()
        self._is_mysql = self._dialect in ("mysql", "mariadb")
        self._engine = sa.create_engine(url, poolclass=sa.NullPool)
        self._connection = self._engine.connect()
        wait = settings.input.lock_wait_seconds
        if self._is_mysql:
            self._id = self._connection.exec_driver_sql("SELECT connection_id()").scalar_one()
            self._connection.exec_driver_sql(f"SET SESSION lock_wait_timeout = {wait}")
        if statements := _BEGIN.get(self._dialect):
            for statement in statements:
                self._connection.exec_driver_sql(statement)
        elif _can_serialize(self._connection):
            self._connection.execution_options(isolation_level="SERIALIZABLE")

    def tables(self) -> dict[str, str]:
        inspector = sa.inspect(self._connection)
        quote = self._connection.dialect.identifier_preparer.quote
        names = [*inspector.get_table_names(), *inspector.get_view_names()]
        return {name: quote(name) for name in names}

    def fetch(self, sql: str, choose: Choose) -> Iterator[pa.Table]:
        pieces = [piece.replace(":", r"\:") for piece in split_at_as_of(sql, self._dialect)]
        statement = sa.text(":as_of".join(pieces)).execution_options(stream_results=True)
        if len(pieces) > 1:
            statement = statement.bindparams(as_of=self._as_of)
        with self._connection.execute(statement) as result:
            columns = choose(list(result.keys()))
            rows = result.fetchmany(_BATCH_ROWS)
            while True:
                yield pa.table(
                    {c.name: _text([row[i] for row in rows]) for c, i in columns.items()}
                )
                if not (rows := result.fetchmany(_BATCH_ROWS)):
                    return

    def is_temporary(self, error: Exception) -> bool:
        if not isinstance(error, sa.exc.DBAPIError):
            return isinstance(error, OSError)
        if self._is_mysql and error.orig and error.orig.args:
            return error.connection_invalidated or error.orig.args[0] in _MYSQL_TEMPORARY
        return error.connection_invalidated or isinstance(error, sa.exc.OperationalError)

    def cancel(self) -> None:
        """DB-API has no way to cancel. On MySQL a user may end a query of their own."""
        if self._is_mysql:
            with self._engine.connect() as second:
                second.exec_driver_sql(f"KILL QUERY {self._id}")

    def close(self) -> None:
        self._connection.close()


def _can_serialize(connection: sa.Connection) -> bool:
    try:
        driver = connection.connection.dbapi_connection
        return bool(
            driver and "SERIALIZABLE" in connection.dialect.get_isolation_level_values(driver)
        )
    except NotImplementedError:
        return False


def _text(cells: Sequence[object]) -> pa.Array:
    """Text holds every driver's values exactly, and a column that mixes types too."""
    return pa.array([_spelt(cell) for cell in cells], pa.large_string())


def _spelt(cell: object) -> str | None:
    match cell:
        case str() if cell.startswith("0000-") and _ZERO_DATE.fullmatch(cell):
            return None
        case None | str():
            return cell
        case Decimal():
            return f"{cell.normalize():f}"
        case float():
            return repr(cell).removesuffix(".0")
        case b"\x00" | b"\x01":  # a BIT column
            return str(int(cell == b"\x01"))
        case bytes():
            return cell.decode(errors="backslashreplace")
    return str(cell)

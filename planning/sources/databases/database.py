"""Read the input tables through whichever driver suits the URL."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from datetime import date
from itertools import chain

import adbc_driver_manager
import pandas as pd
import pyarrow as pa
import sqlalchemy as sa

from planning.errors import InputError, SettingsError, SourceError
from planning.settings import Settings
from planning.sources.account import Account, Reading
from planning.sources.databases import generic, postgresql, sqlite
from planning.sources.databases.queries import Query, load_queries
from planning.sources.databases.session import Session
from planning.sources.mapping import (
    MissingColumnError,
    bare,
    lacking,
    locate_columns,
    missing_column,
    warn_of_near_misses,
    with_declared_statuses,
)
from planning.tables import INPUTS, Column, Table
from planning.tables.inputs import LATER_TABLES
from planning.text.urls import redact

_DRIVER_ERRORS = (adbc_driver_manager.Error, sa.exc.SQLAlchemyError, pa.ArrowException, OSError)


class Database:
    """The input tables of a database, within one transaction."""

    def __init__(
        self, session: Session, queries: dict[str, Query], settings: Settings, account: Account
    ) -> None:
        self._session = session
        self._account = account
        self._queries = queries
        self._settings = settings
        self._tables = session.tables()

    def read(self, table_name: str) -> Iterator[pd.DataFrame] | None:
        query = self._queries[table_name]
        sql = self._whole_table(table_name) if query.reads_all_of(table_name) else query.sql
        if not sql:
            return None
        batches = self._batches(INPUTS[table_name], Query(query.path, sql))
        if table_name in LATER_TABLES and query.reads_all_of(table_name):
            try:
                return chain([next(batches)], batches)
            except MissingColumnError as refusal:
                self._account.note(f"The source's table {table_name} is not read. {refusal}")
                return None
        return batches

    def _whole_table(self, table_name: str) -> str | None:
        """Absence is looked up, never inferred from an error, which could have any cause."""
        alike = (name for name in sorted(self._tables) if bare(name) == bare(table_name))
        found = table_name if table_name in self._tables else next(alike, None)
        return found and f"SELECT * FROM {self._tables[found]}"

    def _batches(self, table: Table, query: Query) -> Iterator[pd.DataFrame]:
        def choose(headers: Sequence[str]) -> dict[Column, int]:
            origin = f"the query for {table.name}"
            positions = locate_columns(table, headers, self._settings)
            if lacking(table, positions):
                raise missing_column(table, positions, headers, origin)
            unread = [header for at, header in enumerate(headers) if at not in positions.values()]
            columns = {name: headers[at] for name, at in positions.items()}
            self._account.read(Reading(query.path.name, table.name, columns, unread))
            warn_of_near_misses(unread, set(table.names) - set(positions), origin, self._account)
            return {table[name]: position for name, position in positions.items()}

        with _explained(f"The query for {table.name}, {query.path}, failed"):
            for batch in self._session.fetch(query.sql, choose):
                frame = batch.to_pandas(date_as_object=False, integer_object_nulls=True)
                yield with_declared_statuses(table, frame, self._settings, self._account)


@contextmanager
def open_database(
    url: str, settings: Settings, as_of: date, account: Account
) -> Iterator[Database]:
    queries = load_queries(settings)
    with ExitStack() as stack:
        with _explained(f"Cannot read the source {url}"):
            session = stack.enter_context(_connect(url, as_of, settings.timezone))
            database = Database(session, queries, settings, account)
        yield database


def _connect(url: str, as_of: date, timezone: str) -> AbstractContextManager[Session]:
    try:
        address = sa.make_url(url)
        address.get_dialect()
        if "@" in (address.host or ""):
            raise ValueError("write an @ in a password as %40")
        match address.get_backend_name():
            case "sqlite":
                return closing(sqlite.SqliteSession(address, as_of))
            case "postgresql":
                return closing(postgresql.PostgresSession(address, as_of, timezone))
        return closing(generic.GenericSession(address, as_of))
    except InputError:
        raise
    except ImportError as error:
        raise SettingsError(f"The source {redact(url)} needs a driver: {error}.") from None
    except (sa.exc.ArgumentError, ValueError, TypeError):
        raise SettingsError(
            f"The source {redact(url)} is no URL of a known kind of database. One looks like "
            "postgresql://user@host/erp or sqlite:///erp.db; write an @ in a password as %40."
        ) from None


@contextmanager
def _explained(what_failed: str) -> Iterator[None]:
    """Turn a driver's error into a refusal, with neither a password nor a chained cause."""
    try:
        yield
    except _DRIVER_ERRORS as error:
        cause = str(getattr(error, "orig", None) or error).strip().partition("\n")[0]
        raise SourceError(redact(f"{what_failed}: {cause}")) from None

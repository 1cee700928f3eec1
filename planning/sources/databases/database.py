"""Read the input tables through whichever driver suits the URL."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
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
from planning.sources.databases.waiting import DriverThread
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
from planning.text.database_urls import parse_url
from planning.text.urls import redact, redact_url

_DRIVER_ERRORS = (adbc_driver_manager.Error, sa.exc.SQLAlchemyError, pa.ArrowException, OSError)


class Database:
    """The input tables of a database, within one transaction."""

    def __init__(
        self,
        session: Session,
        driver: DriverThread,
        queries: dict[str, Query],
        settings: Settings,
        account: Account,
    ) -> None:
        self._session = session
        self._driver = driver
        self._account = account
        self._queries = queries
        self._settings = settings
        self._tables = driver.call(session.tables)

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

        what_failed = f"The query for {table.name}, {query.path}, failed"
        with _explained(what_failed, self._session.is_temporary):
            for batch in self._driver.each(self._session.fetch(query.sql, choose)):
                frame = batch.to_pandas(date_as_object=False, integer_object_nulls=True)
                yield with_declared_statuses(table, frame, self._settings, self._account)


@contextmanager
def open_database(
    url: str, settings: Settings, as_of: date, account: Account
) -> Iterator[Database]:
    address = parse_url(url, "source")
    queries = load_queries(settings, address.get_backend_name())
    driver, session = DriverThread(settings.input.query_seconds), None
    try:
        with _explained(f"Cannot read the source {redact_url(url)}"):
            session = driver.call(lambda: _connect(address, redact_url(url), as_of, settings))
            driver.cancel = session.cancel
            database = Database(session, driver, queries, settings, account)
        yield database
    finally:
        driver.finish(session.close if session else lambda: None)


def _connect(url: sa.URL, name: str, as_of: date, settings: Settings) -> Session:
    try:
        match url.get_backend_name():
            case "sqlite":
                return sqlite.SqliteSession(url, as_of, settings)
            case "postgresql":
                return postgresql.PostgresSession(url, as_of, settings)
        return generic.GenericSession(url, as_of, settings)
    except InputError:
        raise
    except ImportError as error:
        raise SettingsError(f"The source {name} needs a driver: {error}.") from None
    except sa.exc.NoSuchModuleError:
        raise SettingsError(
            f"The source {name} is no URL of a known kind of database. One looks like "
            "postgresql://user@host/erp or sqlite:///erp.db."
        ) from None
    except (sa.exc.ArgumentError, ValueError, TypeError) as error:
        raise SettingsError(
            f"The source {name} has an option that its driver refuses: {redact(error)}"
        ) from None


@contextmanager
def _explained(
    what_failed: str, is_temporary: Callable[[Exception], bool] = lambda error: True
) -> Iterator[None]:
    """Turn a driver's error into a refusal, with neither a password nor a chained cause."""
    try:
        yield
    except _DRIVER_ERRORS as error:
        cause = str(getattr(error, "orig", None) or error).strip().partition("\n")[0]
        may_pass = isinstance(error, TimeoutError) or is_temporary(error)
        raise (SourceError if may_pass else InputError)(f"{what_failed}: {redact(cause)}") from None

"""Tell our tables and views from those of the same name that users made."""

from contextlib import closing

import sqlalchemy as sa

from planning.errors import SettingsError
from planning.warehouse.schema import installed_views

VERBATIM = {"no_parameters": True}
"""Execution options under which a driver leaves the `%` in a statement alone."""


def names_in_use(connection: sa.Connection) -> set[str]:
    """Of the schema's tables, views and indexes, as an unquoted name in a query would match."""
    if connection.dialect.name == "sqlite":
        query = "SELECT lower(name) FROM sqlite_master WHERE type <> 'trigger'"
    else:
        query = (
            "SELECT relname FROM pg_class JOIN pg_namespace ON relnamespace = pg_namespace.oid "
            "WHERE nspname = current_schema()"
        )
    return set(connection.exec_driver_sql(query).scalars())


def our_views(connection: sa.Connection) -> dict[str, str]:
    """The views that we installed and that are still there, each with its query."""
    present = sa.inspect(connection).get_view_names()
    if installed_views.name not in names_in_use(connection):
        return {}
    rows = connection.execute(installed_views.select())
    return {row.name: row.query for row in rows if row.name in present}


def was_rewritten(connection: sa.Connection, name: str, query: str) -> bool:
    """Whether someone has put another definition in place of the `query` that we installed."""
    if connection.dialect.name == "sqlite":
        stored = connection.scalar(
            sa.text("SELECT sql FROM sqlite_master WHERE name = :name"), {"name": name}
        )
        return not "".join(stored.split()).endswith("".join(query.split()))
    # PostgreSQL keeps no text of a view, so it is asked to spell ours again. A view that was
    # restored from a backup has been spelt twice.
    try:
        once = _as_spelt(connection, query)
        found = connection.scalar(sa.select(sa.func.pg_get_viewdef(name)))
        return found != once and found != _as_spelt(connection, once)
    except sa.exc.ProgrammingError:
        return False


def _as_spelt(connection: sa.Connection, query: str) -> str:
    with closing(connection.begin_nested()):  # Rolled back.
        create = f"CREATE VIEW planning_comparison AS\n{query}"
        connection.exec_driver_sql(create, execution_options=VERBATIM)
        return connection.exec_driver_sql(
            "SELECT pg_get_viewdef('planning_comparison')"
        ).scalar_one()


def refuse_taken(names: set[str]) -> None:
    """Refuse to go on without these tables or views, whose names a user's own objects bear."""
    if names:
        raise SettingsError(
            f"The warehouse already holds {', '.join(sorted(names))}, which planning did not "
            "create and needs the name of. Nothing was changed. Rename yours, or give planning a "
            "schema or a file of its own."
        )

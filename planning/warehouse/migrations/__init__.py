"""Bring a warehouse to this version's schema.

Each file under versions/ is one Alembic revision, named after its four-digit number. A released
revision never changes, and so never imports the live declarations.
"""

from pathlib import Path

import sqlalchemy as sa

from planning import __version__
from planning.errors import InputError
from planning.warehouse import views
from planning.warehouse.ownership import names_in_use, our_views, refuse_taken
from planning.warehouse.schema import metadata, outputs

FOLDER = Path(__file__).parent

VERSION_TABLE = "planning_version"
"""Not Alembic's default name, which Airflow or another tenant of the database may be using."""

REVISIONS = sorted(path.name[:4] for path in FOLDER.glob("versions/[0-9]*.py"))


def installed_revision(connection: sa.Connection) -> str | None:
    """None for a database that is no warehouse yet. A newer version's warehouse is refused."""
    if not sa.inspect(connection).has_table(VERSION_TABLE):
        return None
    revision = connection.scalar(sa.text(f"SELECT version_num FROM {VERSION_TABLE}"))
    if revision is not None and revision not in REVISIONS:
        raise InputError(
            f"The warehouse was written by a newer version of planning: its schema is {revision}, "
            f"and version {__version__} knows none after {REVISIONS[-1]}. Upgrade planning."
        )
    return revision


def is_up_to_date(connection: sa.Connection) -> bool:
    check_names_are_free(connection)
    return installed_revision(connection) == REVISIONS[-1] and not views.outdated_views(connection)


def check_names_are_free(connection: sa.Connection) -> None:
    """Refuse a database in which a user's table or view has a name that we cannot do without."""
    revision = installed_revision(connection)
    needed = {*metadata.tables, *(f"current_{name}" for name in outputs)}
    taken = needed & (names_in_use(connection) - our_views(connection).keys())
    refuse_taken(taken - _tables_of(revision))


def upgrade(connection: sa.Connection) -> None:
    """Tables and views change in the caller's transaction: all of them or none."""
    check_names_are_free(connection)
    views.give_up_rewritten_views(connection)
    if is_older := installed_revision(connection) != REVISIONS[-1]:
        _run_revisions(connection, "head")
    # PostgreSQL expands a view's `*` only once, so a new column outdates them all.
    for view in views.outdated_views(connection, every=is_older):
        views.install_view(connection, view)


def _tables_of(revision: str | None) -> set[str]:
    """The tables that we had made by this revision, found by making them again in memory."""
    if revision is None:
        return set()
    if revision == REVISIONS[-1]:
        return set(metadata.tables)
    with sa.create_engine("sqlite://", poolclass=sa.NullPool).connect() as connection:
        _run_revisions(connection, revision)
        return names_in_use(connection)


def _run_revisions(connection: sa.Connection, last: str) -> None:
    from alembic import command, config  # Slow to import, and needed on few nights.

    settings = config.Config(attributes={"connection": connection})
    settings.set_main_option("script_location", str(FOLDER).replace("%", "%%"))
    command.upgrade(settings, last)

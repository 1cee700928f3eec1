"""Bring a warehouse to this version's schema.

Each file under versions/ is one Alembic revision, named after its four-digit number. A released
revision never changes, and so never imports the live declarations.
"""

from pathlib import Path

import sqlalchemy as sa

from planning import __version__
from planning.errors import InputError
from planning.warehouse.views import declared_views, install_view, outdated_views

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
    return installed_revision(connection) == REVISIONS[-1] and not outdated_views(connection)


def upgrade(connection: sa.Connection) -> None:
    """Tables and views change in the caller's transaction: all of them or none."""
    if installed_revision(connection) == REVISIONS[-1]:
        views = outdated_views(connection)
    else:
        _run_revisions(connection)
        views = declared_views(connection.dialect.name)  # PostgreSQL expands `*` only once.
    for view in views:
        install_view(connection, view)


def _run_revisions(connection: sa.Connection) -> None:
    from alembic import command, config  # Slow to import, and needed on few nights.

    settings = config.Config(attributes={"connection": connection})
    settings.set_main_option("script_location", str(FOLDER).replace("%", "%%"))
    command.upgrade(settings, "head")

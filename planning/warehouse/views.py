"""The `current_*` views and those under sql/views.

A view is replaced only when its definition has changed, and on PostgreSQL never dropped, so
users' grants on it and their own views over it survive. A view that a user made or rewrote under
one of our names is left alone.
"""

from itertools import takewhile
from typing import NamedTuple

import sqlalchemy as sa

from planning.settings.bundle import bundled
from planning.tables import OUTPUTS
from planning.warehouse.ownership import VERBATIM, names_in_use, our_views, was_rewritten
from planning.warehouse.schema import installed_views, outputs


class View(NamedTuple):
    name: str
    query: str
    comment: str


def declared_views(dialect: str) -> list[View]:
    """All views, each after those that it reads."""
    current = [
        View(
            f"current_{name}",
            f"SELECT * FROM {name} WHERE as_of = (SELECT max(as_of) FROM plans)",
            f"The latest published plan: one row per {table.grain}.",
        )
        for name, table in OUTPUTS.items()
    ]
    return current + _bundled_views(dialect)


def _bundled_views(dialect: str) -> list[View]:
    """NAME.sql, or NAME.DIALECT.sql, holds one SELECT under a comment that describes it."""
    views = []
    for path in sorted((bundled("sql") / "views").glob("*.sql")):
        name, _, written_for = path.stem.partition(".")
        if written_for in ("", dialect):
            query = path.read_text(encoding="utf-8").strip().removesuffix(";")
            heading = takewhile(lambda line: line.startswith("--"), query.splitlines())
            views.append(View(name, query, " ".join(line.lstrip("- ") for line in heading)))
    return views


def users_views(connection: sa.Connection) -> set[str]:
    """The names of our views that are taken by something that we do not maintain."""
    declared = {view.name for view in declared_views(connection.dialect.name)}
    return declared & (names_in_use(connection) - our_views(connection).keys())


def outdated_views(connection: sa.Connection, every: bool = False) -> list[View]:
    """Those of ours that are missing or were installed with another definition, or `every` one."""
    theirs, ours = users_views(connection), {} if every else our_views(connection)
    views = (view for view in declared_views(connection.dialect.name) if view.name not in theirs)
    return [view for view in views if ours.get(view.name) != view.query]


def give_up_rewritten_views(connection: sa.Connection) -> None:
    """Stop maintaining those under sql/views that a user has redefined."""
    bundled_names = {view.name for view in _bundled_views(connection.dialect.name)}
    for name, query in our_views(connection).items():
        if name in bundled_names and was_rewritten(connection, name, query):
            connection.execute(installed_views.delete().filter_by(name=name))


def install_view(connection: sa.Connection, view: View) -> None:
    if connection.dialect.name == "sqlite":
        statements = [
            f"DROP VIEW IF EXISTS {view.name}",
            f"CREATE VIEW {view.name} AS\n{view.query}",
        ]
    else:
        statements = [f"CREATE OR REPLACE VIEW {view.name} AS\n{view.query}", *_comments(view)]
    for statement in statements:
        connection.exec_driver_sql(statement, execution_options=VERBATIM)
    connection.execute(installed_views.delete().where(installed_views.c.name == view.name))
    connection.execute(installed_views.insert().values(name=view.name, query=view.query))


def _comments(view: View) -> list[str]:
    """A `current_*` view also takes over the comments on its table's columns."""
    comments = {f"VIEW {view.name}": view.comment}
    if (table := outputs.get(view.name.removeprefix("current_"))) is not None:
        comments |= {f'COLUMN {view.name}."{c.name}"': str(c.comment) for c in table.columns}
    return [
        f"COMMENT ON {target} IS $comment${comment}$comment$"
        for target, comment in comments.items()
    ]

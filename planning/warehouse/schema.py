"""The warehouse's tables, as they follow from the declarations in `planning.tables`."""

from collections.abc import Iterable

import sqlalchemy as sa

from planning.tables import OUTPUTS, RUNS, STAMP, Column, Kind, Table
from planning.tables.backtests import BACKTESTS
from planning.tables.spec import DAYS, flag, integer, moment, text

SQL_TYPES: dict[Kind, sa.types.TypeEngine] = {
    Kind.TEXT: sa.Text(),
    Kind.NUMBER: sa.Double(),
    Kind.INTEGER: sa.BigInteger(),
    Kind.FLAG: sa.Boolean(),
    Kind.DATE: sa.Date(),
    Kind.MOMENT: sa.DateTime(timezone=True),
}

PLANS = Table(
    "plans",
    "published date",
    (
        moment("published_at", "When its rows were written, in UTC."),
        text("facts", "Row counts and spend as JSON, with which later nights are compared."),
        flag("trimmed", "Whether its rows in the bulky tables have been deleted."),
        moment("starts_at", "When its date begins in the business time zone, in UTC."),
        integer(
            "data_age_days",
            DAYS,
            "From the newest demand line, or visit or reading if older, to its date.",
        ),
    ),
    key=(),
)

metadata = sa.MetaData()


def subject_column(names: Iterable[str]) -> str | None:
    """The column that says which item, site, supplier or location a row is about."""
    present = set(names)
    # In this order, since a site also names its item, and an item its supplier and location.
    candidates = ("subject_id", "site_id", "item_id", "supplier_id", "location_id")
    return next((name for name in candidates if name in present), None)


def _sql_column(column: Column) -> sa.Column:
    comment = column.meaning
    if column.unit:
        comment += f" Unit: {column.unit}."
    if column.choices:
        comment += f" One of: {', '.join(column.choices)}."
    return sa.Column(
        column.name, SQL_TYPES[column.kind], nullable=column not in STAMP, comment=comment
    )


def _sql_table(table: Table, lookup: sa.Index | sa.PrimaryKeyConstraint) -> sa.Table:
    columns = map(_sql_column, (*STAMP, *table.columns))
    return sa.Table(table.name, metadata, *columns, lookup, comment=f"One row per {table.grain}.")


def _by_date_and_subject(table: Table) -> sa.Index:
    columns = filter(None, ("as_of", subject_column(table.names)))
    return sa.Index(f"{table.name}_by_date", *columns)


runs = _sql_table(RUNS, sa.PrimaryKeyConstraint("run_id"))
plans = _sql_table(PLANS, sa.PrimaryKeyConstraint("as_of"))
outputs = {name: _sql_table(table, _by_date_and_subject(table)) for name, table in OUTPUTS.items()}

backtests = sa.Table(
    BACKTESTS.name,
    metadata,
    *map(_sql_column, BACKTESTS.columns),
    comment=f"One row per {BACKTESTS.grain}.",
)

installed_views = sa.Table(
    "planning_views",
    metadata,
    sa.Column("name", sa.Text(), primary_key=True, comment="The view."),
    sa.Column("query", sa.Text(), nullable=False, comment="Its definition, as it was installed."),
    comment="Internal: one row per view that the planning job maintains.",
)

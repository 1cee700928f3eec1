"""Read a published plan back as DataFrames."""

from collections.abc import Collection, Iterator, Mapping
from datetime import date
from typing import Any

import pandas as pd
import sqlalchemy as sa

from planning.errors import InputError, unknown_name
from planning.tables import OUTPUTS, Kind
from planning.tables.frames import PANDAS_TYPES
from planning.warehouse.schema import outputs, runs, subject_column
from planning.warehouse.views import declared_views

SUBJECTS_PER_QUERY = 10_000
"""Well below the 32,766 parameters that SQLite takes."""

_KINDS = {column.name: column.kind for table in OUTPUTS.values() for column in table.columns}


class PublishedPlan:
    """One plan, as it stood when reading began, whatever is published meanwhile."""

    def __init__(self, connection: sa.Connection, as_of: date, run_id: str) -> None:
        self._connection = connection
        self.as_of = as_of
        self.run_id = run_id

    @property
    def run(self) -> dict[str, Any]:
        """Its row of `runs`."""
        row = self._connection.execute(runs.select().where(runs.c.run_id == self.run_id)).one()
        moments = {
            name: pd.to_datetime(getattr(row, name), utc=True)
            for name in ("started_at", "finished_at")
        }
        return row._asdict() | moments

    def table(
        self, name: str, subjects: Collection[str] | None = None, columns: Collection[str] = ()
    ) -> pd.DataFrame:
        """An output table's own columns, or these of them, in the order of its key.

        With `subjects`, only the rows about those items, sites or suppliers.
        """
        if name not in OUTPUTS:
            raise InputError(unknown_name("table", name, OUTPUTS))
        declared = OUTPUTS[name]
        kinds = {column: declared[column].kind for column in columns or declared.names}
        rows = self._select(self._rows(name), kinds, subjects)
        return rows.sort_values([key for key in declared.key if key in kinds], ignore_index=True)

    def view(self, name: str, subjects: Collection[str] | None = None) -> pd.DataFrame:
        """The rows of one of our views of the current plan, even if a user has its name."""
        known = {view.name: view.query for view in declared_views(self._connection.dialect.name)}
        if name not in known:
            raise InputError(unknown_name("view", name, known))
        rows = sa.text(known[name].replace(":", r"\:") + "\n").columns().subquery(name)
        headers = self._connection.execute(sa.select(sa.text("*")).select_from(rows).limit(0))
        return self._select(rows, {column: _kind(column) for column in headers.keys()}, subjects)  # noqa: SIM118

    def count(self, name: str) -> int:
        """The number of rows that the plan has in an output table."""
        query = sa.select(sa.func.count()).select_from(self._rows(name))
        return self._connection.execute(query).scalar_one()

    def _rows(self, name: str) -> sa.FromClause:
        return outputs[name].select().filter_by(as_of=self.as_of).subquery()

    def stock_value(self) -> float:
        """What is on hand, at cost. An item with none counts for nothing."""
        stock = self._rows("reorder_points").c
        query = sa.select(sa.func.sum(stock.on_hand * stock.unit_value))
        return float(self._connection.execute(query).scalar_one() or 0)

    def issues_by_rule(self) -> pd.DataFrame:
        """How many `rows` of `data_issues` each table, rule and action has, with an `example`."""
        issue = self._rows("data_issues").c
        rule = (issue.table_name, issue.rule, issue.action)
        example = sa.func.min(issue.row_key + ": " + issue.message).label("example")
        tally = sa.select(*rule, sa.func.count().label("rows"), example).group_by(*rule).subquery()
        kinds = dict.fromkeys(tally.c.keys(), Kind.TEXT) | {"rows": Kind.INTEGER}
        return self._select(tally, kinds, None).sort_values(["table_name", "rule", "action"])

    def rows_set_aside(self, but: Collection[str]) -> pd.DataFrame:
        """The rows of `data_issues` that were set aside, `but` not by these rules."""
        issues, declared = self._rows("data_issues"), OUTPUTS["data_issues"]
        wanted = issues.select().where(issues.c.action == "set_aside", issues.c.rule.not_in(but))
        kinds = {column.name: column.kind for column in declared.columns}
        rows = self._select(wanted.subquery(), kinds, None)
        return rows.sort_values(list(declared.key), ignore_index=True)

    def _select(
        self,
        view: sa.FromClause,
        kinds: Mapping[str, Kind | None],
        subjects: Collection[str] | None,
    ) -> pd.DataFrame:
        query: sa.Select = sa.select(*map(sa.column, kinds)).select_from(view)
        queries = [query] if subjects is None else _about(query, subjects)
        rows = [row for query in queries for row in self._connection.execute(query).all()]
        frame = pd.DataFrame(rows, columns=list(kinds), dtype=object)
        return pd.DataFrame({name: _typed(frame[name], kind) for name, kind in kinds.items()})


def _about(query: sa.Select, subjects: Collection[str]) -> Iterator[sa.Select]:
    if (name := subject_column(query.selected_columns.keys())) is None:
        return
    subject, wanted = query.selected_columns[name], sorted(set(subjects))
    for start in range(0, len(wanted), SUBJECTS_PER_QUERY):
        yield query.where(subject.in_(wanted[start : start + SUBJECTS_PER_QUERY]))


def _kind(name: str) -> Kind | None:
    """SQLite does not know the types of a view's columns, so they follow from the names."""
    return Kind.DATE if name.endswith(("_on", "as_of")) else _KINDS.get(name)


def _typed(values: pd.Series, kind: Kind | None) -> pd.Series:
    if kind is None:
        return values.infer_objects()
    if kind in (Kind.DATE, Kind.MOMENT):
        values = pd.to_datetime(values, format="ISO8601", utc=kind is Kind.MOMENT)
    return values.astype(PANDAS_TYPES[kind])

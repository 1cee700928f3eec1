"""Small made-up plans that fill every output table, and ways to look at a warehouse."""

from datetime import date

import pyarrow as pa
import sqlalchemy as sa

from planning.tables import OUTPUTS, Kind
from planning.tables.frames import arrow_schema

MONDAY, TUESDAY, WEDNESDAY = (date(2026, 3, day) for day in (2, 3, 4))


def batch(name, rows):
    return pa.RecordBatch.from_pylist(rows, arrow_schema(OUTPUTS[name].columns))


def made_up_plan(label, count=3):
    """Every table has `count` rows, and all their text starts with `label`."""

    def row(table, number):
        values = {
            Kind.TEXT: f"{label}{number}",
            Kind.NUMBER: number + 0.1,
            Kind.INTEGER: number,
            Kind.FLAG: number % 2 == 0,
            Kind.DATE: MONDAY,
        }
        return {column.name: values[column.kind] for column in table.columns}

    return {
        name: [batch(name, [row(table, number) for number in range(count)])]
        for name, table in OUTPUTS.items()
    }


def publish(warehouse, as_of, tables, facts=None):
    run_id = warehouse.start_run(as_of, "{}")
    warehouse.publish(run_id, as_of, tables, facts or {}, "Done.")
    return run_id


def sql(url, statement, **parameters):
    """Run a statement as a user would, and return its rows."""
    with sa.create_engine(url, poolclass=sa.NullPool).begin() as connection:
        result = connection.execute(sa.text(statement), parameters)
        return [tuple(row) for row in result] if result.returns_rows else None


def statuses(url):
    return dict(sql(url, "SELECT run_id, status FROM runs"))


def current_rows(url):
    """How many rows each run has in each `current_*` view, in one query."""
    counts = (f"SELECT '{n}', run_id, count(*) FROM current_{n} GROUP BY run_id" for n in OUTPUTS)
    return set(sql(url, " UNION ALL ".join(counts)))


def whole_plan(run_id, count=3):
    """What `current_rows` gives for a made-up plan."""
    return {(name, run_id, count) for name in OUTPUTS}


def published_rows(url):
    """Every figure of every published date, in an order that no database has a say in."""
    rows = {}
    for name, table in OUTPUTS.items():
        columns = ", ".join(f'"{column}"' for column in ("as_of", *table.names))
        rows[name] = sorted(sql(url, f"SELECT {columns} FROM {name}"), key=repr)
    return rows

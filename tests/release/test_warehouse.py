"""The release's warehouses open whole."""

import itertools
import uuid
from collections import Counter
from datetime import date, timedelta

import pytest
import sqlalchemy as sa

from planning import SettingsError
from planning.tables import OUTPUTS
from planning.warehouse import Warehouse
from tests.conftest import POSTGRES
from tests.faults.injection import KILLED, die_at_statement, exit_code, start
from tests.release.recorded import NEXT_NIGHT, NIGHTS, exit_status
from tests.warehouse.plans import sql

BOOKKEEPING = {"planning_version", "planning_views"}
USERS_VIEW = "CREATE VIEW mine AS SELECT item_id, reorder_point FROM current_reorder_points"


def layout(url, views=False):
    """The names and types of the columns, in order, by table or view."""
    inspector = sa.inspect(sa.create_engine(url, poolclass=sa.NullPool))
    names = inspector.get_view_names() if views else inspector.get_table_names()
    return {
        name: [(column["name"], str(column["type"])) for column in inspector.get_columns(name)]
        for name in set(names) - BOOKKEEPING
    }


def rows(url, columns_by_table):
    quoted = {name: '", "'.join(dict(columns)) for name, columns in columns_by_table.items()}
    return {name: Counter(sql(url, f'SELECT "{quoted[name]}" FROM {name}')) for name in quoted}


def test_every_row_and_column_survives_an_upgrade_and_the_next_night(old_warehouse, old_folder):
    tables, views = layout(old_warehouse), layout(old_warehouse, views=True)
    current = {name: columns for name, columns in views.items() if name.startswith("current_")}
    before = rows(old_warehouse, tables | current)
    assert before["reorder_points"] and before["visit_recommendations"] and len(views) == 18
    sql(old_warehouse, USERS_VIEW)

    Warehouse(old_warehouse).migrate()
    upgraded = layout(old_warehouse) | layout(old_warehouse, views=True)
    for name, columns in (tables | views).items():
        assert upgraded[name][: len(columns)] == columns, name
    assert rows(old_warehouse, tables | current) == before
    for command, file in ("report", "old.html"), ("export", "old.xlsx"):
        assert exit_status(command, "--out", old_folder / file, "--warehouse", old_warehouse) == 0
    for subject in sql(old_warehouse, "SELECT min(item_id) FROM mine")[0][0], "T-1003":
        assert exit_status("explain", subject, "--warehouse", old_warehouse) == 0

    assert exit_status("run", "--as-of", NEXT_NIGHT, "--warehouse", old_warehouse) == 0
    after = rows(old_warehouse, tables | views)
    assert all(before[name] <= after[name] for name in tables)
    published = sql(old_warehouse, "SELECT as_of FROM plans ORDER BY as_of")
    assert [str(day) for (day,) in published] == [*NIGHTS, NEXT_NIGHT]
    for name in ("current_reorder_points", "current_visit_recommendations"):
        assert {str(row[0]) for row in after[name]} == {NEXT_NIGHT}
        assert after[name].total() == before[name].total()
    assert len(sql(old_warehouse, "SELECT * FROM mine")) == after["current_reorder_points"].total()


@pytest.fixture
def role(old_warehouse):
    name = f"planning_test_{uuid.uuid4().hex[:12]}"
    sql(POSTGRES, f"CREATE ROLE {name}")
    yield name
    sql(old_warehouse, f"DROP OWNED BY {name}")
    sql(POSTGRES, f"DROP ROLE {name}")


@pytest.mark.parametrize("warehouse_url", ["postgresql"], indirect=True)
def test_grants_survive_an_upgrade(old_warehouse, role):
    granted = layout(old_warehouse) | layout(old_warehouse, views=True)
    sql(old_warehouse, f"GRANT SELECT ON {', '.join(granted)} TO {role}")
    sql(old_warehouse, "UPDATE planning_views SET query = ''")  # So that every view is replaced.
    Warehouse(old_warehouse).migrate()
    grants = "SELECT table_name FROM information_schema.table_privileges WHERE grantee = :role"
    assert {name for (name,) in sql(old_warehouse, grants, role=role)} == set(granted)


def add_a_year_of_nights(url, tables):
    """The release's first night again, on each of the 363 dates before it."""
    sql(url, "CREATE TABLE days (day DATE, id TEXT)")
    days = (date.fromisoformat(NIGHTS[0]) - timedelta(back) for back in range(1, 364))
    sql(url, "INSERT INTO days VALUES " + ", ".join(f"('{day}', 'run {day}')" for day in days))
    for name, columns in tables.items():
        if columns[0][0] == "as_of":
            own = ", ".join(f'"{column}"' for column, _ in columns[2:])
            copies = f"SELECT day, id, {own} FROM {name}, days WHERE as_of = '{NIGHTS[0]}'"
            sql(url, f"INSERT INTO {name} {copies}")
    sql(url, "DROP TABLE days")


def test_a_year_of_nights_survives_upgrades_that_are_killed_and_one_that_is_not(old_warehouse):
    tables, views = layout(old_warehouse), layout(old_warehouse, views=True)
    add_a_year_of_nights(old_warehouse, tables)
    sql(old_warehouse, "UPDATE runs SET message = 'Done. Guard spend: 1.5 times. Guard x: y.'")
    sql(old_warehouse, USERS_VIEW)
    views |= {"mine": layout(old_warehouse, views=True)["mine"]}
    before = rows(old_warehouse, tables | {"mine": views["mine"]})
    assert before["plans"].total() == 365

    def doomed(statement):
        """Counted from the first change, so that every kill comes in mid-upgrade."""

        def arm(connection, cursor, text, *_):
            if text.startswith("ALTER") and connection.engine.url.database and not armed:
                armed.append(die_at_statement(statement))

        armed = []
        sa.event.listen(sa.Engine, "before_cursor_execute", arm)
        Warehouse(old_warehouse).migrate()

    for statement in (5**power for power in itertools.count()):
        if (code := exit_code(start(doomed, statement))) != KILLED:
            break
        assert (layout(old_warehouse), layout(old_warehouse, views=True)) == (tables, views)
    assert code == 0 and statement > 625
    assert rows(old_warehouse, tables | {"mine": views["mine"]}) == before
    assert layout(old_warehouse).keys() >= OUTPUTS.keys()
    assert Warehouse(old_warehouse).users_views() == []
    [health] = sql(
        old_warehouse, "SELECT status, data_age_days - age_days, warnings FROM plan_health"
    )
    assert health == ("unusable", 1, "Guard spend: 1.5 times.\nGuard x: y.")


def test_a_users_table_that_bears_a_new_tables_name_is_not_touched(old_warehouse):
    name = min(OUTPUTS.keys() - layout(old_warehouse).keys())
    sql(old_warehouse, f"CREATE TABLE {name} AS SELECT 'kept' AS mine")
    with pytest.raises(SettingsError, match=f"already holds {name}, which"):
        Warehouse(old_warehouse).migrate()
    assert sql(old_warehouse, f"SELECT * FROM {name}") == [("kept",)]

import shutil

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from planning import InputError, SettingsError
from planning.warehouse import Warehouse, WarehouseError, migrations, views
from planning.warehouse.schema import metadata
from tests.warehouse.plans import (
    MONDAY,
    TUESDAY,
    current_rows,
    made_up_plan,
    publish,
    sql,
    whole_plan,
)

NEXT_REVISION = """
import sqlalchemy as sa
from alembic import op

revision = "9000"
down_revision = "{head}"

def upgrade():
    op.add_column("alerts", sa.Column("severity", sa.Text()))
    {then}
"""


@pytest.fixture
def next_version(tmp_path, monkeypatch):
    """Adds a revision, as the next release would."""

    def release(then=""):
        folder = shutil.copytree(migrations.FOLDER, tmp_path / "migrations")
        revision = NEXT_REVISION.format(head=migrations.REVISIONS[-1], then=then)
        (folder / "versions" / "9000_severity.py").write_text(revision)
        monkeypatch.setattr(migrations, "FOLDER", folder)
        monkeypatch.setattr(migrations, "REVISIONS", [*migrations.REVISIONS, "9000"])

    return release


def test_migrations_and_declarations_agree(warehouse, warehouse_url):
    with sa.create_engine(warehouse_url, poolclass=sa.NullPool).connect() as connection:
        options = {"version_table": migrations.VERSION_TABLE}
        context = MigrationContext.configure(connection, opts=options)
        assert compare_metadata(context, metadata) == []


def test_revisions_are_frozen():
    sources = [path.read_text() for path in migrations.FOLDER.glob("versions/*.py")]
    assert sources
    assert not any("from planning" in text or "import planning" in text for text in sources)


def test_postgresql_carries_comments(postgres_url):
    Warehouse(postgres_url).migrate()
    inspector = sa.inspect(sa.create_engine(postgres_url, poolclass=sa.NullPool))
    for name in ("reorder_points", "current_reorder_points"):
        assert "item and location" in inspector.get_table_comment(name)["text"]
        comments = {column["name"]: column["comment"] for column in inspector.get_columns(name)}
        assert all(comments.values())
        assert "stock units" in comments["on_hand"]


def test_a_users_view_survives_the_night_and_an_upgrade(warehouse, warehouse_url, next_version):
    sql(warehouse_url, "CREATE VIEW mine AS SELECT message FROM current_alerts")
    warehouse.migrate()
    publish(warehouse, MONDAY, made_up_plan("a", 1))
    next_version()
    with pytest.raises(InputError, match="older version"), warehouse.read():
        pass
    warehouse.migrate()
    assert sql(warehouse_url, "SELECT * FROM mine") == [("a0",)]
    assert sql(warehouse_url, "SELECT message, severity FROM current_alerts") == [("a0", None)]


def test_an_upgrade_that_fails_halfway_changes_nothing(warehouse, warehouse_url, next_version):
    next_version(then='op.drop_table("no_such_table")')
    with pytest.raises(WarehouseError, match="no_such_table"):
        warehouse.migrate()
    inspector = sa.inspect(sa.create_engine(warehouse_url, poolclass=sa.NullPool))
    assert "severity" not in [column["name"] for column in inspector.get_columns("alerts")]


def test_a_newer_warehouse_is_refused_even_in_mid_run(warehouse, warehouse_url):
    standing = publish(warehouse, MONDAY, made_up_plan("a"))
    run_id = warehouse.start_run(TUESDAY, "{}")
    sql(warehouse_url, "UPDATE planning_version SET version_num = '9000'")
    for action in (
        warehouse.migrate,
        warehouse.published_dates,
        warehouse.read().__enter__,
        lambda: warehouse.publish(run_id, TUESDAY, {}, {}, ""),
    ):
        with pytest.raises(InputError, match=r"newer version.*9000"):
            action()
    assert current_rows(warehouse_url) == whole_plan(standing)


def test_changed_and_dropped_views_are_put_right(warehouse, warehouse_url, tmp_path, monkeypatch):
    monkeypatch.setattr(views, "bundled", lambda folder: tmp_path)
    (tmp_path / "views").mkdir()
    query = tmp_path / "views" / "greeting.sql"
    for word in ("hello", "50% :off"):
        query.write_text(f"-- The buyer's greeting.\nSELECT CAST('{word}' AS TEXT) AS word;\n")
        warehouse.migrate()
        assert sql(warehouse_url, "SELECT word FROM greeting") == [(word,)]
    sql(warehouse_url, "DROP VIEW greeting")
    warehouse.migrate()
    assert sql(warehouse_url, "SELECT count(*) FROM greeting") == [(1,)]


def test_only_the_first_schema_of_the_search_path_is_used(postgres_url):
    live = Warehouse(postgres_url)
    live.migrate()
    standing = publish(live, MONDAY, made_up_plan("live"))
    url = f"{postgres_url}?options=-csearch_path%3Dstaging,public"
    with pytest.raises(SettingsError, match="no schema 'staging'"):
        Warehouse(url).migrate()

    sql(postgres_url, "CREATE SCHEMA staging")
    staging = Warehouse(url)
    assert staging.published_dates() == []
    staging.migrate()
    trial = publish(staging, TUESDAY, made_up_plan("trial"))
    assert current_rows(url) == whole_plan(trial)
    assert current_rows(postgres_url) == whole_plan(standing)


def test_a_users_view_under_one_of_our_names_is_never_replaced(warehouse_url, next_version):
    sql(warehouse_url, "CREATE VIEW Stock_At_Risk AS SELECT 'first' AS mine")
    warehouse = Warehouse(warehouse_url)
    warehouse.migrate()
    publish(warehouse, MONDAY, made_up_plan("a", 1))
    with warehouse.read() as plan:
        assert list(plan.view("stock_at_risk")["item_id"]) == ["a0"]
    sql(warehouse_url, "DROP VIEW excess_stock")
    sql(warehouse_url, "CREATE VIEW excess_stock AS SELECT 'second' AS mine")
    next_version()
    warehouse.migrate()
    both = "SELECT * FROM stock_at_risk, excess_stock"
    assert sql(warehouse_url, both) == [("first", "second")]
    assert warehouse.users_views() == ["excess_stock", "stock_at_risk"]

    sql(warehouse_url, "DROP VIEW excess_stock")
    warehouse.migrate()
    assert warehouse.users_views() == ["stock_at_risk"]


@pytest.mark.parametrize("theirs", ["TABLE alerts", "VIEW current_alerts"])
def test_a_name_that_we_need_is_refused_if_a_user_has_it(warehouse_url, theirs):
    sql(warehouse_url, f"CREATE {theirs} AS SELECT 'kept' AS mine")
    name, warehouse = theirs.split()[1], Warehouse(warehouse_url)
    for action in (warehouse.check, warehouse.migrate):
        with pytest.raises(SettingsError, match=f"already holds {name}, which"):
            action()
    assert sql(warehouse_url, f"SELECT * FROM {name}") == [("kept",)]

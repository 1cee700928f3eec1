"""Each fault in a real night: the last plan stands whole, and the next run needs no help."""

import resource
from datetime import date, timedelta
from pathlib import Path

import pyarrow.parquet as pq
import pytest
import sqlalchemy as sa

from planning import InputError
from planning.demo import write_demo
from planning.job import nightly, stages
from planning.pipeline import Run
from planning.settings import Settings
from planning.tables import INPUTS, OUTPUTS
from planning.warehouse import Warehouse, WarehouseError, store
from tests.faults.injection import FORK, KILLED, before, die, exit_code, fuse, start
from tests.warehouse.plans import (
    current_rows,
    made_up_plan,
    publish,
    published_rows,
    sql,
    statuses,
    whole_plan,
)

TONIGHT = date(2026, 3, 4)


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    """The settings of a night on which nothing went wrong. Empty suites make it quick."""
    folder, suites = tmp_path_factory.mktemp("undisturbed"), tmp_path_factory.mktemp("suites")
    for name in INPUTS:
        (suites / f"{name}.json").write_text('{"expectations": []}')
    write_demo(folder / "erp.db", items=8, sites=3, as_of=TONIGHT)
    settings = Settings(
        source=f"sqlite:///{folder / 'erp.db'}",
        warehouse=f"sqlite:///{folder / 'warehouse.db'}",
        snapshots=str(folder / "snapshots"),
        expectations=suites,
    )
    nightly.run(settings, TONIGHT)
    return settings


class Site:
    """A warehouse with last night's plan in it, and tonight's run still to come."""

    def __init__(self, undisturbed, url, folder):
        self.url, self._undisturbed = url, Warehouse(undisturbed.warehouse)
        self.settings = undisturbed.model_copy(update={"warehouse": url, "snapshots": str(folder)})
        warehouse = Warehouse(url)
        warehouse.migrate()
        self._standing = publish(warehouse, TONIGHT - timedelta(1), made_up_plan("standing"))

    def run(self):
        nightly.run(self.settings, TONIGHT)

    def failures(self):
        return [text for (text,) in sql(self.url, "SELECT message FROM runs WHERE status='failed'")]

    def assert_last_plan_stands(self):
        assert current_rows(self.url) == whole_plan(self._standing)

    def assert_tonight_is_published(self):
        with Warehouse(self.url).read() as plan, self._undisturbed.read() as expected:
            for name in OUTPUTS.keys() - {"scorecard"}:  # Only this warehouse has a past.
                assert plan.table(name).equals(expected.table(name)), name
        assert "running" not in statuses(self.url).values()

    def assert_recovers(self):
        self.assert_last_plan_stands()
        self.run()
        self.assert_tonight_is_published()


@pytest.fixture
def site(undisturbed, warehouse_url, tmp_path):
    return Site(undisturbed, warehouse_url, tmp_path / "snapshots")


def halfway_through_publishing(action):
    def when_halfway(connection, table, *_):
        if table.name == "visit_recommendations":
            action(connection)

    return before(store, "load", when_halfway)


def test_killed_in_each_stage(site):
    def doomed(fault):
        with fault:
            site.run()

    def in_mid_file(number):
        """A batch of rows is about to be added to a Parquet file that is open."""
        return before(pq.ParquetWriter, "write_table", fuse(number))

    for fault in (
        in_mid_file(4),
        in_mid_file(16),
        before(Run, "settle", fuse(1)),
        halfway_through_publishing(lambda _: die()),
    ):
        assert exit_code(start(doomed, fault)) == KILLED
        site.assert_last_plan_stands()
    site.assert_recovers()
    assert len(site.failures()) == 4


def test_the_connection_is_lost_while_publishing(site):
    def cut(connection):
        if connection.dialect.name == "sqlite":
            connection.connection.dbapi_connection.close()
        else:
            backend = connection.scalar(sa.text("SELECT pg_backend_pid()"))
            sql(site.url, "SELECT pg_terminate_backend(:pid, 60000)", pid=backend)

    with halfway_through_publishing(cut), pytest.raises(WarehouseError) as failure:
        site.run()
    assert site.failures() == [str(failure.value)]
    site.assert_recovers()


def test_the_answer_to_the_commit_is_lost(site, monkeypatch):
    publish = Warehouse.publish

    def unanswered(*arguments):
        publish(*arguments)
        raise WarehouseError("server closed the connection unexpectedly")

    monkeypatch.setattr(Warehouse, "publish", unanswered)
    with pytest.raises(WarehouseError):
        site.run()
    assert site.failures() == []
    site.assert_tonight_is_published()


def test_the_disk_fills_under_the_snapshot(site):
    """The kernel refuses to let any file of the child grow beyond 2 KiB."""

    def fill_disk(*_):
        resource.setrlimit(resource.RLIMIT_FSIZE, (2048, 2048))

    def doomed():
        with before(stages, "extract", fill_disk), pytest.raises(OSError, match="too large"):
            site.run()

    assert exit_code(start(doomed)) == 0
    assert not [path for path in Path(site.settings.snapshots).rglob("*") if path.is_file()]
    site.assert_recovers()


def test_the_disk_fills_under_the_warehouse(site):
    """SQLite is held to its present size. PostgreSQL raises its own error from a trigger."""

    def fill_disk(connection):
        if connection.dialect.name == "sqlite":
            connection.exec_driver_sql("CREATE TABLE ballast (bytes)")
            connection.exec_driver_sql(  # So small a plan would fit into the pages in use.
                "CREATE TRIGGER grow BEFORE INSERT ON histories "
                "BEGIN INSERT INTO ballast VALUES (zeroblob(1000000)); END"
            )
            connection.exec_driver_sql("PRAGMA max_page_count = 1").close()
        else:
            connection.exec_driver_sql(
                "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS "
                "$$ BEGIN RAISE disk_full USING MESSAGE = 'the disk is full'; END $$;"
                "CREATE TRIGGER refuse BEFORE INSERT ON histories EXECUTE FUNCTION refuse()"
            )

    with halfway_through_publishing(fill_disk), pytest.raises(WarehouseError, match="disk is full"):
        site.run()
    assert ["disk is full" in message for message in site.failures()] == [True]
    site.assert_recovers()


def test_two_runs_of_one_date_at_once(site):
    together = FORK.Barrier(2)

    def rival():
        with before(Warehouse, "publish", lambda *_: together.wait(600)):
            site.run()

    assert [exit_code(child) for child in [start(rival), start(rival)]] == [0, 0]
    assert len({run_id for _, run_id, _ in current_rows(site.url)}) == 1
    assert site.failures() == []
    site.assert_tonight_is_published()


def test_a_warehouse_from_a_newer_version_is_left_untouched(site):
    sql(site.url, "UPDATE planning_version SET version_num = '9000'")
    found = published_rows(site.url), statuses(site.url)
    with pytest.raises(InputError, match="newer version"):
        site.run()
    assert (published_rows(site.url), statuses(site.url)) == found

"""A source whose table is locked, or whose query does not end."""

import os
import signal
import sqlite3
import time
from contextlib import closing, contextmanager

import pytest
import sqlalchemy as sa

from planning.cli import main
from planning.errors import SourceError
from planning.settings import Settings
from planning.sources import open_source
from planning.sources.databases import waiting
from tests.faults.injection import FORK, exit_code, start
from tests.small_company import AS_OF
from tests.warehouse.plans import sql

WAITING = {
    "postgresql": "SELECT pid FROM pg_stat_activity WHERE datname = current_database() "
    "AND wait_event_type IN ('Lock', 'Timeout')",
    "mysql": "SELECT id FROM information_schema.processlist WHERE db = database() "
    "AND (state LIKE 'Waiting for table%' OR state = 'User sleep')",
}


@pytest.fixture(params=["postgres_url", "mariadb_url"])
def erp(request):
    sql(url := request.getfixturevalue(request.param), "CREATE TABLE items (item_id TEXT)")
    return url


@contextmanager
def locked(url):
    with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
        is_mysql = connection.dialect.name == "mysql"
        connection.exec_driver_sql("LOCK TABLE items" + " WRITE" * is_mysql)
        yield


def read_items(url, queries=None, **limits):
    with open_source(Settings(source=url, queries=queries, input=limits), AS_OF) as source:
        return list(source.read("items"))


def wait_for_queries(url, count):
    deadline = time.monotonic() + 60
    while len(sql(url, WAITING[sa.make_url(url).get_backend_name()])) != count:
        assert time.monotonic() < deadline, f"The server never had {count} waiting queries."
        time.sleep(0.05)


def test_a_locked_table_is_given_up_on(erp):
    with locked(erp), pytest.raises(SourceError, match=r"items\.sql, failed: .*[Ll]ock.* timeout"):
        read_items(erp, lock_wait_seconds=1)


def test_a_query_that_takes_too_long_is_cancelled(erp, tmp_path):
    sleep = "pg_sleep(600)::text" if erp.startswith("postgres") else "sleep(600)"
    (tmp_path / "items.sql").write_text(f"SELECT {sleep} AS item_id")
    with pytest.raises(SourceError, match=r"query_seconds|statement timeout"):
        read_items(erp, tmp_path, query_seconds=1)
    wait_for_queries(erp, 0)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_cancels_the_query_and_fails_the_run(erp, stop, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with locked(erp):
        night = start(main, ["run", "--source", erp])
        wait_for_queries(erp, 1)
        os.kill(night.pid, stop)
        wait_for_queries(erp, 0)
        assert exit_code(night) not in (0, None)
    assert sql("sqlite:///planning.db", "SELECT status FROM runs") == [("failed",)]


@pytest.mark.parametrize("limit", ["lock_wait_seconds", "query_seconds"])
def test_a_locked_sqlite_file_is_given_up_on(tmp_path, limit, monkeypatch):
    monkeypatch.setattr(waiting, "CANCEL_WAIT_SECONDS", 0)
    has_lock, done = FORK.Event(), FORK.Event()

    def hold():
        with closing(sqlite3.connect(tmp_path / "erp.db")) as connection:
            connection.executescript("CREATE TABLE items (item_id); BEGIN EXCLUSIVE")
            has_lock.set()
            done.wait(60)

    holder = start(hold)
    assert has_lock.wait(60)
    with pytest.raises(SourceError, match=r"is locked|query_seconds"):
        read_items(f"sqlite:///{tmp_path}/erp.db", **{limit: 1})
    done.set()
    assert exit_code(holder) == 0

"""One night and a backfill on a real scheduler, with the ERP in MariaDB and a worker lost."""

import secrets
import shutil
from datetime import timedelta
from pathlib import Path

import pytest
import sqlalchemy as sa

from tests.airflow.cluster import Cluster
from tests.airflow.company import NIGHT, planning_run
from tests.conftest import POSTGRES, absent, scratch_database
from tests.warehouse.plans import published_rows, sql

BACKFILLED = [NIGHT - timedelta(days) for days in (3, 2, 1)]


@pytest.fixture
def erp(environment, mariadb_url):
    """The company in MariaDB, and a user with a password who may only read it."""
    file = Path(environment["AIRFLOW_HOME"], "erp.db")
    with (
        sa.create_engine(f"sqlite:///{file}", poolclass=sa.NullPool).connect() as source,
        sa.create_engine(mariadb_url, poolclass=sa.NullPool).begin() as target,
    ):
        tables = sa.MetaData()
        tables.reflect(source)
        for table in tables.sorted_tables:
            columns = (sa.Column(column.name, mariadb_type(column)) for column in table.columns)
            copy = sa.Table(table.name, sa.MetaData(), *columns)
            copy.create(target)
            if rows := source.execute(table.select()).mappings().all():
                target.execute(copy.insert(), rows)
    url = sa.make_url(mariadb_url)
    url = url.set(drivername="mysql", username=url.database, password=secrets.token_hex())
    sql(mariadb_url, f"CREATE USER {url.username} IDENTIFIED BY '{url.password}'")
    sql(mariadb_url, f"GRANT SELECT ON {url.database}.* TO {url.username}")
    yield url
    sql(mariadb_url, f"DROP USER {url.username}")


def mariadb_type(column):
    return {float: sa.Double, int: sa.BigInteger}.get(column.type.python_type, sa.Text)


@pytest.fixture
def cluster(environment, erp, postgres_url, tmp_path):
    if not shutil.which("redis-server"):
        absent("redis-server is not installed")
    variables = environment | {
        "PLANNING_SOURCE": str(tmp_path / "only the connection leads to the ERP"),
        "PLANNING_SNAPSHOTS": (tmp_path / "snapshots").as_uri(),
        "PLANNING_REPORTS": str(tmp_path / "reports"),
        "AIRFLOW_CONN_PLANNING_WAREHOUSE": postgres_url,
        "STALL_ON": str(BACKFILLED[1]),
        "STALL_FILE": str(tmp_path / "stalled"),
    }
    with scratch_database(POSTGRES) as database:
        cluster = Cluster(variables, database, tmp_path)
        try:
            cluster.start()
            yield cluster
        finally:
            cluster.stop()


def test_a_night_and_a_backfill_give_the_commands_rows_though_a_worker_is_lost(
    cluster, environment, erp, postgres_url, tmp_path
):
    def finished(count):
        return cluster.query("SELECT state FROM dag_run") == [("success",)] * count

    login = {"login": erp.username, "password": erp.password, "host": erp.host, "port": erp.port}
    source = {"connection_id": "planning_source", "conn_type": "mysql", "schema": erp.database}
    cluster.call("POST", "/connections", **source, **login)
    cluster.call("PATCH", "/dags/planning_nightly", is_paused=False)
    cluster.call(
        "POST", "/dags/planning_nightly/dagRuns", logical_date=None, conf={"as_of": str(NIGHT)}
    )
    cluster.wait_for("the night", lambda: finished(1))

    span = {"from_date": f"{BACKFILLED[0]}T00:00:00Z", "to_date": f"{BACKFILLED[-1]}T23:00:00Z"}
    cluster.call("POST", "/backfills", dag_id="planning_nightly", run_backwards=True, **span)
    stalled = tmp_path / "stalled"
    cluster.wait_for("a worker to be in mid-task", stalled.is_symlink)
    cluster.kill(int(stalled.readlink().name))
    cluster.wait_for("the backfill", lambda: finished(4))

    with scratch_database(POSTGRES) as expected:
        for as_of in [NIGHT, *BACKFILLED]:
            planning_run(environment, expected, as_of)
        assert published_rows(postgres_url) == published_rows(expected)
    published = sql(postgres_url, "SELECT as_of FROM runs WHERE status = 'published' ORDER BY 1")
    assert published == [(as_of,) for as_of in [*BACKFILLED, NIGHT]]
    assert sql(postgres_url, "SELECT DISTINCT as_of FROM current_reorder_points") == [(NIGHT,)]
    assert cluster.query("SELECT extra ->> 'as_of' FROM asset_event") == [(str(NIGHT),)]
    assert ("decide",) in cluster.query("SELECT task_id FROM task_instance WHERE try_number > 1")

    recorded = [cluster.query("SELECT value FROM xcom"), sql(postgres_url, "SELECT * FROM runs")]
    logs = [path.read_text(errors="replace") for path in tmp_path.rglob("*.log")]
    assert not any(erp.password in str(text) for text in [*recorded, *logs])

"""`airflow dags test`: the DAGs from end to end, in one process."""

import json
import subprocess
from pathlib import Path

import pytest

from tests.airflow.company import NIGHT, planning_run
from tests.conftest import POSTGRES, scratch_database
from tests.warehouse.plans import published_rows, sql

MORNING = f"{NIGHT}T09:00:00+00:00"


class Airflow:
    def __init__(self, environment):
        self.environment = environment
        self.database = f"sqlite:///{Path(environment['AIRFLOW_HOME'], 'airflow.db')}"

    def __call__(self, *arguments, **variables):
        return subprocess.run(
            ["airflow", *arguments],
            env=self.environment | {name: str(value) for name, value in variables.items()},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=900,
        )

    def announced(self):
        return [
            json.loads(extra) for (extra,) in sql(self.database, "SELECT extra FROM asset_event")
        ]


@pytest.fixture(scope="module")
def airflow(environment):
    airflow = Airflow(environment)
    migration = airflow("db", "migrate")
    assert migration.returncode == 0, migration.stdout
    return airflow


@pytest.fixture
def second_warehouse_url(warehouse_url, tmp_path):
    if warehouse_url.startswith("sqlite"):
        yield f"sqlite:///{tmp_path / 'second.db'}"
    else:
        with scratch_database(POSTGRES) as url:
            yield url


def test_the_nightly_dag_publishes_what_the_command_does(
    airflow, environment, warehouse_url, second_warehouse_url, tmp_path
):
    night = airflow(
        *("dags", "test", "planning_nightly", MORNING),
        AIRFLOW_CONN_PLANNING_WAREHOUSE=warehouse_url,
        PLANNING_REPORTS=tmp_path,
    )
    assert night.returncode == 0, night.stdout
    planning_run(environment, second_warehouse_url, NIGHT)
    rows = published_rows(warehouse_url)
    assert rows["reorder_points"] and rows["visit_recommendations"]
    assert rows == published_rows(second_warehouse_url)

    [(run_id,)] = sql(warehouse_url, "SELECT run_id FROM runs WHERE status = 'published'")
    assert airflow.announced().count({"as_of": str(NIGHT), "run_id": run_id}) == 1
    assert run_id in (tmp_path / "report.html").read_text()
    assert (tmp_path / "plan.xlsx").exists()


def test_refused_input_is_recorded_and_neither_retried_nor_announced(airflow, tmp_path):
    warehouse, announced = f"sqlite:///{tmp_path / 'warehouse.db'}", airflow.announced()
    (exports := tmp_path / "exports").mkdir()
    (exports / "items.csv").write_text("item_id\nA\n")
    night = airflow(
        *("dags", "test", "planning_nightly", MORNING),
        PLANNING_SOURCE=exports,
        PLANNING_WAREHOUSE=warehouse,
    )
    assert night.returncode != 0
    [(status, message)] = sql(warehouse, "SELECT status, message FROM runs")
    assert status == "failed" and "item_suppliers" in message
    tries = sql(airflow.database, "SELECT try_number FROM task_instance WHERE state = 'failed'")
    assert tries == [(1,)]
    assert airflow.announced() == announced


def test_the_weekly_dag_keeps_the_backtests_summary(airflow, tmp_path):
    warehouse = f"sqlite:///{tmp_path / 'warehouse.db'}"
    week = airflow(
        *("dags", "test", "planning_weekly", "--conf", f'{{"as_of": "{NIGHT}", "days": 63}}'),
        PLANNING_WAREHOUSE=warehouse,
        PLANNING_REPORTS=tmp_path,
    )
    assert week.returncode == 0, week.stdout
    spans = sql(warehouse, "SELECT DISTINCT part, starts_on, ends_on FROM backtests ORDER BY 1")
    assert spans == [(part, "2025-12-31", "2026-03-03") for part in ("purchasing", "tanks")]
    assert list((tmp_path / "backtest").glob("*.html"))

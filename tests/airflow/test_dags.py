"""`airflow dags test`: the DAGs from end to end, in one process."""

import json
import os
import re
import shlex
import subprocess
import sys
from datetime import date, datetime
from pathlib import Path

import pytest

from planning.sources.known import business_date
from tests.airflow.company import NIGHT, planning_run
from tests.conftest import ROOT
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


@pytest.mark.parametrize("server", ["S3"], indirect=True)
def test_the_nightly_dag_publishes_what_the_command_does_though_a_secret_is_late(
    airflow, environment, server, tmp_path
):
    """On SQLite. The test of the cluster does the same on PostgreSQL."""
    warehouse, expected = (f"sqlite:///{tmp_path / name}" for name in ("dag.db", "command.db"))
    night = airflow(
        *("dags", "test", "planning_nightly", MORNING),
        AIRFLOW__SECRETS__BACKEND="tests.airflow.vault.Vault",
        PYTHONPATH=os.pathsep.join([str(ROOT), *sys.path]),
        VAULT_WAREHOUSE=f"sqlite://{tmp_path / 'dag.db'}",
        PLANNING_REPORTS=f"{server.url}/reports",
        **server.variables,
    )
    assert night.returncode == 0, night.stdout
    retried = sql(airflow.database, "SELECT task_id FROM task_instance WHERE try_number > 1")
    assert retried == [("begin",)] and "The vault did not answer" in night.stdout
    assert not Path(environment["AIRFLOW_HOME"], "planning.db").exists()
    assert ("planning_connections",) in sql(airflow.database, "SELECT key FROM variable")

    planning_run(environment, expected, NIGHT)
    rows = published_rows(warehouse)
    assert rows["reorder_points"] and rows["visit_recommendations"]
    assert rows == published_rows(expected)

    [(run_id,)] = sql(warehouse, "SELECT run_id FROM runs WHERE status = 'published'")
    assert airflow.announced().count({"as_of": str(NIGHT), "run_id": run_id}) == 1
    assert run_id.encode() in server.files.cat_file("plans/reports/report.html")
    assert server.files.exists("plans/reports/plan.xlsx")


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
    [(status, failure, message)] = sql(warehouse, "SELECT status, failure, message FROM runs")
    assert (status, failure) == ("failed", "input") and "item_suppliers" in message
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


def test_the_runbooks_backfill_covers_its_dates_and_redoes_those_that_have_a_run(airflow):
    runbook = (ROOT / "docs/runbook.md").read_text().replace("\\\n", "")
    _, *command = shlex.split(re.search(r"(?m)^airflow backfill create .+", runbook)[0])
    zone = {"PLANNING_TIMEZONE": "Asia/Kolkata"}
    assert airflow("dags", "reserialize", **zone).returncode == 0
    for _ in range(2):
        created = airflow(*command, **zone)
        assert created.returncode == 0, created.stdout
        queued = sql(airflow.database, "SELECT logical_date FROM dag_run WHERE state = 'queued'")
        moments = (datetime.fromisoformat(f"{moment}Z") for (moment,) in queued)
        planned = sorted(business_date("Asia/Kolkata", moment) for moment in moments)
        assert planned == [date(2026, 2, day) for day in range(1, 29)]
        sql(airflow.database, "UPDATE dag_run SET state = 'success' WHERE state = 'queued'")
        sql(airflow.database, "UPDATE backfill SET completed_at = created_at")

"""The DAG files that the release wrote into users' folders."""

import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

from tests.conftest import ROOT, absent
from tests.release.recorded import NEXT_NIGHT
from tests.warehouse.plans import sql


@pytest.mark.parametrize("warehouse_url", ["postgresql"], indirect=True)
def test_every_task_succeeds_on_the_old_warehouse(old_folder, old_warehouse):
    """So every name that they import is there, inside the tasks too."""
    if not find_spec("airflow"):
        absent("the airflow extra is not installed")
    variables = {
        "AIRFLOW_HOME": str(old_folder),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "AIRFLOW__CORE__DEFAULT_TASK_RETRY_DELAY": "1",
        "AIRFLOW__CORE__DAGBAG_IMPORT_TIMEOUT": "300",
        "AIRFLOW_CONN_PLANNING_WAREHOUSE": old_warehouse.replace("+psycopg", ""),
    }
    command = [sys.executable, "-m", "tests.release.run_dags", NEXT_NIGHT]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | variables, capture_output=True, text=True, timeout=900
    )
    assert done.returncode == 0, (done.stdout + done.stderr)[-5000:]
    assert str(sql(old_warehouse, "SELECT max(as_of) FROM plans")[0][0]) == NEXT_NIGHT
    assert sql(old_warehouse, "SELECT * FROM backtests")
    assert {"report.html", "plan.xlsx"} <= {path.name for path in old_folder.glob("reports/*")}

import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from unittest.mock import patch

import pytest

from planning.demo import write_demo
from tests.airflow import probes
from tests.airflow.company import NIGHT, SETTINGS
from tests.conftest import ROOT, absent


@pytest.fixture(scope="session")
def environment(tmp_path_factory):
    """The variables of an Airflow that has our DAGs, and a small company to plan for."""
    if not find_spec("airflow"):
        absent("the airflow extra is not installed")
    home = tmp_path_factory.mktemp("airflow")
    write_demo(home / "erp.db", items=30, sites=8, as_of=NIGHT)
    (home / "planning.toml").write_text(SETTINGS)
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("AIRFLOW", "PLANNING"))}
    return inherited | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "AIRFLOW_HOME": str(home),
        "AIRFLOW__CORE__DAGS_FOLDER": str(ROOT / "dags"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "false",
        "AIRFLOW__CORE__DEFAULT_TASK_RETRY_DELAY": "1",
        "AIRFLOW__CORE__DAGBAG_IMPORT_TIMEOUT": "300",
        "PLANNING_CONFIG": str(home / "planning.toml"),
    }


@pytest.fixture(scope="session")
def process(environment):
    """A process in which Airflow has parsed our DAGs, for the functions in `probes`."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        with patch.dict(os.environ, environment, clear=True):
            process.imported = process.submit(probes.modules_after_parsing, probes.DAGS).result()
        yield process

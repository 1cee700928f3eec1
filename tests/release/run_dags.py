"""Run the DAGs of a folder in one Airflow process: `run_dags.py MORNING`."""

import sys
from datetime import datetime

from airflow.dag_processing.dagbag import DagBag
from airflow.utils.db import initdb

if __name__ == "__main__":
    initdb()
    bag = DagBag()
    assert not bag.import_errors, bag.import_errors
    morning = datetime.fromisoformat(f"{sys.argv[1]}T09:00:00+00:00")
    for name, parameters in ("planning_nightly", {}), ("planning_weekly", {"days": 14}):
        run = bag.dags[name].test(logical_date=morning, run_conf=parameters)
        states = {task.task_id: task.state for task in run.get_task_instances()}
        assert set(states.values()) == {"success"}, states

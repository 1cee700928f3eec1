"""Questions for a process of its own, because importing Airflow takes over logging."""

import os
import runpy
import signal
import sys
from types import SimpleNamespace
from unittest.mock import patch

from tests.conftest import ROOT

DAGS = sorted(path.stem for path in (ROOT / "dags").glob("*.py"))


def parse(name):
    return runpy.run_path(str(ROOT / "dags" / f"{name}.py"))[name]()


def modules_after_parsing(names):
    for name in names:
        parse(name)
    return set(sys.modules)


def describe(name):
    dag = parse(name)
    return {
        "timezone": str(getattr(dag.timetable.timezone, "name", dag.timetable.timezone)),
        "retries": {task.retries for task in dag.tasks},
        "timeouts": {task.execution_timeout for task in dag.tasks},
        "mapped": {task.task_id for task in dag.tasks if task.is_mapped},
    }


def as_of(parameter, logical_date, run_after, timezone):
    from planning.job import airflow as job

    run = SimpleNamespace(logical_date=logical_date, run_after=run_after)
    return job.as_of({"params": {"as_of": parameter}, "dag_run": run}, timezone)


def url_of(uri):
    from airflow.sdk import Connection

    from planning.job import connections

    return connections.url_of(Connection.from_uri(uri, "any"))


def error_of_task(refusal):
    from planning.job import airflow as job

    try:
        with job.task_settings([]):
            raise refusal
    except Exception as error:
        return type(error).__name__


def connections_on(nights):
    """What each night finds, given which settings have a connection on it."""
    from planning.job import connections

    stored, outcomes = {}, []
    variables = SimpleNamespace(
        get=lambda key, default: stored.get(key, default),
        set=lambda key, value, _: stored.update({key: value}),
    )
    for settings in nights:
        defined = {f"AIRFLOW_CONN_PLANNING_{name.upper()}": "sqlite:///x.db" for name in settings}
        with patch.dict(os.environ, defined), patch.object(connections, "Variable", variables):
            try:
                outcomes.append(connections.defined_connections())
            except ConnectionError as error:
                outcomes.append(str(error))
    return outcomes


def terminated():
    from planning.job import airflow as job

    events = []
    signal.signal(signal.SIGTERM, lambda *_: events.append("Airflow's handler"))
    try:
        with job.task_settings([]):
            signal.raise_signal(signal.SIGTERM)
    except SystemExit as stop:
        events.append(str(stop))
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    return events

"""What the DAGs need from Airflow: connections, the date, and how to fail.

Airflow parses DAG files every 30 seconds, so whatever is slow to import is imported by the task
that uses it.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date
from types import ModuleType
from typing import Any

from airflow.sdk import Connection, Context, CronTriggerTimetable
from airflow.sdk.exceptions import AirflowFailException, AirflowNotFoundException

from planning.errors import InputError, SourceError
from planning.job.night import Night
from planning.settings import Settings
from planning.settings.load import load_settings

CONNECTIONS = {"source": "planning_source", "warehouse": "planning_warehouse"}
"""The Airflow connections that, where they exist, take the place of these settings."""

DRIVERS = {"postgres": "postgresql+psycopg", "mysql": "mysql+pymysql", "mssql": "mssql+pymssql"}
"""SQLAlchemy's names for Airflow's connection types. Any other type is passed on as it is."""

Ticket = dict[str, Any]
"""What goes through XCom: a `Night`, and the names of the connections with which it began."""


def business_hours(cron: str) -> CronTriggerTimetable:
    """A schedule in the business time zone, so that each run falls on the morning it plans."""
    return CronTriggerTimetable(cron, timezone=load_settings().timezone)


def as_of(context: Context, timezone: str) -> date:
    """The parameter, else the logical date, else the moment for which the run was queued."""
    from planning.sources.known import business_date

    if given := context["params"].get("as_of"):
        return date.fromisoformat(given)
    run = context["dag_run"]
    return business_date(timezone, run.logical_date or run.run_after)


def defined_connections() -> list[str]:
    """Asked once a run. Airflow reports a look-up that failed as a connection that is not there,
    and a later task must then be retried, not turn to another database."""
    found = []
    for setting, conn_id in CONNECTIONS.items():
        with suppress(AirflowNotFoundException):
            Connection.get(conn_id)
            found.append(setting)
    return found


@contextmanager
def task_settings(connections: list[str]) -> Iterator[Settings]:
    """The settings for one task, which is not retried if it refuses the data that it read."""
    urls = {setting: url_of(Connection.get(CONNECTIONS[setting])) for setting in connections}
    try:
        yield load_settings(**urls)
    except SourceError:
        raise
    except InputError as refusal:
        raise AirflowFailException(str(refusal)) from None


def url_of(connection: Connection) -> str:
    """The connection as a SQLAlchemy URL. Its extras become the driver's options."""
    from sqlalchemy import URL

    if connection.conn_type == "sqlite":
        return f"sqlite:///{connection.host or connection.schema}"
    return URL.create(
        DRIVERS.get(connection.conn_type, connection.conn_type),
        username=connection.login or None,
        password=connection.password or None,
        host=connection.host or None,
        port=connection.port,
        database=connection.schema or None,
        query={name: str(value) for name, value in connection.extra_dejson.items()},
    ).render_as_string(hide_password=False)


def begin(context: Context) -> Ticket:
    """Fix the date once, so that a retry after midnight still plans the same morning."""
    connections = defined_connections()
    with task_settings(connections) as settings:
        night = _stages().begin(settings, as_of(context, settings.timezone))
    return {**night.as_dict(), "connections": connections}


def run_stage(name: str, ticket: Ticket, **arguments: Any) -> Any:
    """Do one task, by its name in `planning.pipeline.STAGES` or `planning.job.stages`."""
    with task_settings(ticket["connections"]) as settings:
        return _stages().run_named(name, Night.from_dict(ticket), settings, **arguments)


def record_failure(context: Context) -> None:
    """The failure hook: once a task is out of tries, its cause goes to the `runs` table."""
    task = context["ti"]
    if ticket := task.xcom_pull(task_ids="begin"):
        cause = context.get("exception") or "its worker was lost, or someone stopped it"
        run_stage("fail", ticket, cause=f"Task {task.task_id} failed: {cause}")


def _stages() -> ModuleType:
    from planning.job import stages

    return stages

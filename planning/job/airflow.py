"""What the DAGs need from Airflow: settings, the date, and how to fail.

Airflow parses DAG files every 30 seconds, so whatever is slow to import is imported by the task
that uses it.
"""

import signal
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import date
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any

from airflow.sdk import Connection, Context, CronTriggerTimetable
from airflow.sdk.exceptions import AirflowFailException, AirflowSkipException

from planning.errors import InputError, SourceError
from planning.job.connections import CONNECTIONS, defined_connections, url_of
from planning.job.night import Night
from planning.settings import Settings
from planning.settings.load import load_settings

Ticket = dict[str, Any]
"""What goes through XCom: a `Night`, and the names of the connections with which it began."""

_AFTER_PUBLISHING = ("tidy", "announce", "report")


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


@contextmanager
def task_settings(connections: list[str]) -> Iterator[Settings]:
    """The settings for one task, which is not retried if it refuses the data that it read.

    Their `reports` is a local folder, whose files are sent on if the setting is a URL.
    """
    try:
        settings = _settings(connections)
        is_url = "://" in settings.reports
        with _ended_by_sigterm(), _sent_on(settings) if is_url else nullcontext(settings) as local:
            yield local
    except SourceError:
        raise
    except InputError as refusal:
        raise AirflowFailException(str(refusal)) from refusal


def begin(context: Context) -> Ticket:
    """Fix the date once, so that a retry after midnight still plans the same morning."""
    connections, force = defined_connections(), bool(context["params"].get("force"))
    with task_settings(connections) as settings:
        reports = _settings(connections).reports  # The run records the setting as it was given.
        recorded = settings.model_copy(update={"reports": reports})
        night = _stages().begin(recorded, as_of(context, settings.timezone), force)
    return {**night.as_dict(), "connections": connections}


def run_stage(name: str, ticket: Ticket, **arguments: Any) -> Any:
    """Do one task, by its name in `planning.pipeline.STAGES` or `planning.job.stages`."""
    with task_settings(ticket["connections"]) as settings:
        return _stages().run_named(name, Night.from_dict(ticket), settings, **arguments)


def record_failure(context: Context) -> None:
    """The failure hook: once a task is out of tries, its cause goes to the `runs` table."""
    task = context["ti"]
    if ticket := task.xcom_pull(task_ids="begin"):
        night, settings = Night.from_dict(ticket), _settings(ticket["connections"])
        cause = context.get("exception") or "its worker was lost, or someone stopped it"
        if isinstance(cause, AirflowFailException):
            cause = cause.__cause__ or cause
        message = f"Task {task.task_id} failed: {cause}"
        if task.task_id in _AFTER_PUBLISHING:
            _stages().warn(night, settings, message)
        else:
            _stages().fail(night, settings, cause, message)


def _settings(connections: list[str]) -> Settings:
    urls = {setting: url_of(Connection.get(CONNECTIONS[setting])) for setting in connections}
    return load_settings(**urls)


@contextmanager
def _sent_on(settings: Settings) -> Iterator[Settings]:
    from planning.job.storage import Folder

    reports = Folder(settings.reports, "reports")
    with tempfile.TemporaryDirectory() as local:
        try:
            yield settings.model_copy(update={"reports": local})
        except AirflowSkipException:
            reports.upload(Path(local))
            raise
        reports.upload(Path(local))


@contextmanager
def _ended_by_sigterm() -> Iterator[None]:
    """Airflow's own handler lets a Python task go on until it is killed, with its query open."""

    def stop(number: int, frame: FrameType | None) -> None:
        if callable(previous):
            previous(number, frame)
        raise SystemExit("Stopped by SIGTERM.")

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


def _stages() -> ModuleType:
    from planning.job import stages

    return stages

"""What the job does with a warehouse: record runs, publish plans, and read them back."""

import json
import secrets
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pandas as pd
import pyarrow as pa
import sqlalchemy as sa

from planning import __version__
from planning.errors import InputError, SettingsError
from planning.quality.guards import data_age
from planning.settings.retention import RetentionSettings
from planning.tables import OUTPUTS
from planning.tables.backtests import BACKTESTS
from planning.tables.frames import arrow_schema, conform
from planning.text.urls import redact
from planning.warehouse import migrations, retention
from planning.warehouse.database import Database
from planning.warehouse.loading import NUL, REPLACEMENT, load
from planning.warehouse.reading import PublishedPlan
from planning.warehouse.schema import backtests, outputs, plans, runs
from planning.warehouse.views import users_views

ABANDONED_AFTER_HOURS = 12
"""Far longer than any run takes, yet short enough for the next night to tidy up."""

_CURRENT_PLAN = sa.select(plans.c.as_of, plans.c.run_id).order_by(plans.c.as_of.desc()).limit(1)


class Warehouse:
    """The database at `url`. Each method is one transaction, and nothing needs closing."""

    def __init__(self, url: str) -> None:
        self._database = Database(url)

    def migrate(self) -> None:
        """Create or upgrade the tables and views. With nothing to do, it waits for no one."""
        if not self._database.is_missing():
            with self._database.reading() as connection:
                if migrations.is_up_to_date(connection):
                    return
        with self._database.writing() as connection:
            migrations.upgrade(connection)

    def check(self) -> None:
        """Raise what would keep a run from publishing here. Nothing is created or changed."""
        if not self._database.is_missing():
            with self._database.reading() as connection:
                if migrations.is_up_to_date(connection):
                    return
        self._database.check_writable()

    def users_views(self) -> list[str]:
        """The names of our views under which users keep definitions of their own."""
        with self._database.reading() as connection:
            return sorted(users_views(connection))

    def start_run(self, as_of: date, settings_json: str) -> str:
        """Record an attempt and return its id. Those that died long ago are marked as failed."""
        run_id = secrets.token_hex(6)
        with self._writing() as connection:
            cutoff = _now() - timedelta(hours=ABANDONED_AFTER_HOURS)
            message = f"Abandoned: still unfinished after {ABANDONED_AFTER_HOURS} hours."
            _abandon(connection, runs.c.started_at < cutoff, message)
            connection.execute(
                runs.insert().values(
                    as_of=as_of,
                    run_id=run_id,
                    status="running",
                    started_at=_now(),
                    version=__version__,
                    settings=settings_json,
                )
            )
        return run_id

    def publish(
        self,
        run_id: str,
        as_of: date,
        tables: Mapping[str, Iterable[pa.RecordBatch]],
        facts: Mapping[str, float],
        message: str,
        warnings: Sequence[str] = (),
    ) -> bool:
        """Replace the plan for `as_of`, and say whether it is now the current one.

        A table that `tables` lacks is empty. A run may publish whatever its status: it is being
        retried, or never heard that it had succeeded, or was taken for dead and is only slow.
        """
        if undeclared := tables.keys() - OUTPUTS.keys():
            raise KeyError(f"No output table is declared as {sorted(undeclared)}")
        with self._writing() as connection:
            run = connection.execute(runs.select().filter_by(run_id=run_id, as_of=as_of)).first()
            if run is None:
                raise InputError(f"{self._database.name} has no run {run_id} for {as_of}.")
            stamp = {"as_of": as_of.isoformat(), "run_id": run_id}
            for name, table in outputs.items():
                connection.execute(table.delete().filter_by(as_of=as_of))
                load(connection, OUTPUTS[name], tables.get(name, ()), stamp)
            _record_plan(connection, run, facts, message)
            _add_warnings(connection, run_id, warnings)
            return connection.execute(_CURRENT_PLAN).one().as_of == as_of

    def fail_run(self, run_id: str, message: str, failure: str = "other") -> None:
        """Record why a run failed, unless it has been published."""
        unpublished = (runs.c.run_id == run_id) & runs.c.status.in_(["running", "failed"])
        with self._writing() as connection:
            _finish(connection, unpublished, "failed", message, failure)

    def warn(self, run_id: str, warnings: Sequence[str]) -> None:
        """Add to a run's warnings."""
        if warnings:
            with self._writing() as connection:
                _add_warnings(connection, run_id, warnings)

    def withdraw(self, as_of: date) -> bool:
        """Delete a published date's rows, so that the latest other date is the current plan.

        Returns whether that one has been trimmed.
        """
        with self._writing() as connection:
            if not connection.execute(plans.delete().filter_by(as_of=as_of)).rowcount:
                current = connection.execute(_CURRENT_PLAN).first()
                hint = f" The current plan is for {current.as_of}." if current else ""
                raise SettingsError(f"{self._database.name} has no plan for {as_of}.{hint}")
            for table in outputs.values():
                connection.execute(table.delete().filter_by(as_of=as_of))
            published = runs.update().filter_by(as_of=as_of, status="published")
            connection.execute(published.values(status="withdrawn"))
            latest = sa.select(plans.c.trimmed).order_by(plans.c.as_of.desc()).limit(1)
            return bool(connection.scalar(latest))

    def trim(self, settings: RetentionSettings) -> list[date]:
        """Delete what has expired, and return the dates that are no longer whole."""
        with self._writing() as connection:
            return retention.trim(connection, settings, _now())

    def store_backtest(self, summary: pd.DataFrame) -> None:
        """Keep a backtest's summary, in place of any earlier one of the same span."""
        rows = pa.Table.from_pandas(conform(BACKTESTS, summary), arrow_schema(BACKTESTS.columns))
        with self._writing() as connection:
            for span in rows.group_by(["starts_on", "ends_on"]).aggregate([]).to_pylist():
                connection.execute(backtests.delete().filter_by(**span))
            load(connection, BACKTESTS, rows.to_batches(), stamp={})

    def published_dates(self) -> list[date]:
        """Oldest first."""
        return self._values(sa.select(plans.c.as_of).order_by(plans.c.as_of))

    def recent_facts(self, before: date, count: int) -> list[dict[str, float]]:
        """The facts of the last `count` published dates before `before`, newest first."""
        earlier = sa.select(plans.c.facts).where(plans.c.as_of < before)
        newest = earlier.order_by(plans.c.as_of.desc()).limit(count)
        return [json.loads(facts) for facts in self._values(newest)]

    @contextmanager
    def read(self) -> Iterator[PublishedPlan]:
        """The current plan. Reading creates and changes nothing."""
        name = self._database.name
        no_plan = InputError(f"No plan has been published to {name} yet: try `planning run`.")
        if self._database.is_missing():
            raise no_plan
        with self._database.reading() as connection:
            revision = migrations.installed_revision(connection)
            if revision is None or (current := connection.execute(_CURRENT_PLAN).first()) is None:
                raise no_plan
            if revision != migrations.REVISIONS[-1]:
                raise InputError(
                    f"{name} is from an older version: `planning upgrade` upgrades it."
                )
            yield PublishedPlan(connection, current.as_of, current.run_id)

    @contextmanager
    def read_before(self, as_of: date) -> Iterator[list[PublishedPlan]]:
        """The plans of earlier dates, oldest first, from a warehouse that is up to date."""
        earlier = sa.select(plans.c.as_of, plans.c.run_id).where(plans.c.as_of < as_of)
        with self._database.reading() as connection:
            rows = connection.execute(earlier.order_by(plans.c.as_of)).all()
            yield [PublishedPlan(connection, *row) for row in rows]

    @contextmanager
    def _writing(self) -> Iterator[sa.Connection]:
        with self._database.writing() as connection:
            migrations.installed_revision(connection)  # A newer version may have come since.
            yield connection

    def _values(self, query: sa.Select) -> list:
        """One column's values; none from a database that is no warehouse yet."""
        if self._database.is_missing():
            return []
        with self._database.reading() as connection:
            exists = migrations.installed_revision(connection) is not None
            return list(connection.scalars(query)) if exists else []


def _record_plan(
    connection: sa.Connection, run: sa.Row, facts: Mapping[str, float], message: str
) -> None:
    zone = ZoneInfo(json.loads(run.settings).get("timezone", "UTC"))
    connection.execute(plans.delete().filter_by(as_of=run.as_of))
    connection.execute(
        plans.insert().values(
            as_of=run.as_of,
            run_id=run.run_id,
            published_at=_now(),
            facts=json.dumps({name: float(value) for name, value in facts.items()}),
            trimmed=False,
            starts_at=datetime.combine(run.as_of, time(), zone).astimezone(UTC),
            data_age_days=data_age(facts),
        )
    )
    _finish(connection, runs.c.run_id == run.run_id, "published", message)
    overtaken = (runs.c.as_of == run.as_of) & (runs.c.started_at < run.started_at)
    _abandon(connection, overtaken, f"Abandoned: overtaken by the later run {run.run_id}.")


def _abandon(connection: sa.Connection, which: sa.ColumnElement[bool], message: str) -> None:
    """A killed run cannot say so itself. One that is alive after all can still publish."""
    _finish(connection, which & (runs.c.status == "running"), "failed", message, "stopped")


def _finish(
    connection: sa.Connection,
    which: sa.ColumnElement[bool],
    status: str,
    message: str,
    failure: str | None = None,
) -> None:
    ending = {"status": status, "finished_at": _now(), "failure": failure}
    connection.execute(runs.update().where(which).values(**ending, message=_storable(message)))


def _add_warnings(connection: sa.Connection, run_id: str, warnings: Sequence[str]) -> None:
    """Each once, however often its task is tried."""
    earlier = connection.scalar(sa.select(runs.c.warnings).filter_by(run_id=run_id)) or ""
    lines = [*earlier.splitlines(), *(" ".join(_storable(each).split()) for each in warnings)]
    merged = "\n".join(dict.fromkeys(lines)) or None
    connection.execute(runs.update().filter_by(run_id=run_id).values(warnings=merged))


def _storable(text: str) -> str:
    return redact(text).replace(NUL, REPLACEMENT).encode(errors="replace").decode()


def _now() -> datetime:
    return datetime.now(UTC)

"""What the job does with a warehouse: record runs, publish plans, and read them back."""

import json
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, date, datetime, timedelta

import pandas as pd
import pyarrow as pa
import sqlalchemy as sa

from planning import __version__
from planning.errors import InputError
from planning.tables import OUTPUTS
from planning.tables.backtests import BACKTESTS
from planning.tables.frames import arrow_schema, conform
from planning.text.urls import redact
from planning.warehouse import migrations
from planning.warehouse.database import Database
from planning.warehouse.loading import NUL, REPLACEMENT, load
from planning.warehouse.reading import PublishedPlan
from planning.warehouse.schema import backtests, outputs, plans, runs

BULKY_TABLES = ("forecasts", "model_scores", "histories", "data_issues")
"""Most of a plan's rows. They explain its decisions, and a backfill can make them again."""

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
            return connection.execute(_CURRENT_PLAN).one().as_of == as_of

    def fail_run(self, run_id: str, message: str) -> None:
        """Record why a run failed, unless it has been published."""
        unpublished = (runs.c.run_id == run_id) & (runs.c.status != "published")
        with self._writing() as connection:
            _finish(connection, unpublished, "failed", message)

    def trim(self, days: int) -> list[date]:
        """Delete the bulky rows of plans published over `days` ago, and return their dates.

        The current plan is spared. Age counts from publication, so backfilled dates get as long
        as any other.
        """
        expired = sa.select(plans.c.as_of).where(
            ~plans.c.trimmed,
            plans.c.published_at < _now() - timedelta(days=days),
            plans.c.as_of < sa.select(sa.func.max(plans.c.as_of)).scalar_subquery(),
        )
        with self._writing() as connection:
            dates = sorted(connection.scalars(expired))
            for as_of in dates:
                for name in BULKY_TABLES:
                    connection.execute(outputs[name].delete().filter_by(as_of=as_of))
                connection.execute(plans.update().filter_by(as_of=as_of).values(trimmed=True))
        return dates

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
                raise InputError(f"{name} is from an older version: `planning run` upgrades it.")
            yield PublishedPlan(connection, current.as_of, current.run_id)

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
    connection.execute(plans.delete().filter_by(as_of=run.as_of))
    connection.execute(
        plans.insert().values(
            as_of=run.as_of,
            run_id=run.run_id,
            published_at=_now(),
            facts=json.dumps({name: float(value) for name, value in facts.items()}),
            trimmed=False,
        )
    )
    _finish(connection, runs.c.run_id == run.run_id, "published", message)
    overtaken = (runs.c.as_of == run.as_of) & (runs.c.started_at < run.started_at)
    _abandon(connection, overtaken, f"Abandoned: overtaken by the later run {run.run_id}.")


def _abandon(connection: sa.Connection, which: sa.ColumnElement[bool], message: str) -> None:
    """A killed run cannot say so itself. One that is alive after all can still publish."""
    _finish(connection, which & (runs.c.status == "running"), "failed", message)


def _finish(
    connection: sa.Connection, which: sa.ColumnElement[bool], status: str, message: str
) -> None:
    storable = redact(message).replace(NUL, REPLACEMENT).encode(errors="replace").decode()
    connection.execute(
        runs.update().where(which).values(status=status, finished_at=_now(), message=storable)
    )


def _now() -> datetime:
    return datetime.now(UTC)

"""Delete what has outlived its retention, table by table as they are declared."""

from collections.abc import Callable
from datetime import date, datetime, timedelta

import sqlalchemy as sa

from planning.settings.retention import DETAIL_TABLES, RetentionSettings
from planning.warehouse.schema import backtests, outputs, plans, runs

PLANS_SPARED = 2
"""`plan_changes` compares the current plan with the one before. Only the first keeps its detail."""


def trim(connection: sa.Connection, retention: RetentionSettings, now: datetime) -> list[date]:
    """Returns the dates that lost their detail or other rows for the first time.

    Age counts from publication, so backfilled dates get as long as any other.
    """

    def expired(name: str) -> sa.ColumnElement[bool]:
        spared = 1 if name in DETAIL_TABLES else PLANS_SPARED
        newest = sa.select(plans.c.as_of).order_by(plans.c.as_of.desc()).limit(spared)
        is_old = older(name, lambda cutoff: plans.c.published_at < cutoff)
        return is_old & plans.c.as_of.not_in(list(connection.scalars(newest)))

    def older(name: str, than: Callable[[datetime], sa.ColumnElement]) -> sa.ColumnElement[bool]:
        days = retention.days_for(name)
        return sa.false() if days is None else than(now - timedelta(days))

    conditions = {name: expired(name) for name in outputs}
    for name, condition in conditions.items():
        if retention.days_for(name) is not None:
            dates = sa.select(plans.c.as_of).where(condition)
            connection.execute(outputs[name].delete().where(outputs[name].c.as_of.in_(dates)))
    first_time = sa.or_(*conditions.values()) & ~plans.c.trimmed
    trimmed = sorted(connection.scalars(sa.select(plans.c.as_of).where(first_time)))
    connection.execute(plans.update().where(first_time).values(trimmed=True))
    connection.execute(plans.delete().where(*conditions.values()))

    old_runs = older(runs.name, lambda cutoff: runs.c.finished_at < cutoff)
    connection.execute(
        runs.delete().where(old_runs, runs.c.run_id.not_in(sa.select(plans.c.run_id)))
    )
    old_backtests = older(backtests.name, lambda cutoff: backtests.c.ends_on < cutoff.date())
    connection.execute(backtests.delete().where(old_backtests))
    return trimmed

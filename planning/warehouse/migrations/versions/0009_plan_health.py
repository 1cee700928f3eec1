"""What monitoring asks of a plan: when its day starts, its data's age, and its run's warnings."""

import json
import re
from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

MOMENT = sa.DateTime(timezone=True)
COLUMNS: dict[str, list[tuple]] = {
    "runs": [
        (
            "failure",
            sa.Text,
            "The kind of cause, if it failed. "
            "One of: source_down, input, settings, stopped, other.",
        ),
        ("warnings", sa.Text, "What needs attention though the run went on, one to a line."),
    ],
    "plans": [
        ("starts_at", MOMENT, "When its date begins in the business time zone, in UTC."),
        (
            "data_age_days",
            sa.BigInteger,
            "From the newest demand line, or visit or reading if older, to its date. "
            "Unit: calendar days.",
        ),
    ],
}
STATUS = "How it ended, if it has. One of: running, published, failed, withdrawn."


def upgrade() -> None:
    for table, columns in COLUMNS.items():
        for name, kind, comment in columns:
            op.add_column(table, sa.Column(name, kind, comment=comment))
    connection = op.get_bind()
    if connection.dialect.supports_comments:
        op.alter_column("runs", "status", comment=STATUS)

    runs = sa.table("runs", *map(sa.column, ("run_id", "settings", "message", "warnings")))
    plans = sa.table(
        "plans",
        sa.column("as_of", sa.Date),
        sa.column("starts_at", MOMENT),
        *map(sa.column, ("run_id", "facts", "data_age_days")),
    )
    published = sa.select(plans, runs.c.settings, runs.c.message).outerjoin_from(
        plans, runs, plans.c.run_id == runs.c.run_id
    )
    for plan in connection.execute(published).all():
        zone = ZoneInfo(json.loads(plan.settings or "{}").get("timezone", "UTC"))
        filled = {
            "starts_at": datetime.combine(plan.as_of, time(), zone).astimezone(UTC),
            "data_age_days": _data_age(json.loads(plan.facts or "{}")),
        }
        connection.execute(plans.update().filter_by(as_of=plan.as_of).values(filled))
        if warnings := re.findall(r"Guard \w+: .*?\.(?= Guard |$)", plan.message or ""):
            noted = {"warnings": "\n".join(warnings)}
            connection.execute(runs.update().filter_by(run_id=plan.run_id).values(noted))


def _data_age(facts: dict[str, float]) -> int | None:
    halves = (["age.demand"], ["age.visits", "age.readings"])
    ages = ([int(facts[name]) for name in half if name in facts] for half in halves)
    return max((min(half) for half in ages if half), default=None)

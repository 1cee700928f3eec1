"""The scorecard."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"

COLUMNS: list[tuple] = [
    ("week_start", sa.Date, "The Monday of the week. Its first plan is the one that is judged."),
    ("part", sa.Text, "What was planned. One of: purchasing, tanks."),
    ("measure", sa.Text, "What is compared; see scorecard.md."),
    ("promised", sa.Double, "What the plan said; empty if it says nothing. Unit: the measure's."),
    ("achieved", sa.Double, "What then happened. Unit: the measure's."),
    ("subjects", sa.BigInteger, "How many the figures rest on. Unit: items or sites."),
]


def upgrade() -> None:
    op.create_table(
        "scorecard",
        sa.Column("as_of", sa.Date, nullable=False, comment="The morning that was planned."),
        sa.Column("run_id", sa.Text, nullable=False, comment="The attempt that wrote the row."),
        *(sa.Column(name, kind, comment=comment) for name, kind, comment in COLUMNS),
        comment="One row per week of past plans, and measure.",
    )
    op.create_index("scorecard_by_date", "scorecard", ["as_of"])

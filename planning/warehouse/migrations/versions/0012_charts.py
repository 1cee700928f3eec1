"""What the charts show besides: promotions, closures, and each site's expected level."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"

SPAN: list[tuple] = [
    ("starts_on", sa.Date, "Its first day."),
    ("ends_on", sa.Date, "Its last day."),
]
TABLES: dict[str, tuple] = {
    "promotion_details": (
        "item and span, past or planned",
        [
            ("item_id", sa.Text, "The item."),
            ("location_id", sa.Text, "Default: every location."),
            ("kind", sa.Text, "Such as `flyer` or `display`. Each kind has its own effect."),
            *SPAN,
        ],
    ),
    "closure_details": (
        "span in which a supplier takes no orders, or a location sells nothing",
        [
            ("supplier_id", sa.Text, "The supplier that takes no orders."),
            (
                "location_id",
                sa.Text,
                "The location that sells nothing or, beside a supplier, whose orders it does not "
                "take. With neither, every location is closed.",
            ),
            *SPAN,
        ],
    ),
}


def upgrade() -> None:
    for table, (grain, columns) in TABLES.items():
        op.create_table(
            table,
            sa.Column("as_of", sa.Date, nullable=False, comment="The morning that was planned."),
            sa.Column("run_id", sa.Text, nullable=False, comment="The attempt that wrote the row."),
            *(sa.Column(name, kind, comment=comment) for name, kind, comment in columns),
            comment=f"One row per {grain}.",
        )
        op.create_index(f"{table}_by_date", table, ["as_of", columns[0][0]])
    if op.get_bind().dialect.supports_comments:
        meaning = "An item's demand per period, or a site's level: past, or as the plan expects it."
        choices = "demand, level, expected_level"
        op.alter_column("histories", "series", comment=f"{meaning} One of: {choices}.")

"""The service curve, surplus in money, and why an item has its service."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

TABLES: dict[tuple[str, str], list[tuple]] = {
    ("service_curve", "overall service level"): [
        ("service_level", sa.Double, "The service of all items together. Unit: 0 to 1."),
        (
            "stock_value",
            sa.Double,
            "The mean value on hand, once stock has settled at it. Unit: money.",
        ),
        (
            "yearly_cost",
            sa.Double,
            "Of holding that stock, and of placing its orders. Unit: money.",
        ),
        ("yearly_orders", sa.Double, "How many are placed in a year. Unit: order lines."),
        ("is_target", sa.Boolean, "Whether tonight's levels are set for it."),
    ],
    ("surplus", "stock or open order line that is not needed"): [
        ("item_id", sa.Text, "The item."),
        ("location_id", sa.Text, "Where the stock is held."),
        (
            "kind",
            sa.Text,
            "Stock that is `dead`, in `excess` or `expiring`; an order to `cancel` or `defer`. "
            "One of: dead, excess, expiring, cancel, defer.",
        ),
        ("order_id", sa.Text, "The open order."),
        ("line_id", sa.Text, "Its line."),
        ("supplier_id", sa.Text, "With whom it was placed."),
        ("quantity", sa.Double, "What is not needed, or not yet. Unit: stock units."),
        ("value", sa.Double, "That quantity, at the item's cost. Unit: money."),
        ("needed_on", sa.Date, "The day to which the line can be put off."),
        ("reason", sa.Text, "Why, in one sentence."),
    ],
}
INDEXES = {"service_curve": ["as_of"], "surplus": ["as_of", "item_id"]}
REORDER_POINTS: list[tuple] = [
    ("yearly_lines", sa.Double, "Expected in a year, under a line fill rate. Unit: demand lines."),
    ("reason", sa.Text, "Why it has this service or no stock, under a target for all items."),
]


def upgrade() -> None:
    for (table, grain), columns in TABLES.items():
        op.create_table(
            table,
            sa.Column("as_of", sa.Date, nullable=False, comment="The morning that was planned."),
            sa.Column("run_id", sa.Text, nullable=False, comment="The attempt that wrote the row."),
            *(sa.Column(name, kind, comment=comment) for name, kind, comment in columns),
            comment=f"One row per {grain}.",
        )
        op.create_index(f"{table}_by_date", table, INDEXES[table])
    for name, kind, comment in REORDER_POINTS:
        op.add_column("reorder_points", sa.Column(name, kind, comment=comment))

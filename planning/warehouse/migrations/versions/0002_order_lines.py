"""Order lines with their own dates, the day stock runs out, and lines marked for review."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

COLUMNS: dict[str, list[tuple]] = {
    "reorder_points": [
        (
            "runs_out_on",
            sa.Date,
            "The median day of the first shortage, with open orders on their dates.",
        ),
    ],
    "purchase_recommendations": [
        ("review", sa.Text, "Why a person should look before sending; empty for an ordinary line."),
        ("unit_price", sa.Double, "The price of one stock unit. Unit: money."),
    ],
    "open_orders": [
        ("line_id", sa.Text, "The line of the order."),
        ("special", sa.Boolean, "Bought for one customer, and so no free supply."),
        ("expected_on", sa.Date, "The day from which the plan counts on it; empty if on none."),
        ("needed_on", sa.Date, "The day by which it is needed, if it is to be expedited."),
    ],
}


def upgrade() -> None:
    for table, columns in COLUMNS.items():
        for name, kind, comment in columns:
            op.add_column(table, sa.Column(name, kind, comment=comment))
    op.execute("UPDATE open_orders SET expected_on = due_on WHERE status <> 'abandoned'")
    if op.get_bind().dialect.supports_comments:
        op.create_table_comment("open_orders", "One row per order line still awaited.")

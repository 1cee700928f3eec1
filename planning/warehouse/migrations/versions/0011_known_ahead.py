"""What promotions, booked orders, overrides and closures add to the forecast."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    for table, name, meaning in (
        ("forecasts", "promoted", "Part of `quantity` that promotions add."),
        ("forecasts", "booked", "Part of `quantity` that customers have ordered."),
        ("reorder_points", "promoted_demand", "Part of `expected_demand` that promotions add."),
        ("reorder_points", "booked_demand", "Part of `expected_demand` that is booked."),
    ):
        op.add_column(table, sa.Column(name, sa.Double, comment=f"{meaning} Unit: stock units."))
    comment = "The promotions, bookings, overrides and closures in its cover."
    op.add_column("reorder_points", sa.Column("known_ahead", sa.Text, comment=comment))

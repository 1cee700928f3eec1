"""Transfers between locations, and each location's place in the network."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

TABLES: dict[tuple[str, str], list[tuple]] = {
    ("transfer_recommendations", "move to make today"): [
        ("item_id", sa.Text, "The item."),
        ("from_location_id", sa.Text, "Where the goods leave."),
        ("to_location_id", sa.Text, "Where they go."),
        (
            "kind",
            sa.Text,
            "From the hub, between branches, or back. One of: refill, lateral, return.",
        ),
        ("quantity", sa.Double, "How much to send. Unit: stock units."),
        ("expected_on", sa.Date, "When the goods should arrive."),
        ("priority", sa.BigInteger, "1 has the most money at risk. Unit: rank."),
        ("reason", sa.Text, "Why, in one sentence."),
        ("review", sa.Text, "Why a person should look before sending; empty for an ordinary line."),
        ("value", sa.Double, "The quantity at the item's cost. Unit: money."),
        (
            "stockout_risk",
            sa.Double,
            "Chance of a shortage there, if nothing is sent. Unit: 0 to 1.",
        ),
        ("money_at_risk", sa.Double, "Expected shortage there, at the item's cost. Unit: money."),
    ],
    ("open_transfers", "transfer line not yet received"): [
        ("transfer_id", sa.Text, "The transfer."),
        ("item_id", sa.Text, "The item."),
        ("from_location_id", sa.Text, "Where the goods leave."),
        ("to_location_id", sa.Text, "Where they go."),
        ("quantity", sa.Double, "Requested or sent. Unit: stock units."),
        ("requested_on", sa.Date, "When they were asked for."),
        ("expected_on", sa.Date, "The day from which the plan counts on them; empty if on none."),
        (
            "status",
            sa.Text,
            "`abandoned` is too long overdue to count. One of: requested, shipped, abandoned.",
        ),
    ],
}

COLUMNS: dict[str, list[tuple]] = {
    "reorder_points": [
        ("supplied_by", sa.Text, "The location that refills it; empty if it buys."),
        (
            "inbound",
            sa.Double,
            "Requested or sent from other locations, and not here yet. Unit: stock units.",
        ),
        (
            "outbound",
            sa.Double,
            "Requested by other locations, and not sent yet. Unit: stock units.",
        ),
        (
            "downstream",
            sa.Double,
            "What the locations that it supplies add to `position`. Unit: stock units.",
        ),
    ],
    "forecasts": [
        (
            "downstream",
            sa.Double,
            "Part of `quantity` sold at locations that it supplies. Unit: stock units.",
        ),
    ],
    "location_details": [
        ("erp_stock_id", sa.Text, "What the ERP's importer calls its stock, for transfers."),
        ("erp_transfer_id", sa.Text, "What the ERP's importer calls a transfer out of it."),
    ],
}


def upgrade() -> None:
    for (table, grain), columns in TABLES.items():
        op.create_table(
            table,
            sa.Column("as_of", sa.Date, nullable=False, comment="The morning that was planned."),
            sa.Column("run_id", sa.Text, nullable=False, comment="The attempt that wrote the row."),
            *(sa.Column(name, kind, comment=comment) for name, kind, comment in columns),
            comment=f"One row per {grain}.",
        )
        op.create_index(f"{table}_by_date", table, ["as_of", "item_id"])
    for table, columns in COLUMNS.items():
        for name, kind, comment in columns:
            op.add_column(table, sa.Column(name, kind, comment=comment))
    if op.get_bind().dialect.supports_comments:
        choices = "active, held, discontinued, no_offer, transfer"
        comment = f"Whether it may be bought. One of: {choices}."
        op.alter_column("reorder_points", "buying", comment=comment)

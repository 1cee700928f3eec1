"""The ERP's own ids of items, suppliers and locations, with which orders go back to it."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

ERP_ID = "What the ERP's importer calls it, for `planning export --for`."


def upgrade() -> None:
    for table in ("item_details", "supplier_details"):
        op.add_column(table, sa.Column("erp_id", sa.Text, comment=ERP_ID))
    op.create_table(
        "location_details",
        sa.Column("as_of", sa.Date, nullable=False, comment="The morning that was planned."),
        sa.Column("run_id", sa.Text, nullable=False, comment="The attempt that wrote the row."),
        sa.Column("location_id", sa.Text, comment="The location."),
        sa.Column("name", sa.Text, comment="What people call it."),
        sa.Column("erp_id", sa.Text, comment=ERP_ID),
        sa.Column("company", sa.Text, comment="The company that buys for it, as the ERP knows it."),
        comment="One row per warehouse, branch or depot.",
    )
    op.create_index("location_details_by_date", "location_details", ["as_of", "location_id"])

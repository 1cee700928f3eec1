"""The first day that is worth a stop at each site."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    comment = "The first day that is worth a stop; never after `visit_on`."
    op.add_column("visit_recommendations", sa.Column("earliest_on", sa.Date, comment=comment))

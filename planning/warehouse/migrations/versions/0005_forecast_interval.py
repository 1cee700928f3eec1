"""The 5% and 95% quantiles of each period's demand."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    for name, share in (("low", 5), ("high", 95)):
        comment = f"The {share}% quantile of demand in the period. Unit: stock units."
        op.add_column("forecasts", sa.Column(name, sa.Double, comment=comment))

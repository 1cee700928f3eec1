"""The `[retention]` settings."""

from typing import Annotated

from pydantic import Field, field_validator

from planning.errors import unknown_name
from planning.settings.section import Section
from planning.tables import OUTPUTS, RUNS
from planning.tables.backtests import BACKTESTS

DETAIL_TABLES = ("forecasts", "model_scores", "histories", "data_issues", "promotion_details")
"""Most of a plan's rows. They explain its decisions, and a backfill can make them again."""

Days = Annotated[int, Field(ge=0, le=36_500)]


class RetentionSettings(Section):
    """How long plans and snapshots are kept. The current plan is always kept whole."""

    detail_days: Days = 14
    """Days after publication for which a plan keeps its rows in `forecasts`, `model_scores`,
    `histories`, `data_issues` and `promotion_details`."""
    plan_days: Days | None = None
    """Days after publication for which a plan keeps any row, and `runs` and `backtests` theirs.
    Default: for ever."""
    table_days: dict[str, Days] = Field(default={})
    """Days for single tables, in place of those two: `table_days.reorder_points = 90`."""
    snapshot_days: int = Field(default=7, ge=1, le=36_500)
    """Days for which a run's snapshot of the source is kept."""

    @field_validator("table_days")
    @classmethod
    def _known_tables(cls, days: dict[str, int]) -> dict[str, int]:
        known = {*OUTPUTS, RUNS.name, BACKTESTS.name}
        if unknown := days.keys() - known:
            raise ValueError(unknown_name("table", min(unknown), known))
        return days

    def days_for(self, table: str) -> int | None:
        """How long a warehouse table's rows are kept; None is for ever."""
        limits = (self.plan_days, self.detail_days if table in DETAIL_TABLES else None)
        return self.table_days.get(table, min((d for d in limits if d is not None), default=None))

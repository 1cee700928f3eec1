"""The `[retention]` settings."""

from pydantic import Field

from planning.settings.section import Section


class RetentionSettings(Section):
    """How long bulky things are kept. Decisions, alerts and runs are kept for ever."""

    detail_days: int = Field(default=14, ge=0, le=36_500)
    """Days after publication for which a plan keeps its rows in `forecasts`, `model_scores`,
    `histories` and `data_issues`. The current plan always keeps them."""
    snapshot_days: int = Field(default=7, ge=1, le=36_500)
    """Days for which a run's snapshot of the source is kept."""

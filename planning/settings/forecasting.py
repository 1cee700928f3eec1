"""The `[forecasting]` settings."""

from planning.settings.section import Section


class ForecastingSettings(Section):
    """How demand is learned from, and how models are fitted and chosen."""

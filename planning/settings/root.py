"""All settings together."""

from pathlib import Path
from zoneinfo import available_timezones

from pydantic import Field, field_validator

from planning.errors import unknown_name
from planning.settings.forecasting import ForecastingSettings
from planning.settings.guards import GuardSettings
from planning.settings.inputs import InputSettings
from planning.settings.purchasing import PurchasingSettings
from planning.settings.retention import RetentionSettings
from planning.settings.routing import RoutingSettings
from planning.settings.section import Section
from planning.settings.tanks import TankSettings
from planning.settings.transfers import TransferSettings
from planning.text.urls import redact_url

_URLS = ("source", "warehouse", "snapshots", "reports")


class Settings(Section):
    """Where data comes from and goes to, and how it is planned."""

    timezone: str = "UTC"
    """The business time zone, in which `as_of` and every date are read."""
    currency: str | None = Field(default=None, max_length=8)
    """What all costs and prices are in, such as `EUR` or `$`. It only labels the reports."""
    source: str | None = Field(default=None, repr=False)
    """A folder of files named after the tables, or a SQLAlchemy URL."""
    warehouse: str = Field(default="sqlite:///planning.db", repr=False)
    """The SQLite or PostgreSQL database to which plans are published."""
    queries: Path | None = None
    """A folder of extract queries that replace the built-in ones of the same name."""
    expectations: Path | None = None
    """A folder of suites that replace the built-in ones of the same name."""
    snapshots: str = Field(default="snapshots", repr=False)
    """The folder or fsspec URL in which stages hand each other Parquet. Workers must share it."""
    reports: str = Field(default="reports", repr=False)
    """The folder or fsspec URL to which the DAGs write their pages and the workbook."""
    shards: int | None = Field(default=None, ge=1, le=1024)
    """Into how many parts the items are cut. Default: one per 25,000. The plan is the same."""

    input: InputSettings = InputSettings()
    forecasting: ForecastingSettings = ForecastingSettings()
    purchasing: PurchasingSettings = PurchasingSettings()
    transfers: TransferSettings = TransferSettings()
    tanks: TankSettings = TankSettings()
    routing: RoutingSettings = RoutingSettings()
    guards: GuardSettings = GuardSettings()
    retention: RetentionSettings = RetentionSettings()

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        if name != "UTC" and name not in (zones := available_timezones()):
            raise ValueError(unknown_name("time zone", name, zones))
        return name

    def as_json(self) -> str:
        """The settings as a run records them: without passwords."""
        urls = {name: getattr(self, name) for name in _URLS}
        hidden = {name: redact_url(url) for name, url in urls.items() if url}
        return self.model_copy(update=hidden).model_dump_json()

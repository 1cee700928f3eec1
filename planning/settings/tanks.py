"""The `[tanks]` settings."""

from typing import Literal

from pydantic import Field

from planning.settings.section import Probability, Section


class TankSettings(Section):
    """When to visit."""

    service_level: Probability = 0.95
    """The chance that the visit comes before the limit, for sites with no target of their own."""
    lead_time_days: int = Field(default=1, ge=0, le=366)
    """Notice needed to send a truck."""
    method: str = "auto"
    """The method that sets the dates, or `auto`."""
    sensor_model: str = "sba"
    """The forecasting model that the method `sensor` runs on daily usage."""
    window_days: int | None = Field(default=None, ge=1, le=730)
    """The block length of `adida` and of the two windowed `converted_` methods. Default: fitted."""
    visit_cost: float | None = Field(default=None, gt=0)
    """The variable cost of one visit, for the cost curves of the study `visit-dates`."""
    same_day_tickets: Literal["sum", "largest"] = "sum"
    """What counts when a site has different tickets on one day. Exact copies always count once."""
    country: str | None = None
    """No visit falls on a public holiday of this country (`CA`) or subdivision (`CA-QC`)."""

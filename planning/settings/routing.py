"""The `[routing]` settings."""

from pydantic import Field

from planning.settings.section import Section


class RoutingSettings(Section):
    """How trucks are routed. Used when there are `vehicles`."""

    speed_kmh: float = Field(default=50, ge=1, le=200)
    """Mean speed on the road, for drives that are not in `road_times`."""
    detour_factor: float = Field(default=1.3, ge=1, le=10)
    """Road distance over straight-line distance, for the same drives."""
    stop_minutes: float = Field(default=15, ge=0, le=1440)
    """Time spent at a site."""
    reload_minutes: float = Field(default=30, ge=0, le=1440)
    """Time spent at the depot between two trips."""
    emergency_minutes: float = Field(default=120, ge=0, le=100_000)
    """What a run-out costs, on top of its own trip."""
    shift_hours: float = Field(default=8, gt=0, le=24)
    """The longest day of a truck that has no `shift_hours` of its own."""
    horizon_days: int = Field(default=7, ge=1, le=28)
    """Routes are laid out for this many calendar days, from the first that notice allows."""

"""The `[transfers]` settings."""

from pydantic import Field

from planning.settings.section import Section


class TransferSettings(Section):
    """What to send between locations. Used when `locations` has a `supplied_by`."""

    default_days: int = Field(default=2, ge=0, le=366)
    """The transfer time of a location with no `transfer_days` and too few past transfers."""
    move_cost_days: float = Field(default=21, ge=0)
    """Sending a unit out of a branch costs as much as holding it for this many days."""
    line_cost: float = Field(default=0, ge=0)
    """What each line sent out of a branch costs besides, in money."""
    no_return_days: int = Field(default=28, ge=0, le=366)
    """For this long after a transfer, a branch sends none of the item back the same way."""

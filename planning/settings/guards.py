"""The `[guards]` settings."""

from typing import Literal

from pydantic import Field

from planning.settings.section import Section

Response = Literal["stop", "warn", "off"]


class GuardSettings(Section):
    """Checks before publishing. `--force` turns a stop into a warning for one run."""

    stale: Response = "warn"
    """What to do when the newest demand line, or the newest visit or reading, is too old."""
    stale_days: int = Field(default=7, ge=1)
    """The age that is too old."""
    dead: Response = "stop"
    """What to do when data is so stale that the source seems dead. It is off if `stale` is."""
    dead_days: int = Field(default=30, ge=1)
    """By how much a dead source's silence outlasts the longest pause in its last year of rows."""
    days_ahead: int = Field(default=0, ge=0, le=366)
    """How far in the future the date planned may be: 1, to plan tomorrow in the evening."""
    shrunk: Response = "stop"
    """What to do when a table has lost too many rows since the last published run."""
    shrunk_share: float = Field(default=0.5, gt=0, le=1)
    """The share of rows that is too many to lose."""
    set_aside: Response = "stop"
    """What to do when too many of a table's rows are set aside as faulty."""
    set_aside_share: float = Field(default=0.25, gt=0, le=1)
    """The share of rows that is too many to set aside."""
    spend: Response = "warn"
    """What to do when the orders are worth far more than on recent nights."""
    spend_factor: float = Field(default=3.0, gt=1)
    """How many times the highest recent night is far more."""

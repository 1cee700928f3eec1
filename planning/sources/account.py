"""How a source was understood: what `planning check` shows, and what a run warns of."""

import logging
from dataclasses import dataclass, field

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Reading:
    """One file, sheet or query. `columns` has the header of each column that was found."""

    origin: str
    table: str
    columns: dict[str, str]
    unread: list[str]


@dataclass
class Account:
    """Collects what was read, and every judgement that a person should know of."""

    logged: bool = True
    """Whether each note is also logged as a warning when it is made."""
    readings: list[Reading] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unmatched: list[str] = field(default_factory=list)
    """Which ids of one table another lacks. Only `planning check` looks."""

    def read(self, reading: Reading) -> None:
        if reading not in self.readings:
            self.readings.append(reading)

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)
            if self.logged:
                logger.warning("%s", message)

"""What one stage tells the next."""

from dataclasses import asdict, dataclass
from datetime import date


@dataclass(frozen=True)
class Night:
    """One attempt at one date. It holds no data and no password, so a scheduler may store it.

    `folder` is the name of its snapshot within the `snapshots` location.
    """

    as_of: date
    run_id: str
    folder: str

    def as_dict(self) -> dict[str, str]:
        return {name: str(value) for name, value in asdict(self).items()}

    @classmethod
    def from_dict(cls, values: dict[str, str]) -> "Night":
        return cls(date.fromisoformat(values["as_of"]), values["run_id"], values["folder"])

"""The errors that a user can mend."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """The data was refused. The message names the table, the row and the cause."""


class SettingsError(InputError):
    """A setting or an argument was refused."""


class SourceError(InputError):
    """The source could not be reached, or did not answer in time. It may at the next try."""

    exit_status: int | None = None
    """The status that the caller asked the command to give for it, if any."""


def unknown_name(kind: str, name: str, known: Iterable[str]) -> str:
    """Say that `name` is no `kind`, and suggest the nearest of `known` or else list them."""
    choices = sorted(known)
    if nearest := get_close_matches(name.lower(), choices, n=1):
        return f"Unknown {kind} {name!r}: did you mean {nearest[0]!r}?"
    return f"Unknown {kind} {name!r}: choose from {', '.join(choices)}."

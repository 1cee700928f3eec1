"""Text from the source, made safe to print."""

import re

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
LONGEST_NAME = 120
"""Characters of a description or name that a report shows."""


def cut_short(text: str, longest: int = LONGEST_NAME) -> str:
    """No more than fits beside other things."""
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def printable(value: object) -> str:
    """`value` with nothing that moves the cursor or turns the text round; blank if it is null."""
    return _CONTROLS.sub(" ", value) if isinstance(value, str) else ""

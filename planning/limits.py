"""Limits on input, far above real use. A row past one is set aside before it costs anything."""

MAX_ID_LENGTH = 255
MAX_TEXT_LENGTH = 10_000
MAX_HISTORY_YEARS = 25
MAX_MAGNITUDE = 1e15
"""Beyond this a float no longer counts in whole units."""

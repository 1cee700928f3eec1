"""Limits on input, far above real use. A row past one is set aside before it costs anything."""

MAX_ID_LENGTH = 255
MAX_TEXT_LENGTH = 10_000
MAX_HISTORY_YEARS = 25
MAX_MAGNITUDE = 1e15
"""Beyond this a float no longer counts in whole units."""

MAX_FILE_BYTES = 16 * 2**30
"""About 250 million lines of demand."""
MAX_WORKBOOK_BYTES = 2**30
"""Unpacked. A full sheet of a million rows and twenty columns takes less."""
MAX_LINE_LENGTH = 100_000
PLANNABLE_YEARS = range(1900, 2200)

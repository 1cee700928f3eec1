"""The `[input]` settings."""

from planning.settings.section import Section


class InputSettings(Section):
    """How the source's files, names and formats are read."""

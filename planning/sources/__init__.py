"""Read the input tables from a database or a folder of files."""

from planning.sources.opening import open_source
from planning.sources.source import Source

__all__ = ["Source", "open_source"]

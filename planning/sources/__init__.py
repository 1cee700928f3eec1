"""Read the input tables from a database or a folder of files."""

from planning.sources.source import Source, open_source

__all__ = ["Source", "open_source"]

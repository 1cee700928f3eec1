"""A database as a source: one query per table, all in one read-only transaction."""

from planning.sources.databases.database import open_database

__all__ = ["open_database"]

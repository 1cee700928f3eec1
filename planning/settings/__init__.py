"""Typed settings, and how they are read from a file, the environment and flags."""

from planning.settings.root import Settings

__all__ = ["Settings"]

"""A folder of files as a source, read as people really save them."""

from planning.sources.files.folder import Folder

__all__ = ["Folder"]

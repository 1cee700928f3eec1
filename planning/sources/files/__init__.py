"""A folder of files as a source, read as people really save them.

`contents` lists the files, `catalogue` gives each table its pages, `layout` finds their columns,
`grid` turns their text into batches, and `folder` joins those.
"""

from planning.sources.files.folder import open_folder

__all__ = ["open_folder"]

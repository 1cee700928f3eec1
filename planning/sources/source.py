"""What every source offers, and how the one in the settings is opened."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from datetime import date
from pathlib import Path
from typing import Protocol

import pandas as pd

from planning.errors import SettingsError
from planning.settings import Settings

BATCH_ROWS = 2**20


class Source(Protocol):
    """The input tables as they stood at one moment."""

    def read(self, table_name: str) -> Iterator[pd.DataFrame] | None:
        """The table in batches, under its declared column names; None if the source lacks it.

        An empty table is one empty batch. Finish one table before starting on the next.
        """


def open_source(settings: Settings, as_of: date) -> AbstractContextManager[Source]:
    """Open `settings.source`. Queries see `as_of`, but later rows may still be among the read."""
    # Imported here, because `planning.plan` needs neither drivers nor file readers.
    from planning.sources.databases import open_database
    from planning.sources.files import Folder

    if not settings.source:
        raise SettingsError("No source is set: give --source a folder of files or a database URL.")
    if "://" in settings.source:
        return open_database(settings.source, settings, as_of)
    return nullcontext(Folder(Path(settings.source).expanduser(), settings))

"""What every source offers."""

from collections.abc import Iterator
from typing import Protocol

import pandas as pd

BATCH_ROWS = 2**20


class Source(Protocol):
    """The input tables as they stood at one moment."""

    def read(self, table_name: str) -> Iterator[pd.DataFrame] | None:
        """The table in batches, under its declared column names; None if the source lacks it.

        An empty table is one empty batch. Finish one table before starting on the next.
        """

"""What the readers of text, workbooks and Parquet have in common."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import pandas as pd

from planning.sources.files.layout import HeaderScore
from planning.tables import Kind

HEADER_WITHIN_ROWS = 100

Score = Callable[[Sequence[str]], HeaderScore]
"""How likely a row is to be the header of the table that is sought."""


@dataclass(frozen=True)
class Grid:
    """The cells of a text file or a sheet. Its rows are those below the header, ragged or not."""

    header: list[str]
    rows: Callable[[dict[int, Kind]], Iterator[list[str]]]
    """Given the kind of each column that is wanted."""
    comma_separated: bool = False


@dataclass(frozen=True)
class TypedColumns:
    """The columns of a file that has types, and so needs no formats."""

    header: list[str]
    batches: Callable[[dict[str, tuple[int, Kind]]], Iterator[pd.DataFrame]]
    """Given the position and kind of each column that is wanted, by its declared name."""


class Page(Protocol):
    """A text file, a Parquet file, or one sheet of a workbook."""

    @property
    def name(self) -> str:
        """What messages call it."""

    def open(self, score: Score) -> Grid | TypedColumns:
        """Find the header. No row below it is read yet."""

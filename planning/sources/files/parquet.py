"""Parquet files, whose columns have types and so need no formats."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from planning.errors import InputError
from planning.sources.files.pages import Score, TypedColumns
from planning.sources.source import BATCH_ROWS
from planning.tables import Kind


class ParquetFile:
    def __init__(self, path: Path, name: str) -> None:
        self._path, self.name = path, name

    def open(self, score: Score) -> TypedColumns:
        with self._opened() as file:
            return TypedColumns(file.schema_arrow.names, self._batches)

    def _batches(self, wanted: dict[str, tuple[int, Kind]]) -> Iterator[pd.DataFrame]:
        with self._opened() as file:
            schema = file.schema_arrow
            headers = {name: schema.names[position] for name, (position, _) in wanted.items()}
            batches = file.iter_batches(BATCH_ROWS, columns=sorted(set(headers.values())))
            for batch in batches if file.metadata.num_rows else [schema.empty_table()]:
                cells = {name: _exact(batch[at], wanted[name][1]) for name, at in headers.items()}
                yield pa.table(cells).to_pandas(date_as_object=False)

    @contextmanager
    def _opened(self) -> Iterator[pq.ParquetFile]:
        try:
            with pq.ParquetFile(self._path, pre_buffer=False) as file:
                yield file
        except (pa.ArrowException, OSError) as error:
            raise InputError(f"{self._path} is damaged, or is no Parquet file: {error}") from None


def _exact(cells: pa.Array, kind: Kind) -> pa.Array:
    """As text, where pandas would round long ids or make an object of each decimal."""
    if pa.types.is_decimal(cells.type):
        return pc.replace_substring_regex(cells.cast(pa.string()), r"\.0+$", "")
    return (
        cells.cast(pa.string()) if kind is Kind.TEXT and pa.types.is_integer(cells.type) else cells
    )

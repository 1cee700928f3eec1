"""Parquet files, whose columns have types and so need no formats."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from planning.errors import InputError
from planning.settings import Settings
from planning.sources.mapping import require_columns
from planning.sources.source import BATCH_ROWS
from planning.tables import Kind, Table


def read_parquet(path: Path, table: Table, settings: Settings) -> Iterator[pd.DataFrame]:
    try:
        with pq.ParquetFile(path, pre_buffer=False) as file:
            schema = file.schema_arrow
            positions = require_columns(table, schema.names, settings, path.name)
            headers = {name: schema.names[position] for name, position in positions.items()}
            batches = file.iter_batches(BATCH_ROWS, columns=sorted(set(headers.values())))
            for batch in batches if file.metadata.num_rows else [schema.empty_table()]:
                cells = {name: _exact(batch[at], table[name].kind) for name, at in headers.items()}
                yield pa.table(cells).to_pandas(date_as_object=False)
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{path} is damaged, or is no Parquet file: {error}") from None


def _exact(cells: pa.Array, kind: Kind) -> pa.Array:
    """As text, where pandas would round long ids or make an object of each decimal."""
    if pa.types.is_decimal(cells.type):
        return pc.replace_substring_regex(cells.cast(pa.string()), r"\.0+$", "")
    return (
        cells.cast(pa.string()) if kind is Kind.TEXT and pa.types.is_integer(cells.type) else cells
    )

"""The declared tables as DataFrames and Arrow tables."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from planning.tables.spec import Column, Kind, Table

Frames = dict[str, pd.DataFrame]
"""Tables by name."""

ARROW_TYPES = {
    Kind.TEXT: pa.large_string(),
    Kind.NUMBER: pa.float64(),
    Kind.INTEGER: pa.int64(),
    Kind.FLAG: pa.bool_(),
    Kind.DATE: pa.date32(),
    Kind.MOMENT: pa.timestamp("us", "UTC"),
}
PANDAS_TYPES = {
    Kind.TEXT: "str",
    Kind.NUMBER: "float64",
    Kind.INTEGER: "Int64",
    Kind.FLAG: "boolean",
    Kind.DATE: "datetime64[s]",
    Kind.MOMENT: "datetime64[us, UTC]",
}


def arrow_schema(columns: Iterable[Column]) -> pa.Schema:
    return pa.schema([(column.name, ARROW_TYPES[column.kind]) for column in columns])


def conform(table: Table, frame: pd.DataFrame | None = None) -> pd.DataFrame:
    """`frame` with exactly the table's columns and types; columns that it lacks are null."""
    frame = pd.DataFrame() if frame is None else frame
    if undeclared := set(frame.columns) - set(table.names):
        raise KeyError(f"{table.name} declares no column {sorted(undeclared)}")
    columns = {}
    for column in table.columns:
        dtype = PANDAS_TYPES[column.kind]
        given = frame.get(column.name)
        absent = given is None
        columns[column.name] = (
            pd.Series(None, frame.index, dtype) if absent else given.astype(dtype)
        )
    return pd.DataFrame(columns, copy=False)


def stack(table: Table, parts: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """The rows of all `parts` as one conforming frame."""
    frames = [conform(table, part) for part in parts if len(part)]
    return pd.concat(frames, ignore_index=True) if frames else conform(table)


def among(ids: pd.Series, known: pd.Series) -> np.ndarray:
    """`ids.isin(known)`, without pandas' Python loop over `known`."""
    found = pc.is_in(pa.array(ids, pa.large_string()), pa.array(known, pa.large_string()))
    return found.to_numpy(zero_copy_only=False)


def may_hold_nul(texts: pa.Array | pa.ChunkedArray) -> bool:
    """Whether the bytes behind these texts hold a NUL: much quicker to tell than which does."""
    chunks = texts.chunks if isinstance(texts, pa.ChunkedArray) else [texts]
    return not all(np.frombuffer(chunk.buffers()[2] or b"", np.uint8).all() for chunk in chunks)

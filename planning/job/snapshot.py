"""One run's Parquet files, in a folder or at any fsspec location.

`input/` is the source as known on the date. `work/` is what later stages hand each other. A file
appears whole or not at all, so a stage that was killed can simply run again.
"""

import json
import re
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from datetime import UTC, date, datetime, timedelta
from typing import IO, Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from planning.job import fitted
from planning.job.storage import Folder
from planning.tables.store import Append, Fitted, Store

BATCH_ROWS = 1_000_000
ROWS_FOR_A_THREAD = 10_000
MOST_TROUBLES = 3
"""Snapshots that cannot be deleted mostly share one cause."""
_FOLDER = re.compile(r"(?P<started>\d{8})_as-of-\d{4}-\d\d-\d\d_\w+")
_TYPES = {pa.bool_(): pd.BooleanDtype()}


class Snapshot(Store):
    """Files are named by their path within the snapshot, without `.parquet`."""

    def __init__(self, location: str, folder: str) -> None:
        self._files, self._root = Folder(location, "snapshots"), folder
        self.is_shared = not location.startswith("memory:")
        """Whether other processes see the same files."""

    @contextmanager
    def appending(self, name: str) -> Iterator[Append]:
        writers: list[pq.ParquetWriter] = []
        writing: list[Future] = []

        def append(frame: pd.DataFrame) -> None:
            """A local file's batch is encoded in a thread, while the caller makes the next."""
            rows = pa.Table.from_pandas(frame, preserve_index=False)
            if not writers:
                writers.append(pq.ParquetWriter(file, rows.schema, write_statistics=False))
            finish()
            if self._files.is_remote or len(rows) < ROWS_FOR_A_THREAD:
                writers[0].write_table(rows, BATCH_ROWS)
            else:
                writing.append(thread.submit(writers[0].write_table, rows, BATCH_ROWS))

        def finish() -> None:
            if writing:
                writing.pop().result()

        with self._replacing(f"{name}.parquet") as file:
            try:
                with ThreadPoolExecutor(1) as thread:
                    yield append
                    finish()
            finally:
                for writer in writers:
                    writer.close()

    def read(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        with self._reading(name) as parquet:
            return _frame(parquet.read(columns))

    def batches(self, name: str) -> Iterator[pd.DataFrame]:
        """The file in the batches in which it was written; at least one."""
        with self._reading(name) as parquet:
            for group in range(parquet.num_row_groups):
                yield _frame(parquet.read_row_group(group))

    def arrow_batches(self, name: str) -> Iterator[pa.RecordBatch]:
        with self._reading(name) as parquet:
            yield from parquet.iter_batches()

    def rows(self, name: str) -> int:
        with self._reading(name) as parquet:
            return int(parquet.metadata.num_rows)

    def note(self, name: str, values: Any) -> None:
        with self._replacing(f"{name}.json") as file:
            file.write(json.dumps(values).encode())

    def noted(self, name: str) -> Any:
        with self._files.reading(f"{self._root}/{name}.json") as file:
            return json.loads(file.read())

    def save_fitted(self, name: str, model: Any) -> None:
        with self.appending(name) as append:
            append(fitted.to_frame(model))

    def load_fitted(self, name: str, kind: type[Fitted]) -> Fitted:
        return fitted.from_frame(kind, self.read(name))

    def remove(self, folder: str = "") -> None:
        self._files.remove(f"{self._root}/{folder}".rstrip("/"))

    @contextmanager
    def _reading(self, name: str) -> Iterator[pq.ParquetFile]:
        with self._files.reading(f"{self._root}/{name}.parquet") as file:
            yield pq.ParquetFile(file)

    def _replacing(self, name: str) -> AbstractContextManager[IO[bytes]]:
        return self._files.replacing(f"{self._root}/{name}")


def new_folder(as_of: date, run_id: str) -> str:
    """A snapshot's name starts with the day on which it was made, from which its age follows."""
    return f"{datetime.now(UTC):%Y%m%d}_as-of-{as_of}_{run_id}"


def remove_expired(location: str, days: int) -> list[str]:
    """Delete the snapshots made over `days` ago, and nothing else. Returns what went wrong."""
    folder, troubles = Folder(location, "snapshots"), []
    oldest = f"{datetime.now(UTC) - timedelta(days):%Y%m%d}"
    for name in folder.names():
        if (parts := _FOLDER.fullmatch(name)) and parts["started"] < oldest:
            try:
                folder.remove(name)
            except OSError as error:
                troubles.append(f"The expired snapshot {name} could not be deleted: {error}")
    return troubles[:MOST_TROUBLES]


def _frame(rows: pa.Table) -> pd.DataFrame:
    """Parquet has no timestamps in seconds, which is what dates are in memory."""
    frame = rows.to_pandas(types_mapper=_TYPES.get)
    days = [name for name, dtype in frame.dtypes.items() if dtype == "datetime64[ms]"]
    return frame.astype(dict.fromkeys(days, "datetime64[s]"))

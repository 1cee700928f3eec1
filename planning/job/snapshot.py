"""One run's Parquet files, in a folder or at any fsspec location.

`input/` is the source as known on the date. `work/` is what later stages hand each other. A file
appears whole or not at all, so a stage that was killed can simply run again.
"""

import json
import re
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, date, datetime, timedelta
from typing import IO, Any

import fsspec
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from planning.errors import SettingsError
from planning.job import fitted
from planning.tables.store import Append, Fitted, Store
from planning.text.urls import redact

BATCH_ROWS = 1_000_000
_FOLDER = re.compile(r"(?P<started>\d{8})_as-of-\d{4}-\d\d-\d\d_\w+")
_TYPES = {pa.bool_(): pd.BooleanDtype()}


class Snapshot(Store):
    """Files are named by their path within the snapshot, without `.parquet`."""

    def __init__(self, location: str, folder: str) -> None:
        self._files, root = _open(location)
        self._root = f"{root}/{folder}"
        self.is_shared = "memory" not in self._files.protocol
        """Whether other processes see the same files."""

    @contextmanager
    def appending(self, name: str) -> Iterator[Append]:
        writers: list[pq.ParquetWriter] = []

        def append(frame: pd.DataFrame) -> None:
            rows = pa.Table.from_pandas(frame, preserve_index=False)
            if not writers:
                writers.append(pq.ParquetWriter(file, rows.schema, write_statistics=False))
            writers[0].write_table(rows, BATCH_ROWS)

        with self._replacing(f"{name}.parquet") as file:
            try:
                yield append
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
        return json.loads(self._files.cat_file(f"{self._root}/{name}.json"))

    def save_fitted(self, name: str, model: Any) -> None:
        with self.appending(name) as append:
            append(fitted.to_frame(model))

    def load_fitted(self, name: str, kind: type[Fitted]) -> Fitted:
        return fitted.from_frame(kind, self.read(name))

    def remove(self, folder: str = "") -> None:
        with suppress(FileNotFoundError):
            self._files.rm(f"{self._root}/{folder}".rstrip("/"), recursive=True)

    @contextmanager
    def _reading(self, name: str) -> Iterator[pq.ParquetFile]:
        with self._files.open(f"{self._root}/{name}.parquet", "rb") as file:
            yield pq.ParquetFile(file)

    @contextmanager
    def _replacing(self, name: str) -> Iterator[IO[bytes]]:
        path = f"{self._root}/{name}"
        draft = f"{path}.{uuid.uuid4().hex}.part"
        self._files.makedirs(path.rpartition("/")[0], exist_ok=True)
        try:
            with self._files.open(draft, "wb") as file:
                yield file
            self._files.mv(draft, path)
        except BaseException:
            with suppress(OSError):
                self._files.rm_file(draft)
            raise


def new_folder(as_of: date, run_id: str) -> str:
    """A snapshot's name starts with the day on which it was made, from which its age follows."""
    return f"{datetime.now(UTC):%Y%m%d}_as-of-{as_of}_{run_id}"


def remove_expired(location: str, days: int) -> None:
    """Delete the snapshots made over `days` ago, and nothing else that lies there."""
    files, root = _open(location)
    oldest = f"{datetime.now(UTC) - timedelta(days):%Y%m%d}"
    with suppress(FileNotFoundError, NotADirectoryError):
        for path in files.ls(root, detail=False):
            name = _FOLDER.fullmatch(path.rstrip("/").rpartition("/")[2])
            if name and name["started"] < oldest:
                Snapshot(location, name[0]).remove()


def _open(location: str) -> tuple[fsspec.AbstractFileSystem, str]:
    try:
        files, root = fsspec.url_to_fs(location, **_no_cache(location))
    except (ImportError, ValueError) as error:
        raise SettingsError(redact(f"Setting snapshots = {location}: {error}")) from None
    return files, root.rstrip("/")


def _no_cache(location: str) -> dict[str, bool]:
    """Other workers write here too, so a remembered listing would be out of date."""
    return {"use_listings_cache": False} if "://" in location else {}


def _frame(rows: pa.Table) -> pd.DataFrame:
    """Parquet has no timestamps in seconds, which is what dates are in memory."""
    frame = rows.to_pandas(types_mapper=_TYPES.get)
    days = [name for name, dtype in frame.dtypes.items() if dtype == "datetime64[ms]"]
    return frame.astype(dict.fromkeys(days, "datetime64[s]"))

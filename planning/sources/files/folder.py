"""Find each table's file in a folder, and hand it to the reader for its kind."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from planning.errors import InputError
from planning.settings import Settings
from planning.sources.files.delimited import read_delimited
from planning.sources.files.parquet import read_parquet
from planning.sources.files.workbooks import read_workbook
from planning.sources.mapping import bare, warn_of_near_misses, with_declared_statuses
from planning.tables import INPUTS, Table
from planning.tables.limits import MAX_FILE_BYTES

READERS = {
    ".csv": read_delimited,
    ".tsv": read_delimited,
    ".txt": read_delimited,
    ".xlsx": read_workbook,
    ".xlsm": read_workbook,
    ".parquet": read_parquet,
}
_UNREADABLE = {".xls", ".xlsb", ".ods", ".numbers", ".json", ".xml", ".gz", ".zip"}
"""Files that surely hold the table, so that passing over them would plan without it."""


class Folder:
    """Files named after the tables, in any case: `demand.csv`, `Purchase Orders.xlsx`."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._settings = settings
        self._files: dict[str, list[Path]] = {}
        for file in _data_files(path):
            self._files.setdefault(bare(file.name.partition(".")[0]), []).append(file)
        tables = {bare(name): name for name in INPUTS}
        unused = [files[0].stem for name, files in self._files.items() if name not in tables]
        absent = [table for name, table in tables.items() if name not in self._files]
        warn_of_near_misses(unused, absent, str(path))

    def read(self, table_name: str) -> Iterator[pd.DataFrame] | None:
        if not (files := self._files.get(bare(table_name))):
            return None
        match [file for file in files if file.suffix.lower() in READERS]:
            case [file]:
                return self._batches(INPUTS[table_name], file)
            case []:
                raise InputError(f"{files[0]} cannot be read. Save it as CSV, xlsx or Parquet.")
            case several:
                names = " and ".join(file.name for file in several)
                raise InputError(f"{names} are both named after {table_name}. Keep one.")

    def _batches(self, table: Table, file: Path) -> Iterator[pd.DataFrame]:
        try:
            if (size := file.stat().st_size) > MAX_FILE_BYTES:
                raise InputError(
                    f"{file} takes {size / 2**30:,.0f} GiB, and the limit for a file is "
                    f"{MAX_FILE_BYTES // 2**30} GiB. Export less history, or read from a database."
                )
            file.open("rb").close()
        except OSError as error:
            raise InputError(f"{file} cannot be opened: {error.strerror}.") from None
        for frame in READERS[file.suffix.lower()](file, table, self._settings):
            yield with_declared_statuses(table, frame, self._settings)


def _data_files(folder: Path) -> list[Path]:
    """Hidden files, and the locks that spreadsheet programs leave, are not among them."""
    if folder.is_file():
        raise InputError(
            f"The source {folder} is a file. Give the folder that holds a file per table, "
            f"or for a SQLite database sqlite:///{folder}."
        )
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"Cannot read the source folder {folder}: {error.strerror}.") from None
    return [
        path
        for path in paths
        if path.suffix.lower() in {*READERS, *_UNREADABLE} and not path.name.startswith((".", "~"))
    ]

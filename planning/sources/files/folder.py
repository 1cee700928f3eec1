"""Find each table's file in a folder."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from planning.errors import InputError
from planning.settings import Settings
from planning.sources.mapping import bare, mapped
from planning.tables import INPUTS


class Folder:
    def __init__(self, path: Path, settings: Settings) -> None:
        if not path.is_dir():
            raise InputError(f"Cannot read the source: there is no folder {path}.")
        self._files = sorted(path.iterdir())
        self._settings = settings

    def read(self, table_name: str) -> Iterator[pd.DataFrame] | None:
        for path in self._files:
            if bare(path.stem) == bare(table_name) and path.suffix in (".csv", ".parquet"):
                csv = path.suffix == ".csv"
                frame = pd.read_csv(path, dtype="str") if csv else pd.read_parquet(path)
                return iter([mapped(INPUTS[table_name], frame, self._settings)])
        return None

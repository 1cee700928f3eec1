"""A table in several files, which may be its parts, exports that overlap, or versions of it."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from planning.errors import InputError
from planning.sources.account import Account
from planning.sources.typed import typed
from planning.tables import Table
from planning.text.phrases import counted

LOGS = ("demand", "receipts", "visits", "readings", "weather")
"""Tables that only grow, so that exports of two spans add up to the whole."""


class Overlaps:
    """Remembers the rows of the files read so far, as hashes of the columns that name a row."""

    def __init__(self, table: Table, shared: set[str], account: Account) -> None:
        """`shared` are the columns that all the files have."""
        self._table = table
        self._key = [name for name in table.key if name in shared]
        self._account = account
        self._seen: list[pd.DataFrame] = []

    def new_rows(
        self, batches: Iterator[pd.DataFrame], origin: str, preferred: str | None
    ) -> Iterator[pd.DataFrame]:
        """One more file's batches, less what earlier files gave.

        Two lines may be equal by chance, so files overlap only where most of their rows agree.
        Of two versions of a table, the file `preferred` is used, if there is one.
        """
        earlier = pd.concat(self._seen) if self._seen else None
        for number, frame in enumerate(batches):
            marks = self._marks(frame)
            if earlier is not None and len(frame):
                repeated = marks["hash"].isin(earlier["hash"]).to_numpy()
                if repeated.sum() > self._comparable(marks, earlier) / 2:
                    if self._table.name not in LOGS and number == 0:
                        return self._pass_over(origin, preferred)
                    self._account.note(
                        f"{origin} repeats {counted(repeated.sum(), 'row')} of another file of "
                        f"{self._table.name}. They count once."
                    )
                    frame, marks = frame[~repeated].reset_index(drop=True), marks[~repeated]
            self._seen.append(marks)
            yield frame
        return None

    def _marks(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Equal rows of one file are numbered, so that two of them match two, and not three."""
        cells = frame.reindex(columns=self._table.names)
        rows = typed(self._table, cells, "UTC")
        hashes = pd.util.hash_pandas_object(rows[self._key], index=False)
        numbered = hashes + hashes.groupby(hashes).cumcount().astype(np.uint64)
        day = rows[self._table.dated_by] if self._table.name in LOGS else 0
        return pd.DataFrame({"hash": numbered, "day": day})

    def _comparable(self, marks: pd.DataFrame, earlier: pd.DataFrame) -> int:
        """The most rows that could be repeats: those on the days that both sides have."""
        days = marks["day"].value_counts(), earlier["day"].value_counts()
        return int(pd.concat(days, axis=1, join="inner").min(axis=1).sum())

    def _pass_over(self, origin: str, preferred: str | None) -> None:
        name = self._table.name
        doubt = f"{origin} lists mostly the same {name} as {preferred or 'another file'}"
        advice = f"Remove the older, or name the one to use in input.files.{name}."
        if not preferred:
            raise InputError(f"{doubt}. {advice}")
        self._account.note(f"{doubt}, and is not read. {advice}")

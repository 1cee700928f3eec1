"""Turn rows of text under a header into batches of a table.

A column's format may show only on its last row, so the rows are kept in a temporary file,
surveyed, and converted once all have been seen.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from tempfile import SpooledTemporaryFile

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from planning.settings import Settings
from planning.sources.account import Account
from planning.sources.files.durations import in_days
from planning.sources.files.formats import FileFormats, Proof
from planning.sources.files.groups import filled_down, find_groups
from planning.sources.files.layout import Layout
from planning.sources.files.pages import Grid
from planning.sources.files.periods import melted
from planning.sources.files.totals import Totals
from planning.sources.source import BATCH_ROWS
from planning.sources.typed import FAULT
from planning.tables import Kind, Table
from planning.tables.spec import DAYS
from planning.text.phrases import counted

_CELLS_AS_OBJECTS = 2**15
"""Rows go into Arrow about so many cells at a time, before they burden the garbage collector."""
_KEPT_IN_MEMORY_BYTES = 2**27
_PADDING = " \t\n\r\u00a0\u2007\u2009\u202f\u3000\u200b\ufeff"


class SurveyedGrid:
    """A grid that has been read to its end. Close it to free its temporary file."""

    def __init__(
        self,
        name: str,
        grid: Grid,
        table: Table,
        layout: Layout,
        settings: Settings,
        account: Account,
    ) -> None:
        self._name, self._table, self._layout, self._account = name, table, layout, account
        self._headers = {table[column]: grid.header[at] for column, at in layout.positions.items()}
        if layout.periods:
            self._headers |= {table["date"]: "the periods", table["quantity"]: "the quantities"}
        self._totals = Totals(table, layout.positions)
        self._spool = SpooledTemporaryFile(_KEPT_IN_MEMORY_BYTES)  # noqa: SIM115
        self.formats = FileFormats(name, self._headers, grid.comma_separated, settings.input)
        try:
            self._keep(grid)
            self._grouped = self._groups(settings.input.fill_down.get(table.name))
            for frame in self._shaped():
                self.formats.survey(frame)
        except BaseException:
            self.close()
            raise

    def batches(self, elsewhere: Proof) -> Iterator[pd.DataFrame]:
        """Batches with ISO dates and plain numbers. A cell that does not fit keeps its text."""
        convert = self.formats.decide(elsewhere, self._account)
        for shaped in self._shaped():
            frame = self._totals.frame_without(convert(shaped))
            if self._grouped and self._table.name == "stock":
                frame = self._totals.stock_without_sums(frame)
            yield frame if frame[FAULT.name].count() else frame.drop(columns=FAULT.name)
        if labels := self._totals.labels:
            self._account.note(
                f"{self._name}: left out {counted(len(labels), 'row')} of totals, such as "
                f"{labels[0][:60]!r}."
            )

    def close(self) -> None:
        self._spool.close()

    def _keep(self, grid: Grid) -> None:
        positions = self._layout.positions | {str(at): at for at in self._layout.periods}
        kinds = {at: self._table[name].kind for name, at in self._layout.positions.items()}
        kinds |= dict.fromkeys(self._layout.periods, Kind.NUMBER)
        schema = pa.schema([(name, pa.large_string()) for name in [*positions, FAULT.name]])
        rows = (r for r in grid.rows(kinds) if r != grid.header and "".join(r).strip(_PADDING))
        size = BATCH_ROWS // max(len(self._layout.periods), 1)
        with pa.ipc.new_stream(self._spool, schema) as writer:
            kept = self._totals.rows_without(rows)
            for batch in _batches(kept, size, len(grid.header), [*positions.values()], schema):
                writer.write_batch(batch)

    def _kept(self) -> Iterator[pd.DataFrame]:
        self._spool.seek(0)
        return (batch.to_pandas() for batch in pa.ipc.open_stream(self._spool))

    def _groups(self, chosen: list[str] | None) -> list[str]:
        if chosen is not None:
            return [name for name in chosen if name in self._layout.positions]
        if columns := find_groups(self._table, self._kept):
            self._account.note(
                f"{self._name} gives {' and '.join(columns)} only on the first row of each group, "
                f"and the rows below take it over. input.fill_down.{self._table.name} decides."
            )
        return columns

    def _shaped(self) -> Iterator[pd.DataFrame]:
        """Text still, but with one whole fact on each row."""
        frames = self._kept()
        for frame in filled_down(self._table, frames, self._grouped) if self._grouped else frames:
            for column, header in self._headers.items():
                if column.unit == DAYS:
                    frame[column.name], ranges = in_days(frame[column.name], header)
                    if ranges:
                        self._account.note(
                            f"{self._name}, column {header!r}: of a range such as "
                            f"{min(ranges)!r}, the longer end is taken."
                        )
            yield melted(frame, self._layout.periods) if self._layout.periods else frame


def _batches(
    rows: Iterator[list[str]], size: int, width: int, positions: list[int], schema: pa.Schema
) -> Iterator[pa.RecordBatch]:
    at_once = min(max(_CELLS_AS_OBJECTS // width, 256), size)
    chunks = iter(lambda: list(islice(rows, at_once)), [])
    parts = (_columns(chunk, width, positions, schema) for chunk in chunks)
    batches = map(pa.concat_batches, iter(lambda: list(islice(parts, size // at_once)), []))
    yield next(batches, pa.RecordBatch.from_pylist([], schema))
    yield from batches


def _columns(
    rows: list[list[str]], width: int, positions: list[int], schema: pa.Schema
) -> pa.RecordBatch:
    """The wanted columns, trimmed, and the faults of the rows that do not fit the header."""
    lengths = Counter(map(len, rows))
    faults: list[str | None] = [None] * len(rows)
    if set(lengths) != {width}:
        usual = lengths.most_common(1)[0][0]
        faults = [_overflow(row, width, usual) for row in rows]
        rows = [row + [""] * (width - len(row)) for row in rows]
    cells = pa.array(rows, pa.list_(pa.large_string()))
    columns = [pc.utf8_trim(pc.list_element(cells, at), _PADDING) for at in positions]
    return pa.record_batch([*columns, pa.array(faults, pa.large_string())], schema)


def _overflow(row: list[str], width: int, usual: int) -> str | None:
    """A separator inside an unquoted cell shifts the rest. One that ends every row is harmless."""
    if len(row) > max(width, usual) or "".join(row[width:]).strip():
        return f"it has {len(row)} cells under a header of {width}: a cell may need quotes"
    return None

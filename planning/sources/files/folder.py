"""A folder of files, or one workbook, as a source."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from pathlib import Path

import pandas as pd

from planning.errors import InputError
from planning.settings import Settings
from planning.sources.account import Account, Reading
from planning.sources.files.catalogue import Catalogue, Part
from planning.sources.files.contents import list_files
from planning.sources.files.formats import FileFormats
from planning.sources.files.grid import SurveyedGrid
from planning.sources.files.ids import MASTERS, Spellings
from planning.sources.files.ledgers import demand_lines
from planning.sources.files.overlaps import Overlaps
from planning.sources.files.pages import Grid, TypedColumns
from planning.sources.files.periods import is_monthly
from planning.sources.mapping import warn_of_near_misses, with_declared_statuses
from planning.tables import INPUTS


@contextmanager
def open_folder(path: Path, settings: Settings, account: Account) -> Iterator["Folder"]:
    with ExitStack() as workbooks:
        files = list_files(path, settings, workbooks)
        yield Folder(Catalogue(files, settings, account).parts, settings, account)


class Folder:
    """Reads each table from its parts, with what the other files show of formats and ids."""

    def __init__(self, parts: dict[str, list[Part]], settings: Settings, account: Account) -> None:
        self._parts, self._settings, self._account = parts, settings, account
        self._formats: dict[tuple[str, str], FileFormats] = {}
        self._spellings: dict[str, Spellings] = {}

    def read(self, table_name: str) -> Iterator[pd.DataFrame] | None:
        return self._batches(table_name) if table_name in self._parts else None

    def _batches(self, name: str) -> Iterator[pd.DataFrame]:
        parts, listed = self._parts[name], []
        shared = set(INPUTS[name].names).intersection(*(part.layout.names for part in parts))
        overlaps = Overlaps(INPUTS[name], shared, self._account)
        for part in parts:
            batches: Iterator[pd.DataFrame] = (
                self._tidied(frame, part) for frame in self._rows(part)
            )
            if len(parts) > 1 and part.layout.names:
                preferred = parts[0].page.name if parts[0].is_exact else None
                batches = overlaps.new_rows(batches, part.page.name, preferred)
            for frame in batches:
                listed += [frame[c].astype("str") for c in MASTERS if MASTERS[c] == name]
                yield frame
        if listed:
            self._spellings[name] = Spellings(pd.concat(listed), name)

    def _rows(self, part: Part) -> Iterator[pd.DataFrame]:
        origin, table, content = part.page.name, part.table, part.content
        if not part.layout.names:
            self._account.note(f"{origin} is blank, so {table.name} is taken to have no rows.")
            yield pd.DataFrame({c.name: [] for c in table.columns if c.required}, dtype="str")
            return
        self._give_account(part)
        batches: Callable[[], Iterator[pd.DataFrame]]
        with ExitStack() as stack:
            if isinstance(content, TypedColumns):
                wanted = {n: (at, table[n].kind) for n, at in part.layout.positions.items()}
                batches = partial(content.batches, wanted)
            else:
                grid = stack.enter_context(closing(self._surveyed(part, content, self._account)))
                batches = partial(grid.batches, self._all_formats)
            if "movement" in part.layout.positions:
                yield from demand_lines(batches, self._settings.input, origin, self._account)
            else:
                yield from batches()

    def _tidied(self, frame: pd.DataFrame, part: Part) -> pd.DataFrame:
        if "outstanding" in frame:
            left = pd.to_numeric(frame.pop("outstanding"), errors="coerce")
            if "received" not in frame:
                ordered = pd.to_numeric(frame["quantity"], errors="coerce")
                frame["received"] = (ordered - left).round(9)
        for column, master in MASTERS.items():
            if column in frame and master != part.table.name and (known := self._known(master)):
                frame[column] = known.restored(frame[column], part.page.name, self._account)
        if part.is_borrowed and part.table.name != "stock":
            frame = frame.drop_duplicates(ignore_index=True)
        return with_declared_statuses(part.table, frame, self._settings, self._account)

    def _known(self, master: str) -> Spellings | None:
        if self._settings.input.exact_ids or master not in self._parts:
            return None
        if master not in self._spellings:
            for _ in self._batches(master):
                pass
        return self._spellings[master]

    def _surveyed(self, part: Part, grid: Grid, account: Account) -> SurveyedGrid:
        name = part.page.name
        surveyed = SurveyedGrid(name, grid, part.table, part.layout, self._settings, account)
        self._formats[name, part.table.name] = surveyed.formats
        return surveyed

    def _all_formats(self) -> list[FileFormats]:
        """Surveying the files that are not read yet is slow, and done only to settle a doubt."""
        for part in (part for parts in self._parts.values() for part in parts):
            is_new = (part.page.name, part.table.name) not in self._formats
            if is_new and part.layout.names and isinstance(part.content, Grid):
                with suppress(InputError):  # It will be refused in its turn.
                    self._surveyed(part, part.content, Account(logged=False)).close()
        return list(self._formats.values())

    def _give_account(self, part: Part) -> None:
        header, layout, origin = part.content.header, part.layout, part.page.name
        columns = {name: header[at] for name, at in layout.positions.items()}
        if periods := [header[at].removesuffix(" 00:00:00") for at in layout.periods]:
            columns["quantity"] = f"a column per period, {periods[0]} to {periods[-1]}"
        if is_monthly(layout.periods) and self._settings.purchasing.period != "month":
            self._account.note(
                f"{origin} has a column per month, of which one that is under way is not seen. "
                'Such totals are best planned with purchasing.period = "month".'
            )
        used = {*layout.positions.values(), *layout.periods}
        unread = [cell for at, cell in enumerate(header) if at not in used and cell.strip()]
        self._account.read(Reading(origin, part.table.name, columns, unread))
        for note in layout.notes:
            self._account.note(note)
        unnoted = [cell for cell in unread if not any(repr(cell) in n for n in layout.notes)]
        absent = set(INPUTS[part.table.name].names) - set(layout.names)
        warn_of_near_misses(unnoted, absent, origin, self._account)

"""The files and sheets in a folder."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property, partial
from pathlib import Path

from planning.errors import InputError, SourceError
from planning.settings import Settings
from planning.sources.files.delimited import TextFile
from planning.sources.files.layout import HeaderScore, header_score
from planning.sources.files.names import Naming, names_a_part, naming
from planning.sources.files.pages import Page
from planning.sources.files.parquet import ParquetFile
from planning.sources.files.workbooks import Sheet, open_sheets
from planning.sources.mapping import bare
from planning.tables import Table
from planning.tables.limits import MAX_FILE_BYTES

TEXT, WORKBOOKS = (".csv", ".tsv", ".txt"), (".xlsx", ".xlsm")
READABLE = (*TEXT, *WORKBOOKS, ".parquet")
UNREADABLE = (".xls", ".xlsb", ".ods", ".numbers", ".json", ".xml", ".gz", ".zip")
"""Files that surely hold the table that they are named after."""
_NO_DATA = (".toml", ".db", ".db-wal", ".db-shm", ".md", ".py", ".sql", ".log", ".html", ".ini")


@dataclass(eq=False)
class File:
    """`name` is its path within the folder. Workbooks stay open until `closing` is closed."""

    path: Path
    name: str
    settings: Settings
    closing: ExitStack

    @property
    def ending(self) -> str:
        return self.path.suffix.lower()

    @cached_property
    def naming(self) -> Naming | None:
        """A file in a folder that is named after a table is a part of that table."""
        if self.ending not in (*READABLE, *UNREADABLE):
            return None
        if "/" in self.name:
            return naming(f"{self.path.parent.name} 1")
        return naming(self.path.stem)

    @cached_property
    def pages(self) -> list[Page]:
        """The file itself, or its visible sheets."""
        if self.ending not in READABLE:
            raise InputError(f"{self.path} cannot be read. Save it as CSV, xlsx or Parquet.")
        try:
            if (size := self.path.stat().st_size) > MAX_FILE_BYTES:
                raise InputError(
                    f"{self.path} takes {size / 2**30:,.0f} GiB, and the limit for a file is "
                    f"{MAX_FILE_BYTES // 2**30} GiB. Export less history, or read from a database."
                )
            self.path.open("rb").close()
        except OSError as error:
            raise InputError(f"{self.path} cannot be opened: {error.strerror}.") from None
        if self.ending in WORKBOOKS:
            return [*self.closing.enter_context(open_sheets(self.path, self.name))]
        if self.ending in TEXT:
            return [TextFile(self.path, self.name, self.settings.input.encoding)]
        return [ParquetFile(self.path, self.name)]

    def pages_of(self, table: Table) -> list[Page]:
        """Of the sheets with the table's columns, those named after it or after periods."""
        if len(self.pages) == 1:
            return self.pages
        scores = {page: self.score(page, table) for page in self.pages}
        complete = [page for page in self.pages if scores[page].complete]
        if not complete:
            return [max(self.pages, key=lambda page: scores[page])]
        named = [page for page in complete if bare(title(page)) == bare(table.name)]
        named = named or [page for page in complete if scores[page].in_our_names] or complete
        if len(named) > 1 and not all(_is_part(page, table) for page in named):
            raise InputError(
                f"{self.path} has the columns of {table.name} on the sheets "
                f"{' and '.join(repr(title(page)) for page in named)}. Name those to use in "
                f'input.files.{table.name}, as "{self.name}#{title(named[0])}".'
            )
        return named

    def score(self, page: Page, table: Table) -> HeaderScore:
        score = partial(header_score, table=table, settings=self.settings)
        return score(page.open(score).header)

    def chosen_by(self, pattern: str, table: Table) -> list[Page]:
        """The pages that `FILE` or `FILE#SHEET` names, with `*` for any text."""
        if fits(self.name, pattern):
            return self.pages_of(table)
        file, _, sheet = pattern.rpartition("#")
        if not fits(self.name, file):
            return []
        return [page for page in self.pages if fits(title(page), sheet)]


def title(page: Page) -> str:
    return page.title if isinstance(page, Sheet) else ""


def fits(name: str, pattern: str) -> bool:
    return fnmatchcase(name.lower(), pattern.lower().replace("[", "[[]"))


def list_files(source: Path, settings: Settings, closing: ExitStack) -> list[File]:
    """The files in the folder and one level below, or the one workbook that is the source."""
    if source.is_file() and source.suffix.lower() in WORKBOOKS:
        return [File(source, source.name, settings, closing)]
    if source.is_file():
        raise InputError(
            f"The source {source} is a file. Give a workbook, the folder that holds a file per "
            f"table, or for a SQLite database sqlite:///{source}."
        )
    try:
        paths = list(_visible(source))
    except OSError as error:
        raise SourceError(f"Cannot read the source folder {source}: {error.strerror}.") from None
    found = [path for path in paths if not path.is_dir()]
    ours = {Path(place).resolve() for place in (settings.reports, settings.expectations or source)}
    for folder in (path for path in paths if path.is_dir() and path.resolve() not in ours):
        found += sorted(p for p in folder.glob("[!.~]*") if p.suffix.lower() in READABLE)
    names = {path: path.relative_to(source).as_posix() for path in found}
    return [
        File(path, name, settings, closing)
        for path, name in names.items()
        if not any(fits(name, pattern) for pattern in settings.input.ignore_files)
    ]


def _visible(folder: Path) -> Iterator[Path]:
    """Hidden files, and the locks that spreadsheet programs leave, are not among them."""
    for path in sorted(folder.iterdir()):
        if not path.name.startswith((".", "~")) and path.suffix.lower() not in _NO_DATA:
            yield path


def _is_part(page: Page, table: Table) -> bool:
    named = naming(title(page))
    return names_a_part(title(page)) or (named is not None and named.table == table.name)

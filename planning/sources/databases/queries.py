"""Find each table's extract query, and the places in it where `as_of` is bound."""

import re
from dataclasses import dataclass
from pathlib import Path

from planning.errors import SettingsError, unknown_name
from planning.settings import Settings
from planning.settings.bundle import bundled
from planning.sources.mapping import bare
from planning.tables import INPUTS
from planning.text.decoding import decode

_TOKEN = re.compile(
    r"""
    (?P<quoted> '[^']*' | "[^"]*" | `[^`]*` )
    | (?P<comment> --[^\n]* | /\*(?![+!]).*?\*/ )
    | (?P<as_of> (?<![:\w]):as_of\b )
    """,
    re.DOTALL | re.VERBOSE,
)


@dataclass(frozen=True)
class Query:
    """One statement, without comments. An empty one says that the source has no such table."""

    path: Path
    sql: str

    def reads_all_of(self, table_name: str) -> bool:
        """Whether this is the built-in query, or a copy of it that nobody has edited."""
        return self.sql.lower().split() == ["select", "*", "from", table_name]


def load_queries(settings: Settings) -> dict[str, Query]:
    """The query of every input table: the user's if there is one, else the built-in one."""
    paths = _query_files(bundled("sql") / "extract")
    if settings.queries:
        paths |= _query_files(settings.queries)
    return {name: _load(path, settings.input.encoding) for name, path in paths.items()}


def split_at_as_of(sql: str) -> list[str]:
    """The text around each `:as_of`, to be joined with a driver's own placeholder."""
    pieces, start = [], 0
    for token in _TOKEN.finditer(sql):
        if token["as_of"]:
            pieces.append(sql[start : token.start()])
            start = token.end()
    return [*pieces, sql[start:]]


def _query_files(folder: Path) -> dict[str, Path]:
    if not folder.is_dir():
        raise SettingsError(f"The folder of queries {folder} does not exist.")
    tables = {bare(name): name for name in INPUTS}
    paths = {}
    for path in sorted(folder.glob("[!.]*.[sS][qQ][lL]")):
        if bare(path.stem) not in tables:
            raise SettingsError(f"{path}: {unknown_name('table', path.stem, INPUTS)}")
        paths[tables[bare(path.stem)]] = path
    return paths


def _load(path: Path, encoding: str | None) -> Query:
    text = re.sub(r"\r\n?", "\n", decode(path.read_bytes(), str(path), encoding))
    sql = _TOKEN.sub(lambda token: " " if token["comment"] else token[0], text)
    return Query(path, sql.strip().rstrip("; \t\n"))

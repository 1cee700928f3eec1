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
_WITH = re.compile(r"\s*WITH(?P<recursive>\s+RECURSIVE)?\s", re.IGNORECASE)
COMMON = "common"
"""The file of this name holds a WITH clause, which each query of its folder may use."""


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
    queries = {}
    for folder in filter(None, (bundled("sql") / "extract", settings.queries)):
        found = {
            n: _load(path, settings.input.encoding) for n, path in _query_files(folder).items()
        }
        common = found.pop(COMMON, None)
        for name, query in found.items():
            is_own = query.sql and not query.reads_all_of(name)
            queries[name] = _after(common, query) if common and common.sql and is_own else query
    return queries


def split_at_as_of(sql: str) -> list[str]:
    """The text around each `:as_of`, to be joined with a driver's own placeholder."""
    pieces, start = [], 0
    for token in _TOKEN.finditer(sql):
        if token["as_of"]:
            pieces.append(sql[start : token.start()])
            start = token.end()
    return [*pieces, sql[start:]]


def _after(common: Query, query: Query) -> Query:
    """The query with the common table expressions ahead of its own."""
    if not (shared := _WITH.match(common.sql)):
        raise SettingsError(
            f"{common.path} must start with WITH, and hold no statement of its own."
        )
    own = _WITH.match(query.sql)
    start = "WITH RECURSIVE" if shared["recursive"] or (own and own["recursive"]) else "WITH"
    rest = f", {query.sql[own.end() :]}" if own else query.sql
    return Query(query.path, f"{start} {common.sql[shared.end() :]}\n{rest}")


def _query_files(folder: Path) -> dict[str, Path]:
    if not folder.is_dir():
        raise SettingsError(f"The folder of queries {folder} does not exist.")
    tables = {bare(name): name for name in (*INPUTS, COMMON)}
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

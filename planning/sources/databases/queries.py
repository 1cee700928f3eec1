"""Find each table's extract query."""

import re
from dataclasses import dataclass
from pathlib import Path

from planning.errors import SettingsError, unknown_name
from planning.settings import Settings
from planning.settings.bundle import bundled
from planning.sources.databases.lexing import without_comments
from planning.sources.mapping import bare
from planning.tables import INPUTS
from planning.text.decoding import decode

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


def load_queries(settings: Settings, dialect: str) -> dict[str, Query]:
    """The query of every input table: the user's if there is one, else the built-in one."""
    queries = {}
    for folder in filter(None, (bundled("sql") / "extract", settings.queries)):
        files = _query_files(folder)
        found = {name: _load(files[name], settings.input.encoding, dialect) for name in files}
        common = found.pop(COMMON, None)
        for name, query in found.items():
            is_own = query.sql and not query.reads_all_of(name)
            queries[name] = _after(common, query) if common and common.sql and is_own else query
    return queries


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


def _load(path: Path, encoding: str | None, dialect: str) -> Query:
    text = re.sub(r"\r\n?", "\n", decode(path.read_bytes(), str(path), encoding))
    return Query(path, without_comments(text, dialect).strip().rstrip("; \t\n"))

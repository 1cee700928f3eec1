"""Tell a query's comments and `:as_of` from the same characters inside quotes."""

import re
from collections.abc import Iterator
from functools import cache

# A quotation that is never closed runs to the end, for the database to refuse.
_PLAIN = [r"'[^']*+'?", r'"[^"]*+"?']
_BACKTICKS = r"`[^`]*+`?"
_BRACKETS = r"\[[^\]]*+\]?"
_MYSQL = [r"'(?:[^'\\]|\\.)*+'?", r'"(?:[^"\\]|\\.)*+"?', _BACKTICKS]
_QUOTATIONS = {
    "postgresql": [
        r"(?<![\w$])[eE]'(?:[^'\\]|\\.|'')*+'?",
        r"(?<![\w$])(?P<tag>\$(?:[^\W\d]\w*+)?\$).*?(?:(?P=tag)|\Z)",
        *_PLAIN,
    ],
    "mysql": _MYSQL,
    "mariadb": _MYSQL,
    "sqlite": [*_PLAIN, _BACKTICKS, _BRACKETS],
    "mssql": [*_PLAIN, _BRACKETS],
}
_HASH_COMMENTS = ("mysql", "mariadb", "bigquery")
_NESTED_COMMENTS = ("postgresql", "mssql")
_INSTRUCTIONS = ("/*+", "/*!", "/*M!")
"""Optimiser hints, and MySQL's code for certain versions: comments that must reach the server."""
_COMMENT_MARK = re.compile(r"/\*|\*/")


def without_comments(sql: str, dialect: str) -> str:
    """The query with a space for each comment. `dialect` is SQLAlchemy's name for the database."""
    return " ".join(_around("comment", sql, dialect))


def split_at_as_of(sql: str, dialect: str) -> list[str]:
    """The text around each `:as_of`, to be joined with a driver's own placeholder."""
    return list(_around("as_of", sql, dialect))


def _around(kind: str, sql: str, dialect: str) -> Iterator[str]:
    """Once a comment is left open only by nesting, comments end at their first closing mark."""
    start, position, nested = 0, 0, dialect in _NESTED_COMMENTS
    while token := _token(dialect).search(sql, position):
        position = token.end()
        if token[0] == "/*":
            if (first := sql.find("*/", position)) < 0:
                break
            end = _nested_end(sql, position) if nested else None
            position, nested = end or first + len("*/"), end is not None
        if token[kind] and not sql.startswith(_INSTRUCTIONS, token.start()):
            yield sql[start : token.start()]
            start = position
    yield sql[start:]


def _nested_end(sql: str, start: int) -> int | None:
    depth = 1
    for mark in _COMMENT_MARK.finditer(sql, start):
        depth += 1 if mark[0] == "/*" else -1
        if not depth:
            return mark.end()
    return None


@cache
def _token(dialect: str) -> re.Pattern[str]:
    quotation = "|".join(_QUOTATIONS.get(dialect, [*_PLAIN, _BACKTICKS]))
    line = "--|#" if dialect in _HASH_COMMENTS else "--"
    return re.compile(
        rf"{quotation}|(?P<comment>(?:{line})[^\n]*|/\*)|(?P<as_of>(?<![:\w]):as_of\b)", re.DOTALL
    )

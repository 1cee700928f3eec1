"""Which table a file or a sheet is named after."""

import re
from enum import IntEnum
from typing import NamedTuple

from planning.sources.files import dates
from planning.sources.files.vocabulary import LEDGER_NAMES, TABLE_NAMES, listed, terms
from planning.sources.mapping import bare
from planning.tables import INPUTS

_OF_ANY_EXPORT = {"export", "report", "list", "data", "master", "table", "all", "line", "detail"}
_OF_ANY_EXPORT |= {"details", "extract", "file", "sheet"}
_OF_A_PART = re.compile(r"\d+|q|h|fy|ytd|to|page")
_NUMBERED_PART = re.compile(r"(?i)(?<![a-z])(part|week|wk)[ _-]*(?=\d)")

_OWN = {bare(name): name for name in INPUTS}
_USUAL = {name: table for table, names in TABLE_NAMES.items() for name in listed(names)}
_LEDGERS = listed(LEDGER_NAMES)


class Likeness(IntEnum):
    """How like the table's own a name is. The lower, the more."""

    EXACT = 0
    PART = 1
    """The table's name beside a date, a number or a word such as `export`."""
    USUAL = 2
    LEDGER = 3


class Naming(NamedTuple):
    table: str
    likeness: Likeness
    core: tuple[str, ...]
    """The words that tell the table. The parts of one table have the same."""


def naming(title: str) -> Naming | None:
    """`title` is a sheet's, or a file's name without its ending."""
    if table := _OWN.get(bare(title)):
        return Naming(table, Likeness.EXACT, ())
    core = _core(title)
    for table in INPUTS:
        if core == terms(table):
            is_own = bare(table) in bare(title)
            return (
                Naming(table, Likeness.PART, ()) if is_own else Naming(table, Likeness.USUAL, core)
            )
    if core in _USUAL:
        return Naming(_USUAL[core], Likeness.USUAL, core)
    if core in _LEDGERS:
        return Naming("demand", Likeness.LEDGER, core)
    first = _OWN.get(bare(title.partition(".")[0]))
    return Naming(first, Likeness.EXACT, ()) if first else None


def names_a_part(title: str) -> bool:
    """Whether a sheet is called only by a period or a number, as `2025` and `Jan` are."""
    return not _core(title) and "sheet" not in terms(title)


def _core(title: str) -> tuple[str, ...]:
    words = terms(_NUMBERED_PART.sub("", title))
    return tuple(
        word
        for word in words
        if not (word in _OF_ANY_EXPORT or _OF_A_PART.fullmatch(word) or dates.is_month(word))
    )

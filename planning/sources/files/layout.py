"""Which of a file's columns is which: by the settings, by our names, or by the usual headers."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from planning.errors import InputError
from planning.settings import Settings
from planning.sources.files.periods import period_columns
from planning.sources.files.vocabulary import HEADERS, listed, terms
from planning.sources.mapping import bare, expected_headers, lacking, locate_columns
from planning.tables import Table

NEVER_PASSED_OVER = (
    *("min_order_qty", "order_multiple", "due_on", "received", "outstanding", "backordered"),
    *("lot", "batch", "serial", "movement"),
)
"""A file in our own names is taken at its word, but a plan made without these would be wrong."""


@dataclass(frozen=True)
class Layout:
    """Where the declared columns stand, and what a person should know of how they were found."""

    positions: dict[str, int]
    periods: dict[int, str] = field(default_factory=dict)
    """In demand with a column per period, the date of each such column."""
    notes: list[str] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [*self.positions, *["date", "quantity"] * bool(self.periods)]


class HeaderScore(NamedTuple):
    """The higher, the likelier that a row is the header rather than a title or data."""

    in_our_names: bool
    complete: bool
    known: int
    filled: int


class _Match(NamedTuple):
    rank: int
    is_last_resort: bool
    position: int


def header_score(cells: Sequence[str], table: Table, settings: Settings) -> HeaderScore:
    found = {bare(cell) for cell in cells} - {""}
    expected = expected_headers(table, settings).items()
    ours = {name for name, header in expected if bare(header) in found or bare(name) in found}
    known = ours | {name for name in table.names if _matches(table.name, name, cells)}
    if _may_be_wide(table, known) and period_columns(cells):
        known |= {"date", "quantity"}
    filled = sum(bool(cell.strip()) for cell in cells)
    return HeaderScore(not lacking(table, ours), not lacking(table, known), len(known), filled)


def find_layout(
    table: Table, header: list[str], settings: Settings, origin: str, without: Collection[str] = ()
) -> Layout:
    """The columns in `without` are not looked for under their usual headers."""
    positions, notes = locate_columns(table, header, settings), []
    in_our_names = all(c.name in positions for c in table.columns if c.required)
    for column in table.columns:
        name, setting = column.name, f"input.columns.{table.name}.{column.name}"
        free = [
            m for m in _matches(table.name, name, header) if m.position not in positions.values()
        ]
        if name in positions or name in without or not free:
            continue
        best, *others = (repr(header[match.position]) for match in free)
        if in_our_names and name not in NEVER_PASSED_OVER:
            notes.append(f"{origin} has {best}, which is not read. If it is {name}, set {setting}.")
        elif others and free[0].rank == free[1].rank:
            doubt = f"{origin}: {name} could be {best} or {others[0]}"
            if column.required:
                raise InputError(f"{doubt}. Set {setting} to the one that you mean.")
            notes.append(f"{doubt}, so neither is read. Set {setting} to the one that you mean.")
        else:
            positions[name] = free[0].position
            if column.required and others and not free[1].is_last_resort:
                notes.append(f"{origin}: {name} is {best}, not {others[0]}. {setting} decides.")
    if "outstanding" in positions and "quantity" not in positions:
        positions["quantity"] = positions.pop("outstanding")
        positions.pop("received", None)
    if _may_be_wide(table, positions) and (periods := period_columns(header)):
        kept = {name: at for name, at in positions.items() if name not in ("date", "quantity")}
        return Layout(kept, periods, notes)
    return Layout(positions, notes=notes)


def _may_be_wide(table: Table, found: Collection[str]) -> bool:
    return table.name == "demand" and "item_id" in found and not {"date", "quantity"} <= {*found}


def _matches(table: str, column: str, header: Sequence[str]) -> list[_Match]:
    """The cells that are a usual header for the column, best first."""
    ranks = _ranks(table, column)
    found = ((ranks.get(terms(cell[:80])), at) for at, cell in enumerate(header) if ranks)
    return sorted(_Match(*rank, at) for rank, at in found if rank)


@cache
def _ranks(table: str, column: str) -> dict[tuple[str, ...], tuple[int, bool]]:
    ranks = list(enumerate(HEADERS.get(table, {}).get(column, "").split("|")))
    return {
        name: (rank, "?" in names) for rank, names in ranks[::-1] for name in listed(names) if name
    }

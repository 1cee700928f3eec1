"""What a table declaration is made of."""

from dataclasses import dataclass
from enum import StrEnum


class Kind(StrEnum):
    """The type of a column, from which its pandas, Arrow and SQL types follow."""

    TEXT = "text"
    NUMBER = "number"
    INTEGER = "integer"
    FLAG = "yes/no"
    DATE = "date"
    MOMENT = "timestamp"


@dataclass(frozen=True)
class Column:
    """One column. `choices` are the only values that a text column may take, if it has any.

    A required column that `may_be_empty` must be there, but a row may leave it blank. `hour_of`
    names a date column whose time of day fills this one where it is empty.
    """

    name: str
    kind: Kind
    meaning: str
    unit: str = ""
    required: bool = False
    choices: tuple[str, ...] = ()
    may_be_empty: bool = False
    hour_of: str | None = None


@dataclass(frozen=True)
class Table:
    """One table.

    `key` holds the columns by which a person recognises a row. `dated_by` is the column that
    says when an input row became a fact, and so from which morning on it is visible.
    """

    name: str
    grain: str
    columns: tuple[Column, ...]
    key: tuple[str, ...]
    dated_by: str | None = None

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    def __getitem__(self, name: str) -> Column:
        return self.columns[self.names.index(name)]


def text(name: str, meaning: str, *, required: bool = False, choices: str = "") -> Column:
    """`choices` are separated by spaces."""
    return Column(name, Kind.TEXT, meaning, required=required, choices=tuple(choices.split()))


def number(name: str, unit: str, meaning: str, *, required: bool = False) -> Column:
    return Column(name, Kind.NUMBER, meaning, unit, required)


def integer(name: str, unit: str, meaning: str) -> Column:
    return Column(name, Kind.INTEGER, meaning, unit)


def flag(name: str, meaning: str) -> Column:
    return Column(name, Kind.FLAG, meaning)


def day(name: str, meaning: str, *, required: bool = False) -> Column:
    return Column(name, Kind.DATE, meaning, required=required)


def moment(name: str, meaning: str, *, required: bool = False) -> Column:
    return Column(name, Kind.MOMENT, meaning, required=required)


STOCK_UNITS = "stock units"
SITE_UNITS = "the site's unit"
MONEY = "money"
DAYS = "calendar days"
SHARE = "0 to 1"

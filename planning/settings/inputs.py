"""The `[input]` settings."""

from collections.abc import Collection, Iterable
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, field_validator

from planning.errors import unknown_name
from planning.settings.section import Section
from planning.tables import INPUTS
from planning.tables.inputs.exports import EXPORTED

MAPPED_WORDS = {
    "demand": ("status", ("cancelled", "special")),
    "purchase_orders": ("status", INPUTS["purchase_orders"]["status"].choices),
    "visits": ("status", INPUTS["visits"]["status"].choices),
    "sites": ("direction", INPUTS["sites"]["direction"].choices),
}
"""For each table, the column that `statuses` applies to, and the words that it knows."""


def _as_words(given: object) -> list[str]:
    return [str(word) for word in (given if isinstance(given, list | tuple) else [given])]


Words = Annotated[list[str], BeforeValidator(_as_words)]


class InputSettings(Section):
    """How the source's files, names and formats are read."""

    files: dict[str, Words] = Field(default={})
    """Your files, by table, with `*` for any text and `#` before a sheet:
    `files.demand = ["north *.csv", "Export.xlsx#Sales"]`. Default: those named after it."""
    ignore_files: Words = Field(default=[])
    """Files and sheets that hold no table, named in the same way, so that no run mentions them."""
    columns: dict[str, dict[str, str]] = Field(default={})
    """Your names for columns, by table: `columns.demand = { item_id = "SKU" }`."""
    statuses: dict[str, dict[str, Words]] = Field(default={})
    """Your words for statuses, and for the directions of sites, by table:
    `statuses.purchase_orders = { closed = ["Done", "Billed"] }`."""
    demand_sign: Literal["positive", "negative"] = "positive"
    """The sign of a sale in `demand.quantity`. A return has the other."""
    movements: dict[Literal["demand", "returns", "other"], Words] = Field(default={})
    """In a ledger of all movements, your words for those that are `demand`, `returns` and `other`:
    `movements = { demand = [601, 261], other = [101] }`."""
    fill_down: dict[str, Words] = Field(default={})
    """The columns of a file that are filled only on the first row of each group, by table:
    `fill_down.demand = ["item_id"]`, or `[]` for none. Default: as the rows show."""
    exact_ids: bool = False
    """Never take `412` in one file for the `0412` of `items`, nor `ab-1` for `AB-1`."""
    date_order: Literal["day-first", "month-first", "year-first"] | None = None
    """How to read `03/04/2026` in a file whose other dates do not settle it."""
    decimal_mark: Literal[".", ","] | None = None
    """How to read `1,250` and `1.250` in a file whose other numbers do not settle it."""
    encoding: str | None = None
    """The code page of files that are not Unicode, such as `cp1251`. Default: Windows Western."""
    lock_wait_seconds: int = Field(default=300, ge=1, le=86_400)
    """How long a query waits for a locked table in SQLite, PostgreSQL, MariaDB or MySQL."""
    query_seconds: int = Field(default=3600, ge=1, le=86_400)
    """How long one table's query may take before it is cancelled."""
    include_today: bool = False
    """See rows dated `as_of` too, for a run in the daytime. Backtests and studies never do."""

    @field_validator("files")
    @classmethod
    def _known_tables(cls, tables: dict[str, Words]) -> dict[str, Words]:
        _refuse_unknown("table", tables, INPUTS)
        return tables

    @field_validator("columns", "fill_down")
    @classmethod
    def _known_columns(cls, tables: dict[str, Iterable[str]]) -> dict[str, Iterable[str]]:
        _refuse_unknown("table", tables, INPUTS)
        for table, columns in tables.items():
            _refuse_unknown(f"column of {table}", columns, EXPORTED[table].names)
        return tables

    @field_validator("statuses")
    @classmethod
    def _known_statuses(cls, tables: dict[str, dict[str, Words]]) -> dict[str, dict[str, Words]]:
        _refuse_unknown("table with statuses", tables, MAPPED_WORDS)
        for table, statuses in tables.items():
            column, known = MAPPED_WORDS[table]
            _refuse_unknown(f"{column} of {table}", statuses, known)
            meanings: dict[str, str] = {}
            for status, words in statuses.items():
                for word in words:
                    if (other := meanings.setdefault(word.strip().lower(), status)) != status:
                        raise ValueError(f"{word!r} means both {other} and {status} in {table}.")
        return tables

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            "a".encode(name or "ascii")
        except LookupError:
            raise ValueError(f"Unknown encoding {name!r}: try a name like 'cp1251'.") from None
        return name


def _refuse_unknown(kind: str, names: Iterable[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise ValueError(unknown_name(kind, name, known))

"""Every input and output column, declared once with its type, unit and meaning."""

from planning.tables import (
    capital,
    details,
    purchases,
    records,
    routes,
    scorecard,
    transfers,
    visits,
)
from planning.tables.inputs import INPUTS
from planning.tables.records import RUNS
from planning.tables.spec import Column, Kind, Table, day, text

STAMP = (
    day("as_of", "The morning that was planned."),
    text("run_id", "The attempt that wrote the row."),
)
"""The columns that every published row carries, ahead of its table's own."""

OUTPUTS = {
    table.name: table
    for table in (
        *purchases.TABLES,
        *capital.TABLES,
        *transfers.TABLES,
        *visits.TABLES,
        *routes.TABLES,
        *scorecard.TABLES,
        *records.TABLES,
        *details.TABLES,
    )
}
"""The tables that make up one plan."""

__all__ = ["INPUTS", "OUTPUTS", "RUNS", "STAMP", "Column", "Kind", "Table"]

"""The input tables as files hold them: with columns that are used up in reading."""

from dataclasses import replace

from planning.tables.inputs import INPUTS
from planning.tables.spec import STOCK_UNITS, number, text

_READ_TOO = {
    "demand": (text("movement", "In a ledger of all movements, what kind this one is."),),
    "purchase_orders": (number("outstanding", STOCK_UNITS, "Still to come; gives `received`."),),
}

EXPORTED = {
    name: replace(table, columns=table.columns + _READ_TOO.get(name, ()))
    for name, table in INPUTS.items()
}

"""Closures that close nothing, since no other table has the id that they name."""

from collections.abc import Iterable

import pandas as pd

from planning.tables.frames import conform
from planning.tables.inputs import MAIN_LOCATION
from planning.tables.records import ALERTS


def closure_alerts(closures: pd.DataFrame, others: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """`others` are the tables that name suppliers or locations. No more are read than needed."""
    unknown = {name: set(closures[name].dropna()) for name in ("supplier_id", "location_id")}
    unknown["location_id"].discard(MAIN_LOCATION)
    tables = iter(others)
    while any(unknown.values()) and (table := next(tables, None)) is not None:
        for name in unknown.keys() & set(table):
            unknown[name] -= set(table[name].unique())
    messages = [
        f"closures has the {name} {value}, which no other table has. Those rows change nothing."
        for name, values in unknown.items()
        for value in sorted(values)
    ]
    return conform(ALERTS, pd.DataFrame({"message": messages}).assign(kind="unknown_closure"))

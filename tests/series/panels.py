"""Demand lines and panels for tests, from few words."""

import numpy as np
import pandas as pd

from planning import pipeline
from planning.quality.log import IssueLog
from planning.series.classes import demand_classes
from planning.series.demand import Panel, build_panel, survey
from planning.settings.load import parse_settings
from planning.sources.typed import typed
from planning.tables import INPUTS
from planning.tables.frames import conform
from tests.purchasing.company import MONDAY, day, frames


def weekly(history, item="A", **columns):
    return [
        {"item_id": item, "date": day(7 * week), "quantity": quantity, **columns}
        for week, quantity in enumerate(history, -len(history))
        if quantity
    ]


def daily(quantity, first, last, item="A"):
    return [{"item_id": item, "date": day(n), "quantity": quantity} for n in range(first, last + 1)]


def valid(tables):
    """All the input tables, typed. The rows of tests need no validation."""
    return {
        name: typed(table, tables[name], "UTC")[table.names] if name in tables else conform(table)
        for name, table in INPUTS.items()
    }


def clean(settings, **tables):
    return pipeline.clean(valid(frames(**tables)), MONDAY, settings, IssueLog())


def panel_of(settings=None, **tables):
    settings = parse_settings(settings)
    tables = clean(settings, **tables)
    return build_panel(tables, MONDAY, settings, survey(tables, MONDAY))


def panel_from(values, period="week", category=""):
    values = np.array(values, dtype=float, ndmin=2)
    ids = np.array([f"I{row:04}" for row in range(len(values))], dtype=object)
    place, category = (np.resize(np.array(text, object), len(ids)) for text in ("main", category))
    whole, classes = np.ones(len(ids), bool), demand_classes(values)
    return Panel(MONDAY, period, ids, place, category, values, whole, classes, pd.DataFrame())

"""Run a study on items whose weekly demand is given as an array."""

from datetime import date

import numpy as np
import pandas as pd

from planning.pipeline import clean
from planning.progress import silent
from planning.quality.log import IssueLog
from planning.settings import Settings
from planning.settings.load import parse_settings
from planning.tables.frames import conform
from planning.tables.inputs import INPUTS

MONDAY = date(2026, 3, 2)


def selling(values):
    """Clean tables in which each row of `values` is an item's weekly demand."""
    items, weeks = values.shape
    ids = [f"{item:03}" for item in range(items)]
    days = pd.Timestamp(MONDAY) - pd.to_timedelta(7 * np.arange(weeks, 0, -1), "D")
    demand = pd.DataFrame(
        {"item_id": np.repeat(ids, weeks), "date": np.tile(days, items), "quantity": values.ravel()}
    )
    given = {"items": pd.DataFrame({"item_id": ids}), "demand": demand[demand["quantity"] > 0]}
    given["item_suppliers"] = given["items"].assign(supplier_id="S", lead_time_days=7)
    valid = {name: conform(table, given.get(name)) for name, table in INPUTS.items()}
    return clean(valid, MONDAY, Settings(), IssueLog())


def find(study, values, **settings):
    finding = study.run(selling(values), MONDAY, parse_settings(settings), silent)
    for chart in finding.charts:
        assert {chart.x, chart.y, chart.by or chart.x} <= set(finding.tables[chart.table])
    return finding

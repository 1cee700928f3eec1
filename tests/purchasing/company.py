"""A company of one item, `A`, that each test changes by the few rows that it is about."""

from datetime import date, timedelta

import pandas as pd

import planning
from planning import pipeline
from planning.quality.log import IssueLog
from planning.settings import Settings
from planning.sources.typed import typed
from planning.tables import INPUTS

MONDAY = date(2026, 3, 2)


def day(offset):
    return MONDAY + timedelta(days=offset)


def sales(weekly, item="A", weeks=30, **columns):
    return [
        {"item_id": item, "date": day(-7 * week), "quantity": weekly, **columns}
        for week in range(1, weeks + 1)
    ]


def count(on_hand, item="A", on=-1, **columns):
    return {"item_id": item, "date": day(on), "on_hand": on_hand, **columns}


def offer(item="A", supplier="S", lead=7, **columns):
    return {"item_id": item, "supplier_id": supplier, "lead_time_days": lead, **columns}


def levels(low, high=None, item="A", **columns):
    return {"item_id": item, "reorder_point": low, "order_up_to": high or low, **columns}


def order(quantity, placed=-1, due=6, name="PO1", item="A", **columns):
    dates = {"ordered_on": day(placed), "due_on": None if due is None else day(due)}
    line = {"order_id": name, "item_id": item, "supplier_id": "S", "quantity": quantity}
    return {**line, **dates, **columns}


def receipt(quantity, on, name="PO1", item="A", **columns):
    line = {"order_id": name, "item_id": item, "received_on": day(on), "quantity": quantity}
    return {**line, **columns}


def frames(**tables):
    """The company's tables, with `tables` in place of the usual ones; None leaves one out."""
    usual = {"item_suppliers": [offer()], "demand": sales(7), "stock": [count(0)]}
    tables = {name: rows for name, rows in (usual | tables).items() if rows is not None}
    ids = {row["item_id"] for name in usual for row in tables.get(name, ())}
    if ids:
        tables.setdefault("items", [{"item_id": item} for item in sorted(ids)])
    return {name: pd.DataFrame(rows) for name, rows in tables.items()}


def cleaned(tables):
    given = {
        name: typed(table, tables.get(name, pd.DataFrame()), "UTC")[table.names]
        for name, table in INPUTS.items()
    }
    return pipeline.clean(given, MONDAY, Settings(), IssueLog())


def plan(as_of=MONDAY, settings=None, **tables):
    return planning.plan(frames(**tables), as_of=as_of, settings={"purchasing": settings or {}})


def lines(result, *columns):
    """The recommendations in order of priority, as tuples of `columns`."""
    rows = result["purchase_recommendations"].sort_values("priority")
    return list(rows[list(columns or ("action", "quantity"))].itertuples(index=False, name=None))


def stock(result, item="A"):
    return result["reorder_points"].set_index("item_id").loc[item]


def alerts(result, kind):
    rows = result["alerts"][result["alerts"]["kind"] == kind]
    return dict(zip(rows["subject_id"], rows["message"], strict=True))

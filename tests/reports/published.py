"""Plan a small company and publish the result."""

import pandas as pd
import pyarrow as pa

from planning.tables import OUTPUTS
from planning.tables.frames import arrow_schema, conform
from tests.purchasing.company import MONDAY, count, day, levels, offer, order, plan, sales

FORMULA = '=HYPERLINK("x","y")'
WARNING = "Guard stale: the newest row in demand is 9 days old."
MARKUP = "</script><b id='loose'>[red]Écrou\x1b[2J</b>"


def company():
    """007 and BOLT need ordering, LATE chasing; DEAD never sells, HEAP has too much."""
    names = {"007": FORMULA, "BOLT": MARKUP, "LATE": "Hose", "DEAD": None, "HEAP": "Rag"}
    boxes = {"purchase_unit": "box", "units_per_purchase_unit": 12}
    tank = {"direction": "delivery", "capacity": 1000, "unit": "L"}
    return {
        "items": [
            {"item_id": id, "description": name, "unit_cost": 2} for id, name in names.items()
        ],
        "suppliers": [{"supplier_id": "S", "name": "@Acme"}],
        "item_suppliers": [offer("007", **boxes), offer("BOLT", "R"), offer("LATE"), offer("HEAP")],
        "demand": [
            *(line for item in ("007", "BOLT", "LATE", "HEAP") for line in sales(7, item)),
            {"item_id": "007", "date": day(-3), "quantity": 500, "status": "cancelled"},
        ],
        "stock": [count(n, item) for item, n in zip(names, (11, 0, 0, 30, 900), strict=True)],
        "overrides": [levels(50, item="007"), levels(100, item="BOLT"), levels(20, item="LATE")],
        "purchase_orders": [
            order(40, due=180, name="PO-7", item="LATE"),
            order(5, -407, -400, name="PO-1", item="007"),
        ],
        "sites": [{"site_id": "T1", "name": MARKUP, **tank}, {"site_id": "T2", **tank}],
        "visits": [
            {"site_id": site, "date": day(-5 - every * n), "quantity": 800}
            for site, every in (("T1", 8), ("T2", 60))
            for n in range(12)
        ],
    }


def eventful_company():
    """Besides, BOLT's supplier takes orders on Wednesdays, and a sale is of an unknown item.

    HEAP has an order to cancel, a promotion and a booked order, and closures lie ahead.
    """
    tables = company()
    tables["items"][2]["description"] = "Hose " * 1900
    tables["suppliers"][0]["min_order_value"] = 5000
    tables["suppliers"].append({"supplier_id": "R", "name": MARKUP, "order_days": "Wed"})
    tables["item_suppliers"][-1] = offer("HEAP", "Q")
    tables["demand"].append({"item_id": MARKUP, "date": day(-3), "quantity": 1})
    tables["purchase_orders"].append(order(60, due=20, name="<i id='loose'>", item="HEAP"))
    booking = {"order_id": "B", "ordered_on": day(-1), "due_on": day(9), "quantity": 40}
    return tables | {
        "promotions": [{"item_id": "HEAP", "starts_on": day(7), "ends_on": day(13)}],
        "sales_orders": [{"item_id": "HEAP", **booking}],
        "closures": [
            {"supplier_id": "Q", "starts_on": day(28), "ends_on": day(34)},
            {"location_id": "main", "starts_on": day(42), "ends_on": day(48)},
        ],
    }


def publish(warehouse, tables, as_of=MONDAY, warnings=(), **outputs):
    """`outputs` are rows that stand in for the plan's own."""
    result = plan(as_of, **tables)
    result |= {name: conform(OUTPUTS[name], pd.DataFrame(rows)) for name, rows in outputs.items()}
    batches = {
        name: pa.Table.from_pandas(result[name], arrow_schema(table.columns)).to_batches()
        for name, table in OUTPUTS.items()
    }
    warehouse.migrate()
    run_id = warehouse.start_run(as_of, '{"currency": "EUR"}')
    warehouse.publish(run_id, as_of, batches, {}, "Done.", warnings)


def scores():
    """Service that falls from 90% to 60% in four weeks, against 95% promised."""
    service = {"part": "purchasing", "measure": "service", "promised": 0.95, "subjects": 500}
    weeks = (pd.Timestamp(day(-7 * back)) for back in (5, 4, 3, 2))
    return [{**service, "week_start": on, "achieved": 0.9 - 0.1 * n} for n, on in enumerate(weeks)]

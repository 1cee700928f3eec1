"""Plan a small company and publish the result."""

import pyarrow as pa

from planning.tables import OUTPUTS
from planning.tables.frames import arrow_schema
from tests.purchasing.company import MONDAY, count, day, levels, offer, order, plan, sales

FORMULA = '=HYPERLINK("x","y")'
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


def publish(warehouse, tables, as_of=MONDAY):
    result = plan(as_of, **tables)
    batches = {
        name: pa.Table.from_pandas(result[name], arrow_schema(table.columns)).to_batches()
        for name, table in OUTPUTS.items()
    }
    warehouse.migrate()
    warehouse.publish(warehouse.start_run(as_of, "{}"), as_of, batches, {}, "Done.")

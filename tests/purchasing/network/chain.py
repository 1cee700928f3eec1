"""A hub `H`, 21 days from its supplier, with the branches `N` and `S` two days from it."""

import planning
from tests.purchasing.company import MONDAY, count, day, frames, offer, sales

TRANSFER_DAYS = 2


def branch(name, hub="H", **columns):
    return {"location_id": name, "supplied_by": hub, "transfer_days": TRANSFER_DAYS, **columns}


LOCATIONS = [{"location_id": "H"}, branch("N"), branch("S")]


def item(name, stock, weekly=None, terms=None, master=None, **more):
    """The rows of one item, given its `stock` and `weekly` sales by location."""
    weekly = {"N": 14, "S": 28} if weekly is None else weekly
    rows = {
        "items": [{"item_id": name, "unit_cost": 10, **(master or {})}],
        "item_suppliers": [offer(name, lead=21, **(terms or {}))],
        "demand": [
            line for at, sold in weekly.items() for line in sales(sold, name, location_id=at)
        ],
        "stock": [count(held, name, location_id=at) for at, held in stock.items()],
    }
    for table, lines in more.items():
        rows[table] = [*rows.get(table, ()), *(line | {"item_id": name} for line in lines)]
    return rows


def transfer(quantity, source, to, requested=-1, shipped=-1, received=None):
    days = {"requested_on": requested, "shipped_on": shipped, "received_on": received}
    return {
        "transfer_id": f"{source}-{to}-{requested}",
        "from_location_id": source,
        "to_location_id": to,
        "quantity": quantity,
        **{name: None if offset is None else day(offset) for name, offset in days.items()},
    }


def tables_of(*items, locations=LOCATIONS, **common):
    names = {name for rows in items for name in rows}
    tables = {name: [line for rows in items for line in rows.get(name, ())] for name in names}
    return frames(**tables, locations=locations, **common)


class Planned:
    def __init__(self, tables, **settings):
        self.tables = planning.plan(tables, as_of=MONDAY, settings=settings)

    def about(self, table, name):
        rows = self.tables[table]
        return rows[rows["item_id" if "item_id" in rows else "subject_id"] == name]

    def points(self, name):
        return self.about("reorder_points", name).set_index("location_id")

    def sent(self, name):
        lines = self.about("transfer_recommendations", name)
        ends = lines["from_location_id"] + ">" + lines["to_location_id"]
        return dict(zip(ends, lines["quantity"], strict=True))

    def bought(self, name):
        lines = self.about("purchase_recommendations", name).query("action == 'order'")
        return dict(zip(lines["location_id"], lines["quantity"], strict=True))

    def alerts(self, name):
        return dict(self.about("alerts", name)[["kind", "message"]].to_numpy())

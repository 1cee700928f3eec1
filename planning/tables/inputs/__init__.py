"""The input tables."""

from planning.tables.inputs import events, items, network, sites, trucks
from planning.tables.inputs.columns import MAIN_LOCATION as MAIN_LOCATION
from planning.tables.spec import Table, day, text

EXCLUSIONS = Table(
    "exclusions",
    "span not to learn from",
    (
        day("starts_on", "First day of the span.", required=True),
        day("ends_on", "Last day of the span.", required=True),
        text("item_id", "The item. With neither item nor site, the span covers everything."),
        text("site_id", "The site."),
        text("reason", "Why."),
    ),
    key=("item_id", "site_id", "starts_on", "ends_on"),
)

_LATER = (*events.TABLES, *network.TABLES, *trucks.TABLES)

INPUTS = {table.name: table for table in (*items.TABLES, *sites.TABLES, EXCLUSIONS, *_LATER)}

NEEDED_FOR_PURCHASING = ("items", "item_suppliers", "demand", "stock")

LATER_TABLES = tuple(table.name for table in _LATER)
"""The first release read none of these, so a source may use their names for something else."""

ITEM_TABLES = (
    "items",
    "item_suppliers",
    "demand",
    "stock",
    "purchase_orders",
    "receipts",
    "overrides",
    "promotions",
    "sales_orders",
    "transfers",
)
"""Each row of these belongs to one item, so they can be cut into shards."""
CLEAN_ITEM_TABLES = (*ITEM_TABLES, "netted")
"""Cleaning adds `netted`: what setting returns against sales took out of `demand`."""
COMMON_TABLES = tuple(name for name in INPUTS if name not in ITEM_TABLES)
TANK_ONLY_TABLES = ("readings", "weather", "vehicles", "road_times")

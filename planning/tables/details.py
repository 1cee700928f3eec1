"""The output tables that keep, with each plan, the parts of its input that reports show."""

from typing import TYPE_CHECKING

from planning.tables.inputs import INPUTS
from planning.tables.spec import Column, Table

if TYPE_CHECKING:
    from planning.tables.frames import Frames


def _excerpt(name: str, source: str, columns: str) -> Table:
    table = INPUTS[source]
    kept = (table[column] for column in columns.split())
    copies = tuple(Column(each.name, each.kind, each.meaning, each.unit) for each in kept)
    return Table(name, table.grain, copies, table.key)


_BY_SOURCE = {
    "items": _excerpt(
        "item_details",
        "items",
        "item_id description category unit_cost discontinued_on replaced_by erp_id",
    ),
    "suppliers": _excerpt(
        "supplier_details", "suppliers", "supplier_id name order_days min_order_value erp_id"
    ),
    "sites": _excerpt(
        "site_details",
        "sites",
        "site_id name unit area capacity reserve address latitude longitude item_id category",
    ),
    "locations": _excerpt(
        "location_details",
        "locations",
        "location_id name erp_id company erp_stock_id erp_transfer_id",
    ),
    "promotions": _excerpt(
        "promotion_details", "promotions", "item_id location_id kind starts_on ends_on"
    ),
    "closures": _excerpt(
        "closure_details", "closures", "supplier_id location_id starts_on ends_on"
    ),
}

TABLES = tuple(_BY_SOURCE.values())


def details(tables: "Frames") -> "Frames":
    """The detail tables of those clean input tables that are given."""
    given = ((table, tables[source]) for source, table in _BY_SOURCE.items() if source in tables)
    return {table.name: frame[table.names] for table, frame in given}

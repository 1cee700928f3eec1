"""The plan's transfers as the file that an ERP's own importer takes.

There is one transfer per pair of locations. Its id follows from those and the plan's date.
"""

import hashlib
from collections.abc import Callable
from datetime import date

import pandas as pd

from planning.errors import InputError
from planning.warehouse.reading import PublishedPlan

ENDS = ["from_location_id", "to_location_id"]
_ODOO_IDS = {
    "erp_item_id": ("item_id", "items", "erp_id"),
    "from_erp_transfer_id": ("from_location_id", "locations", "erp_transfer_id"),
    "from_erp_stock_id": ("from_location_id", "locations", "erp_stock_id"),
    "to_erp_stock_id": ("to_location_id", "locations", "erp_stock_id"),
}
"""For each that Odoo needs: what it is the id of, and the table and column that give it."""


def transfer_lines(plan: PublishedPlan) -> pd.DataFrame:
    """`transfer_recommendations`, with what the ERP calls each item and each end."""
    lines = plan.table("transfer_recommendations")
    items = plan.table("item_details", set(lines["item_id"]))[["item_id", "erp_id"]]
    lines = lines.merge(items.rename(columns={"erp_id": "erp_item_id"}), how="left", on="item_id")
    places = plan.table("location_details")
    places = places[["location_id", "erp_id", "company", "erp_stock_id", "erp_transfer_id"]]
    for end in ("from", "to"):
        lines = lines.merge(places.add_prefix(f"{end}_"), how="left", on=f"{end}_location_id")
    return lines.sort_values([*ENDS, "item_id"], ignore_index=True)


def _for_odoo(lines: pd.DataFrame, as_of: date) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Internal transfers, straight from one warehouse's stock to the other's."""
    for name, (subject, table, column) in _ODOO_IDS.items():
        if len(unknown := lines[subject][lines[name].isna()]):
            raise InputError(
                f"Odoo needs its own ids for a transfer, and the plan has none for "
                f"{unknown.iloc[0]}. The table {table} must give {column}, as the queries of "
                "`planning init --erp odoo` do. Then plan again."
            )
    source, target = lines["from_erp_stock_id"], lines["to_erp_stock_id"]
    transfer = f"planning_{as_of:%Y%m%d}_transfer_" + source + "_" + target
    heading = {
        "id": transfer,
        "picking_type_id/.id": lines["from_erp_transfer_id"],
        "location_id/.id": source,
        "location_dest_id/.id": target,
        "origin": f"Plan of {as_of}",
    }
    rows = {
        "move_ids/id": transfer + "_" + lines["erp_item_id"],
        "move_ids/product_id/.id": lines["erp_item_id"],
        "move_ids/product_uom_qty": lines["quantity"],
    }
    return pd.DataFrame(heading), pd.DataFrame(rows)


def _for_erpnext(lines: pd.DataFrame, as_of: date) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Material Requests, whose purpose is a transfer."""
    names = (repr(ends).encode() for ends in lines[ENDS].itertuples(index=False, name=None))
    digests = (hashlib.sha256(name).hexdigest()[:8].upper() for name in names)
    heading = {
        "ID": pd.Series([f"PLAN-{as_of:%Y%m%d}-{digest}" for digest in digests], dtype="str"),
        "Purpose": "Material Transfer",
        "Company": lines["to_company"],
        "Transaction Date": f"{as_of}",
    }
    rows = {
        "Item Code (Items)": lines["erp_item_id"].fillna(lines["item_id"]),
        "Quantity (Items)": lines["quantity"],
        "Required By (Items)": lines["expected_on"].dt.strftime("%Y-%m-%d"),
        "Source Warehouse (Items)": lines["from_erp_id"].fillna(lines["from_location_id"]),
        "Target Warehouse (Items)": lines["to_erp_id"].fillna(lines["to_location_id"]),
    }
    return pd.DataFrame(heading), pd.DataFrame(rows)


TRANSFER_IMPORTERS: dict[str, Callable[[pd.DataFrame, date], tuple[pd.DataFrame, pd.DataFrame]]] = {
    "erpnext": _for_erpnext,
    "odoo": _for_odoo,
}
"""Each gives, line by line, the columns of the transfer's heading and those of the line."""

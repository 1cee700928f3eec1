"""The plan's orders as the file that an ERP's own importer takes as draft purchase orders.

There is one order per supplier and location. Its id follows from those and the plan's date, so
the ERP knows a second import of it from a new order.
"""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from planning.errors import InputError, SettingsError, unknown_name
from planning.reports.saving import replacing
from planning.reports.transfer_drafts import ENDS, TRANSFER_IMPORTERS, transfer_lines
from planning.tables.inputs import MAIN_LOCATION
from planning.warehouse import Warehouse
from planning.warehouse.reading import PublishedPlan

ORDER = ["supplier_id", "location_id"]


@dataclass(frozen=True)
class Drafts:
    """What was written, and how many lines were left out because they await review."""

    orders: int
    lines: int
    for_review: int
    transfers: int = 0
    transfer_lines: int = 0


def export_drafts(warehouse: Warehouse, erp: str, path: Path, with_review: bool = False) -> Drafts:
    """Write the current plan's order lines as CSV for `erp`, with quantities in purchase units.

    Its transfers go to `transfers_path`, in stock units.
    """
    if erp not in IMPORTERS:
        raise SettingsError(unknown_name("ERP to export for", erp, IMPORTERS))
    if path.suffix.lower() != ".csv":
        raise SettingsError(f"Cannot export to {path}: for an ERP the name must end in .csv.")
    with warehouse.read() as plan:
        every, as_of = (_order_lines(plan), transfer_lines(plan)), plan.as_of
    lines, moves = (
        each[each["review"].isna() | with_review].reset_index(drop=True) for each in every
    )
    held = sum(map(len, every)) - len(lines) - len(moves)
    orders, transfers = IMPORTERS[erp](lines, as_of), TRANSFER_IMPORTERS[erp](moves, as_of)
    is_first, starts = ~lines.duplicated(ORDER), ~moves.duplicated(ENDS)
    _write(path, *orders, is_first)
    if len(moves) or transfers_path(path).exists():  # An earlier plan's must not be imported.
        _write(transfers_path(path), *transfers, starts)
    return Drafts(int(is_first.sum()), len(lines), held, int(starts.sum()), len(moves))


def transfers_path(path: Path) -> Path:
    """The file that is written beside that of the orders."""
    return path.with_stem(f"{path.stem}-transfers")


def _write(path: Path, heading: pd.DataFrame, rows: pd.DataFrame, is_first: pd.Series) -> None:
    with replacing(path) as draft:  # Ids must stay as they are, so nothing is escaped for Excel.
        pd.concat([heading.where(is_first, axis=0), rows], axis=1).to_csv(
            draft, index=False, float_format="%.15g", lineterminator="\r\n"
        )


def _order_lines(plan: PublishedPlan) -> pd.DataFrame:
    lines = plan.table("purchase_recommendations").query("action == 'order'")
    for subject, more in ("item", []), ("supplier", []), ("location", ["company"]):
        key = f"{subject}_id"
        details = plan.table(f"{subject}_details", set(lines[key]))[[key, "erp_id", *more]]
        lines = lines.merge(details.rename(columns={"erp_id": f"erp_{key}"}), how="left", on=key)
    lines["order_on"] = lines.groupby(ORDER)["order_on"].transform("min")
    return lines.sort_values([*ORDER, "item_id", "expected_on"], ignore_index=True)


def _for_odoo(lines: pd.DataFrame, as_of: date) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Odoo updates the orders and lines whose external ids it has seen.

    It reads times in the importing user's zone, so noon keeps the day.
    """
    for subject in ("item", "supplier", "location"):
        if len(unknown := lines[f"{subject}_id"][lines[f"erp_{subject}_id"].isna()]):
            raise InputError(
                f"Odoo needs its own id for each {subject}, and the plan has none for "
                f"{unknown.iloc[0]}. The table {subject}s must give it as erp_id, as the queries "
                "of `planning init --erp odoo` do. Then plan again."
            )
    order = f"planning_{as_of:%Y%m%d}_" + lines["erp_supplier_id"] + "_" + lines["erp_location_id"]
    heading = {
        "id": order,
        "partner_id/.id": lines["erp_supplier_id"],
        "company_id/.id": lines["company"],
        "picking_type_id/.id": lines["erp_location_id"],
        "date_order": lines["order_on"].dt.strftime("%Y-%m-%d 12:00:00"),
        "origin": f"Plan of {as_of}",
    }
    if lines["company"].isna().any():
        del heading["company_id/.id"]
    nth = (lines.groupby([*ORDER, "item_id"]).cumcount() + 1).astype("str")
    rows = {
        "order_line/id": order + "_" + lines["erp_item_id"] + "_" + nth,
        "order_line/product_id/.id": lines["erp_item_id"],
        "order_line/product_qty": lines["purchase_quantity"],
        "order_line/date_planned": lines["expected_on"].dt.strftime("%Y-%m-%d 12:00:00"),
    }
    return pd.DataFrame(heading), pd.DataFrame(rows)


def _for_erpnext(lines: pd.DataFrame, as_of: date) -> tuple[pd.DataFrame, pd.DataFrame]:
    """ERPNext keeps an imported ID as the order's name, and refuses a second of that name."""
    names = (repr(order).encode() for order in lines[ORDER].itertuples(index=False, name=None))
    digests = (hashlib.sha256(name).hexdigest()[:8].upper() for name in names)
    named = lines["location_id"].mask(lines["location_id"] == MAIN_LOCATION)  # or else its default
    heading = {
        "ID": pd.Series([f"PLAN-{as_of:%Y%m%d}-{digest}" for digest in digests], dtype="str"),
        "Supplier": lines["erp_supplier_id"].fillna(lines["supplier_id"]),
        "Company": lines["company"],
        "Date": lines["order_on"].dt.strftime("%Y-%m-%d"),
    }
    rows = {
        "Item Code (Items)": lines["erp_item_id"].fillna(lines["item_id"]),
        "Quantity (Items)": lines["purchase_quantity"],
        "UOM (Items)": lines["purchase_unit"],
        "Required By (Items)": lines["expected_on"].dt.strftime("%Y-%m-%d"),
        "Target Warehouse (Items)": lines["erp_location_id"].fillna(named),
    }
    return pd.DataFrame(heading), pd.DataFrame(rows)


IMPORTERS: dict[str, Callable[[pd.DataFrame, date], tuple[pd.DataFrame, pd.DataFrame]]] = {
    "erpnext": _for_erpnext,
    "odoo": _for_odoo,
}
"""Each gives, line by line, the columns of the order's heading and those of the line."""

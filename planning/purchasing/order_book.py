"""What has become of each purchase order."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.rounding import exact
from planning.purchasing.rows import ABSENT, days_after, locate, pick, total
from planning.quality.orders import LINE
from planning.settings import Settings
from planning.tables.frames import Frames

GRACE_DAYS = 3
"""A delivery this late may only be waiting to be booked in, as after a weekend."""


def order_book(tables: Frames, as_of: date, settings: Settings) -> pd.DataFrame:
    """The purchase orders, with these columns added.

    `offer`: the place in `item_suppliers` of the offer that it was placed on, if that is known.
    `awaited`: the quantity still open. `due_in`: days to its due date, which is the quoted lead
    time where none was promised. `is_abandoned`: so long overdue that it is no longer supply.
    """
    orders, receipts = tables["purchase_orders"], tables["receipts"]
    received = total(receipts["quantity"], locate(receipts, orders, LINE), len(orders))
    received = np.fmax(received, orders["received"].to_numpy())
    is_open = orders["status"].isin(["draft", "open"]).to_numpy()
    awaited = exact(np.maximum(orders["quantity"].to_numpy() - received, 0)) * is_open

    offer, quote = _offers_used(orders, tables["item_suppliers"].reset_index(drop=True))
    promised = days_after(orders["due_on"], as_of)
    quoted = days_after(orders["ordered_on"], as_of) + np.ceil(quote)
    due_in = np.where(np.isnan(promised), quoted, promised)
    is_abandoned = (awaited > 0) & (-due_in > np.maximum(settings.purchasing.overdue_days, quote))
    return orders.assign(offer=offer, awaited=awaited, due_in=due_in, is_abandoned=is_abandoned)


def _offers_used(orders: pd.DataFrame, offers: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Each order's offer and quoted lead time. Where the offer is in doubt, the item's longest."""
    key = ["item_id", "supplier_id"]
    distinct = offers.drop_duplicates([*key, "lead_time_days"])
    by_supplier, by_item = (distinct.drop_duplicates(on, keep=False) for on in (key, "item_id"))
    offer = np.where(
        orders["supplier_id"].isna(),
        pick(by_item.index, locate(orders, by_item, ["item_id"]), ABSENT),
        pick(by_supplier.index, locate(orders, by_supplier, key), ABSENT),
    )
    slowest = offers.sort_values("lead_time_days", ascending=False)
    longest = pick(slowest["lead_time_days"], locate(orders, slowest, ["item_id"]), 0)
    return offer, np.where(offer == ABSENT, longest, pick(offers["lead_time_days"], offer))


def open_order_rows(orders: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """The `open_orders` table, from the part of the book that is still awaited."""
    kept = ["order_id", "line_id", "item_id", "location_id", "supplier_id", "ordered_on", "special"]
    due_on = np.datetime64(as_of) + orders["due_in"].to_numpy().astype("timedelta64[D]")
    return orders[kept].assign(
        due_on=due_on,
        quantity=orders["awaited"],
        status=orders["status"].mask(orders["is_abandoned"], "abandoned"),
    )

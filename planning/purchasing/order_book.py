"""What has become of each line of the purchase orders."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.rounding import exact
from planning.purchasing.rows import ABSENT, days_after, greatest, locate, pick, total
from planning.quality.orders import LINE
from planning.settings import Settings
from planning.tables.frames import Frames

GRACE_DAYS = 3
"""A delivery this late may only be waiting to be booked in, as after a weekend."""
UNSENT_DAYS = 14
"""A draft that should have gone out longer ago than this will not be sent."""
OVERTAKEN_SHARE = 1 / 3
"""Once a later order of the item has come, a line gets only this share of `overdue_days`."""
LONGEST_PROMISE_DAYS = 3650
"""A due date further than this from the order stands for "unknown"."""


def order_book(tables: Frames, as_of: date, settings: Settings) -> pd.DataFrame:
    """The clean order lines, with these columns added. Days count from `as_of`.

    `offer`: the place in `item_suppliers` of the offer that it was placed on, if that is known.
    `quote`: that offer's lead time. `placed`: the day of the order. `promised`: the days from
    then to a believable due date. `due_in`: the due day, or else the end of the quote.
    `delivered` and `awaited`: the quantities received and still open.
    `is_abandoned`: it is no longer supply, being a forgotten order or a draft never sent.
    """
    orders, receipts = tables["purchase_orders"], tables["receipts"]
    delivered = total(receipts["quantity"], locate(receipts, orders, LINE), len(orders))
    delivered = np.fmax(delivered, orders["received"].to_numpy())
    is_open = orders["status"].isin(["draft", "open"]).to_numpy()
    awaited = exact(np.maximum(orders["quantity"].to_numpy() - delivered, 0)) * is_open

    offer, quote = _offers_used(orders, tables["item_suppliers"].reset_index(drop=True))
    placed = days_after(orders["ordered_on"], as_of)
    promised = days_after(orders["due_on"], as_of) - placed
    promised[(promised < 0) | (promised > LONGEST_PROMISE_DAYS)] = np.nan
    book = orders.assign(
        offer=offer,
        quote=quote,
        placed=placed,
        promised=promised,
        due_in=placed + np.where(np.isnan(promised), np.ceil(quote), promised),
        delivered=delivered,
        awaited=awaited,
    )
    is_given_up = _is_forgotten(book, settings.purchasing.overdue_days)
    is_given_up = is_given_up | (days_unsent(book) > UNSENT_DAYS)
    return book.assign(is_abandoned=(awaited > 0) & is_given_up)


def has_come(book: pd.DataFrame) -> np.ndarray:
    """Whether each line has been delivered, at least in part, as far as the book says."""
    return ((book["delivered"] > 0) | (book["status"] == "closed")).to_numpy()


def _is_forgotten(book: pd.DataFrame, overdue_days: int) -> np.ndarray:
    """Long overdue; or less long, but an order of the item placed after it was due has come."""
    item, items = book["item_id"].factorize()
    come = has_come(book)
    last_filled = greatest(book["placed"][come], item[come], len(items))[item]
    patience = overdue_days * np.where(last_filled > book["due_in"], OVERTAKEN_SHARE, 1)
    return (-book["due_in"] > np.maximum(patience, book["quote"])).to_numpy()


def days_unsent(book: pd.DataFrame) -> np.ndarray:
    """For how long each draft should have been out: one for a distant date can wait. Else 0."""
    send_by = np.maximum(book["placed"], book["due_in"] - book["quote"])
    return np.where(book["status"] == "draft", -send_by, 0)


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

"""Alerts where a quoted lead time is far from the real one."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.purchasing.order_book import GRACE_DAYS
from planning.purchasing.rows import alerts_about, each_row
from planning.text.phrases import counted

KIND = "lead_time_differs"
NOTABLE_SHARE, CONVINCING_ORDERS = 0.3, 3
"""A quote is wrong when it is off by this share, after this many orders of the item."""
MANY_ITEMS = 5
"""A supplier with this many wrong quotes gets one alert, in place of one for each item."""
_DAYS = ["quoted_lead_time_days", "lead_time_days", "long_lead_time_days"]


@dataclass(frozen=True)
class Misquotes:
    """Suppliers with many wrong quotes. The shard that holds `item_id` gives the alert."""

    supplier_id: np.ndarray
    item_id: np.ndarray
    message: np.ndarray


def find_misquotes(items: pd.DataFrame) -> Misquotes:
    wrong = items[_is_misquoted(items)].drop_duplicates("item_id")
    wrong = wrong[["item_id", "supplier_id", *_DAYS]]
    found = [
        (supplier, offers["item_id"].min(), _about_supplier(offers))
        for supplier, offers in wrong.groupby("supplier_id")
        if len(offers) >= MANY_ITEMS
    ]
    return Misquotes(*np.array(found, str).reshape(-1, 3).T.copy())


def misquote_alerts(items: pd.DataFrame, many: Misquotes) -> Iterator[pd.DataFrame]:
    if (here := np.isin(many.item_id, items["item_id"].to_numpy(str))).any():
        suppliers, texts = many.supplier_id[here], many.message[here]
        yield pd.DataFrame({"subject_id": suppliers, "kind": KIND, "message": texts})
    if (alone := _is_misquoted(items) & ~items["supplier_id"].isin(many.supplier_id)).any():
        messages = [
            f"Supplier {item.supplier_id} quotes {counted(item.quoted_lead_time_days, 'day')}, "
            f"but after {counted(item.orders_received, 'order')} the plan expects "
            f"{item.lead_time_days:.0f}, and at times {item.long_lead_time_days:.0f}."
            for item in each_row(items[alone])
        ]
        yield alerts_about(items[alone], KIND, messages)


def _is_misquoted(items: pd.DataFrame) -> np.ndarray:
    quote = items["quoted_lead_time_days"].to_numpy()
    error = np.abs(items["lead_time_days"].to_numpy() - quote)
    is_known = items["orders_received"].to_numpy() >= CONVINCING_ORDERS
    is_bought = ~items["is_discontinued"].to_numpy()
    return (error > np.maximum(GRACE_DAYS, NOTABLE_SHARE * quote)) & is_known & is_bought


def _about_supplier(offers: pd.DataFrame) -> str:
    quote, real, long = offers[_DAYS].mean()
    return (
        f"For at least {len(offers):,} items, such as {offers['item_id'].min()}, this supplier "
        f"quotes {quote:.0f} days on average, but the plan expects {real:.0f}, and at times "
        f"{long:.0f}."
    )

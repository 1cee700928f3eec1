"""Check the learned lead times on the real purchase orders of the SCMS delivery history.

Usage: python -m benchmarks.lead_times FOLDER

Every half year, lead times are learned from the orders known that morning, and set against those
of the next half year. The data has no item master, so an offer's quote is the median lead time
that was scheduled on its earlier orders.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from planning.forecasting.metrics import tick_loss
from planning.purchasing.lead_times import CHANCES, learn_lead_times, learn_supplier_delays
from planning.purchasing.order_book import order_book
from planning.settings import Settings

OFFER = ["item_id", "supplier_id"]
MORNINGS = pd.date_range("2009-01-01", "2014-07-01", freq="6MS")
SHOWN = [9, 15, 17, 18]
"""The places in `CHANCES` that the table shows."""


def read_orders(folder: Path) -> pd.DataFrame:
    raw = pd.read_csv(folder / "SCMS_Delivery_History_Dataset.csv.gz", encoding_errors="replace")
    sent = pd.to_datetime(raw["PO Sent to Vendor Date"], format="%m/%d/%y", errors="coerce")
    orders = pd.DataFrame(
        {
            "order_id": raw.index.astype("str"),
            "item_id": raw["Item Description"],
            "supplier_id": raw["Vendor"],
            "ordered_on": sent,
            "due_on": pd.to_datetime(raw["Scheduled Delivery Date"], format="%d-%b-%y"),
            "received_on": pd.to_datetime(raw["Delivered to Client Date"], format="%d-%b-%y"),
            "quantity": raw["Line Item Quantity"].astype(float),
            "status": "open",
            "line": 0,
            "received": np.nan,
            "special": False,
        }
    )
    orders["scheduled"] = (orders["due_on"] - sent).dt.days
    orders["days"] = (orders["received_on"] - sent).dt.days
    return orders[(orders["days"] > 0) & (orders["scheduled"] > 0)]


def learned(orders: pd.DataFrame, offers: pd.DataFrame, morning: pd.Timestamp) -> np.ndarray:
    receipts = orders[orders["received_on"] < morning]
    tables = {"item_suppliers": offers, "purchase_orders": orders, "receipts": receipts}
    book = order_book(tables, morning.date(), Settings())
    delays = learn_supplier_delays(tables, book, morning.date())
    return learn_lead_times(tables, book, delays, morning.date()).days


def candidates(known: pd.DataFrame, offers: pd.DataFrame, morning: pd.Timestamp) -> dict:
    """Each method's lead times at `CHANCES`, for each offer."""
    received = known[known["received_on"] < morning]
    quote = np.repeat(offers[["lead_time_days"]].to_numpy(), len(CHANCES), axis=1)
    own = received.groupby(OFFER)["days"].quantile(CHANCES).unstack()
    own = own.reindex(pd.MultiIndex.from_frame(offers[OFFER])).to_numpy()
    return {
        "the quote": quote,
        "the offer's own receipts": np.where(np.isnan(own), quote, own),
        "learned, ignoring open orders": learned(received, offers, morning),
        "learned": learned(known, offers, morning),
    }


def score(orders: pd.DataFrame) -> pd.DataFrame:
    errors: dict[str, list[np.ndarray]] = {}
    for morning in MORNINGS:
        known = orders[orders["ordered_on"] < morning]
        offers = known.groupby(OFFER)["scheduled"].median().rename("lead_time_days").reset_index()
        age = (orders["ordered_on"] - morning).dt.days
        later = orders[age.between(0, 180)].merge(offers.reset_index(names="offer"), on=OFFER)
        for name, days in candidates(known, offers, morning).items():
            errors.setdefault(name, []).append(later[["days"]].to_numpy() - days[later["offer"]])
    rows = {}
    for name, parts in errors.items():
        error = np.vstack(parts)
        kept = {f"within {CHANCES[at]:.1%}": 100 * (error[:, at] <= 0).mean() for at in SHOWN}
        tick = tick_loss(error, np.zeros(1), CHANCES).mean()
        rows[name] = {**kept, "tick loss, days": tick, "orders": len(error)}
    return pd.DataFrame(rows).T


if __name__ == "__main__":
    print(score(read_orders(Path(sys.argv[1]))).round(1).to_string())

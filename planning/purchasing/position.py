"""The stock position: the latest count moved forward, less backorders, plus open orders."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.rounding import exact
from planning.purchasing.rows import ABSENT, dates_after, days_after, locate, pick, total
from planning.quality.orders import LINE
from planning.settings import Settings
from planning.tables.frames import Frames

KEY = ["item_id", "location_id"]

OLD_COUNT_DAYS = 14
"""After this long, a count that rolls forward below zero has more likely missed a delivery."""


def stock_position(
    items: pd.DataFrame, tables: Frames, book: pd.DataFrame, as_of: date, settings: Settings
) -> dict[str, np.ndarray]:
    """The columns that say what each row has. With no count, it is taken to have nothing.

    Demand beyond the count is owed to customers, unless shortages are lost or the row has
    `lost_track`: its count is old, and it has no deliveries on record or would owe more than it
    sells in a cover. `foreseen` is what the count before the latest gives for the latest's day.
    """
    counts = tables["stock"].sort_values("date", ascending=False, kind="stable")
    earlier = counts[counts.duplicated(KEY)]
    count, former = locate(items, counts, KEY), locate(items, earlier, KEY)
    counted_on, counted = pick(counts["date"], count, "NaT"), pick(counts["on_hand"], count)
    former_on = pick(earlier["date"], former, "NaT")

    arrivals = stock_arrivals(tables["receipts"], book, as_of)
    has_deliveries = total(arrivals["quantity"], locate(arrivals, items, KEY), len(items)) > 0
    former_on[~has_deliveries] = np.datetime64("NaT")
    days = np.array([counted_on, former_on])
    received = _moved_after(days, items, arrivals)
    # `netted` is what setting returns against sales took out of `demand`: it moved stock too.
    issued = sum(_moved_after(days, items, tables[name]) for name in ("demand", "netted"))
    since_count, since_former = received - issued
    balance = exact(np.nan_to_num(counted) + since_count)
    foreseen = (
        pick(earlier["on_hand"] - earlier["backordered"], former) + since_former - since_count
    )

    age = -days_after(counted_on, as_of)
    sold_in_cover = np.asarray(issued)[0] / np.fmax(age, 1) * items["cover_days"].to_numpy()
    lost_track = (age > OLD_COUNT_DAYS) & (balance < 0)
    lost_track &= ~has_deliveries | (-balance > sold_in_cover)
    on_hand = np.maximum(balance, 0)
    backordered = pick(counts["backordered"], count, 0)
    if settings.purchasing.shortage == "backorder":
        backordered = exact(backordered + on_hand - balance)
    backordered = np.where(lost_track, 0.0, backordered)
    return {
        "counted_on": counted_on,
        "counted": counted,
        "count_age": age,
        "foreseen": np.where(np.isnat(former_on), np.nan, exact(foreseen)),
        "has_deliveries": has_deliveries,
        "balance": balance,
        "lost_track": lost_track,
        "on_hand": on_hand,
        "backordered": backordered,
        "position": exact(on_hand - backordered + items["on_order"].to_numpy()),
    }


def stock_arrivals(receipts: pd.DataFrame, book: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """What came into free stock, by `date`.

    What a line has `received` with no receipt, and a closed line of an item that has no receipts
    at all, came on its due date, or by the time it was closed.
    """
    line = locate(receipts, book, LINE)
    booked = receipts[[*KEY, "quantity"]].assign(date=receipts["received_on"])
    is_whole = (book["status"] == "closed") & book["received"].isna()
    is_whole &= locate(book, receipts, ["item_id"]) == ABSENT
    came = book["delivered"].mask(is_whole, book["quantity"])
    unbooked = exact(came - total(receipts["quantity"], line, len(book)))
    lines = book.assign(quantity=unbooked)[(unbooked > 0) & ~book["special"]]
    day = np.fmin(np.minimum(lines["due_in"], -1), days_after(lines["closed_on"], as_of))
    lines = lines.assign(date=dates_after(as_of, day))
    is_special = pick(book["special"].to_numpy(bool), line, False)
    return pd.concat([booked[~is_special], lines[booked.columns]], ignore_index=True)


def _moved_after(days: np.ndarray, items: pd.DataFrame, moves: pd.DataFrame) -> np.ndarray:
    """`[k, row]` the quantity that moved after each of `days[k, row]`; 0 for a null day."""
    oldest = np.fmin.reduce(days, axis=None, initial=np.datetime64("NaT", "s"))
    moves = moves[moves["date"].to_numpy() > oldest]
    row, moved_on = locate(moves, items, KEY), moves["date"].to_numpy()
    later = (np.where(moved_on > pick(day, row, "NaT"), row, ABSENT) for day in days)
    return np.array([total(moves["quantity"], each, len(items)) for each in later])

"""The stock position: the latest count moved forward, less backorders, plus open orders."""

import numpy as np
import pandas as pd

from planning.purchasing.rounding import exact
from planning.purchasing.rows import ABSENT, days_after, locate, pick, total
from planning.settings import Settings
from planning.tables.frames import Frames

KEY = ["item_id", "location_id"]
_DATED_BY = {"receipts": "received_on", "demand": "date", "netted": "date"}
"""`netted` is what setting returns against sales took out of `demand`: it moved stock too."""


def stock_position(
    keys: pd.DataFrame, tables: Frames, awaited: pd.DataFrame, settings: Settings
) -> dict[str, np.ndarray]:
    """The columns that say what each row has. With no count, it is taken to have nothing.

    Demand beyond the count is owed to customers, unless shortages are lost.
    """
    counts = tables["stock"].sort_values("date", ascending=False, kind="stable")
    count = locate(keys, counts, KEY)
    counted_on = pick(counts["date"], count, "NaT")
    counted = pick(counts["on_hand"], count)
    receipts, demand, netted = (
        _after(counted_on, tables[name], dated) for name, dated in _DATED_BY.items()
    )
    received = _moved(counted_on, keys, receipts)
    issued = _moved(counted_on, keys, demand) + _moved(counted_on, keys, netted)
    balance = exact(np.nan_to_num(counted) + received - issued)

    on_hand = np.maximum(balance, 0)
    backordered = pick(counts["backordered"], count, 0)
    if settings.purchasing.shortage == "backorder":
        backordered = exact(backordered + on_hand - balance)
    on_order = exact(total(awaited["awaited"], awaited["row"].to_numpy(), len(keys)))
    return {
        "counted_on": counted_on,
        "counted": counted,
        "balance": balance,
        "on_hand": on_hand,
        "backordered": backordered,
        "on_order": on_order,
        "position": exact(on_hand - backordered + on_order),
    }


def _after(counted_on: np.ndarray, moves: pd.DataFrame, dated: str) -> pd.DataFrame:
    """The few `moves` that are later than the oldest count, with their day as `date`."""
    days = moves[dated].to_numpy()
    oldest = np.fmin.reduce(counted_on, initial=np.datetime64("NaT", "s"))
    return moves[days > oldest].rename(columns={dated: "date"})


def _moved(counted_on: np.ndarray, keys: pd.DataFrame, moves: pd.DataFrame) -> np.ndarray:
    """The quantity that moved after the day of each row's count."""
    row = locate(moves, keys, KEY)
    is_later = days_after(moves["date"], pick(counted_on, row, "NaT")) > 0
    return total(moves["quantity"], np.where(is_later, row, ABSENT), len(keys))

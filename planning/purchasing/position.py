"""The stock position: the latest count moved forward, less backorders, plus open orders."""

import numpy as np
import pandas as pd

from planning.purchasing.rounding import exact
from planning.purchasing.rows import ABSENT, days_after, locate, pick, total
from planning.settings import Settings
from planning.tables.frames import Frames
from planning.tables.inputs import MAIN_LOCATION

KEY = ["item_id", "location_id"]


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
    received = _since(counted_on, keys, _located_receipts(keys, tables), "received_on")
    issued = sum(_since(counted_on, keys, tables[name], "date") for name in ("demand", "netted"))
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


def _since(counted_on: np.ndarray, keys: pd.DataFrame, moves: pd.DataFrame, on: str) -> np.ndarray:
    """The quantity that moved after the day of each row's count."""
    is_recent = moves[on] > pd.Series(counted_on).min()
    if not is_recent.any():
        return np.zeros(len(keys))
    moves = moves.loc[is_recent, [*KEY, on, "quantity"]]
    row = locate(moves, keys, KEY)
    is_later = days_after(moves[on], pick(counted_on, row, "NaT")) > 0
    return total(moves["quantity"], np.where(is_later, row, ABSENT), len(keys))


def _located_receipts(keys: pd.DataFrame, tables: Frames) -> pd.DataFrame:
    """Goods go where their order says; with no order, to the item's only or main location."""
    receipts, orders = tables["receipts"], tables["purchase_orders"]
    order = locate(receipts, orders, ["order_id", "item_id"])
    single = keys.drop_duplicates("item_id", keep=False)
    usual = pick(single["location_id"], locate(receipts, single, ["item_id"]), MAIN_LOCATION)
    location = np.where(order == ABSENT, usual, pick(orders["location_id"], order))
    return receipts.assign(location_id=pd.array(location, "str"))

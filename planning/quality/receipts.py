"""Cleaning rules for receipts: each is tied to the order line that it delivers."""

import numpy as np
import pandas as pd

from planning.kernels import kernel
from planning.quality.log import IssueLog
from planning.quality.orders import LINE, ORDER

NO_LINE = -1
_FILLED_FIRST = {"closed": 0, "open": 1, "draft": 2, "cancelled": 3}
_DUST = 1e-9


def clean_receipts(receipts: pd.DataFrame, orders: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """The receipts with the `line` of the clean `orders`, and its location if they name none.

    One that covers several lines is split among them. Goods that came on an unknown order came
    all the same, so such a receipt stays, with `NO_LINE`.
    """
    if receipts.empty:
        return receipts.assign(line=NO_LINE)
    ordered = orders.groupby(ORDER)["quantity"].agg(["size", "sum"])
    order = receipts[ORDER].join(ordered, on=ORDER)
    message = "There is no such order line, so it says nothing of lead times."
    log.warned("receipts", receipts, order["size"].isna(), "unknown_order", message)
    receipts = _without_double_bookings(receipts, order["sum"], log)

    lines = order["size"][receipts.index]
    receipts = receipts.assign(line=np.where(lines.isna(), NO_LINE, 0))
    if (lines > 1).any():
        shared = orders[orders.duplicated(ORDER, keep=False)]
        parts = [receipts[~(lines > 1)], _shared_out(receipts[lines > 1], shared)]
        receipts = pd.concat(parts).sort_index(kind="stable")
    receipts = receipts.reset_index(drop=True)
    sent_to = receipts[LINE].merge(orders[[*LINE, "location_id"]], how="left")["location_id"]
    return receipts.assign(location_id=receipts["location_id"].fillna(sent_to))


def _without_double_bookings(
    receipts: pd.DataFrame, ordered: pd.Series, log: IssueLog
) -> pd.DataFrame:
    """Two equal receipts are ordinary, unless the order was complete without the second."""
    is_copy = receipts.duplicated() & (receipts["quantity"] > 0)
    if not is_copy.any():
        return receipts
    order = [receipts[name] for name in ORDER]
    originals = receipts["quantity"].mask(is_copy, 0).groupby(order).transform("sum")
    earlier_copies = receipts["quantity"].where(is_copy, 0).groupby(order).cumsum()
    received = originals + earlier_copies - receipts["quantity"]
    message = "An exact copy counts once, as the order is complete without it."
    return log.set_aside(
        "receipts", receipts, is_copy & (received >= ordered - _DUST), "duplicate", message
    )


def _shared_out(receipts: pd.DataFrame, orders: pd.DataFrame) -> pd.DataFrame:
    """The receipts of orders with several lines of their item, with a row per line that they fill.

    Those that name their line go first, then the earliest.
    """
    orders = orders.assign(rank=orders["status"].map(_FILLED_FIRST))
    orders = orders.sort_values([*ORDER, "rank", "due_on", "line"])
    receipts = receipts.assign(is_vague=receipts["line_id"].isna())
    receipts = receipts.sort_values(["is_vague", "received_on"], kind="stable")
    both = pd.concat([orders, receipts], ignore_index=True)
    order = both.groupby(ORDER, sort=False).ngroup().to_numpy()
    names = np.column_stack([both[name].factorize()[0] for name in ("line_id", "location_id")])
    days = both["due_on"].fillna(both["ordered_on"]).fillna(both["received_on"])
    receipt, line, quantity = _fill_lines(
        len(orders),
        order,
        names,
        days.to_numpy().astype("datetime64[D]").astype(np.int64),
        both["received"].where(both["received"] > 0, both["quantity"]).to_numpy(float, copy=True),
    )
    parts = receipts.iloc[receipt].drop(columns="is_vague")
    return parts.assign(line=orders["line"].to_numpy()[line], quantity=quantity)


@kernel
def _fill_lines(
    lines: int, order: np.ndarray, names: np.ndarray, day: np.ndarray, quantity: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Share receipts among lines. Each array holds `lines` lines, by order, and then the receipts.

    A receipt goes to the lines with its line id and location (-1 is none), if there are any. A
    line that is due and lacks just its quantity takes it. Otherwise it fills them in turn, and the
    last takes what is over. Goods sent back come off the last line that has had any.
    Returns the receipt, the line and the quantity of each part.
    """
    room = quantity[:lines].copy()
    most = len(order) + (quantity < 0).sum()
    receipt, filled, size = np.empty(most, np.int64), np.empty(most, np.int64), np.empty(most)
    parts = 0
    for at in range(lines, len(order)):
        first = np.searchsorted(order[:lines], order[at])
        fits = np.arange(first, np.searchsorted(order[:lines], order[at], side="right"))
        for name in range(names.shape[1]):
            named = fits[names[fits, name] == names[at, name]]
            if names[at, name] >= 0 and len(named):
                fits = named
        left, waiting = quantity[at], fits[room[fits] > _DUST]
        if left <= 0:
            begun = fits[room[fits] < quantity[fits]]
            fits = begun[-1:] if len(begun) else fits[:1]
        elif len(waiting):
            is_due = day[waiting] <= max(day[waiting[0]], day[at])
            exact = waiting[is_due & (np.abs(room[waiting] - left) < _DUST)]
            fits = exact[:1] if len(exact) else waiting
        for line in fits:
            part = left if line == fits[-1] or left < room[line] + _DUST else max(room[line], 0.0)
            if part != 0 or left == 0:
                receipt[parts], filled[parts], size[parts] = at - lines, line, part
                parts, left, room[line] = parts + 1, left - part, room[line] - part
            if left == 0:
                break
    return receipt[:parts], filled[:parts], size[:parts]

"""Turn sales lines into stock demand: no cancellations, no special orders, returns netted."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from planning.kernels import kernel
from planning.quality.log import IssueLog, shown
from planning.quality.repeats import Repeat, tally_lines, without_repeats
from planning.quality.rows import run_starts
from planning.quality.signs import with_months_turned
from planning.tables.frames import Frames

RETURN_WINDOW_DAYS = 183
"""A return is not set against a sale older than this."""
NETTED_COLUMNS = ["item_id", "location_id", "date", "quantity"]
_NOT_STOCK_DEMAND = {"cancelled": "A cancelled line", "special": "A special order"}
_DUST = 1e-9


def clean_demand(
    lines: pd.DataFrame,
    log: IssueLog,
    repeats: Sequence[Repeat] = (),
    turned: Sequence[pd.Timestamp] = (),
) -> Frames:
    """The positive `demand` in the ordered `lines`, less the copies in the spans of `repeats`.

    Forecasts learn from that. With `netted`, which is what netting returns took out of it, it is
    what really moved the stock. `tally` counts the lines as they came, to find such spans by,
    and the months whose signs are to be `turned`.
    """
    unwanted = np.zeros(len(lines), bool)
    for status, what in _NOT_STOCK_DEMAND.items():
        picked = lines["status"] == status
        unwanted |= log.left_out("demand", lines, picked, status, f"{what} is no stock demand.")
    is_zero = (lines["quantity"] == 0) & ~unwanted
    unwanted |= log.left_out("demand", lines, is_zero, "zero", "Its quantity is zero.")
    lines = lines[~unwanted]
    mended = with_months_turned(without_repeats(lines, repeats, log), turned, log)
    demand, netted = _net_of_returns(mended, log)
    return {"demand": demand, "netted": netted, "tally": tally_lines(lines)}


def _net_of_returns(lines: pd.DataFrame, log: IssueLog) -> tuple[pd.DataFrame, pd.DataFrame]:
    quantity = lines["quantity"].to_numpy()
    returned = quantity < 0
    if not returned.any():
        return lines, lines.iloc[:0][NETTED_COLUMNS]

    left = _net_returns(
        np.cumsum(run_starts(lines, ["item_id", "location_id"])),
        lines["date"].to_numpy().astype("datetime64[D]").astype(np.int64),
        lines["customer_id"].factorize()[0],
        quantity.copy(),
    )
    reduced = ~returned & (left < quantity)
    remainder = shown(pd.Series(left, lines.index)[reduced].round(9))
    log.changed("demand", lines, reduced, "returned", "Returns leave " + remainder + " of it.")
    matched = left > quantity
    log.left_out(
        "demand", lines, returned & matched, "return", "It is set against an earlier sale."
    )
    log.left_out("demand", lines, returned & ~matched, "return", "It matches no earlier sale.")

    demand = np.maximum(left, 0)
    netted = lines[NETTED_COLUMNS].assign(quantity=quantity - demand)[returned | reduced]
    return lines.assign(quantity=demand)[demand > 0], netted


@kernel
def _net_returns(
    series: np.ndarray, day: np.ndarray, customer: np.ndarray, left: np.ndarray
) -> np.ndarray:
    """Take each return off earlier sales in `left`, which is ordered by series and day.

    It undoes the same customer's latest sale of just that quantity, if there is one, or such a
    sale where either names no customer (-1). Otherwise it comes off the same customer's sales,
    latest first. So a write-off with no customer cannot erase what customers bought.
    """
    for back in np.flatnonzero(left < 0):
        first = last = back
        oldest = day[back] - RETURN_WINDOW_DAYS
        while first > 0 and series[first - 1] == series[back] and day[first - 1] >= oldest:
            first -= 1
        while (
            last + 1 < len(day) and series[last + 1] == series[back] and day[last + 1] == day[back]
        ):
            last += 1
        for attempt in range(3):
            for sale in range(last, first - 1, -1):
                if left[back] == 0:
                    break
                same = customer[sale] == customer[back]
                unnamed = min(customer[sale], customer[back]) < 0
                exact = abs(left[sale] + left[back]) < _DUST
                if left[sale] > 0 and (same and exact, unnamed and exact, same)[attempt]:
                    rest = 0.0 if exact else left[sale] + left[back]
                    left[sale], left[back] = max(rest, 0.0), min(rest, 0.0)
    return left

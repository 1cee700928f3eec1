"""Which orders say how long a supplier takes, and what they say.

A lead time is measured as a delay against the quote, log((real + 7) / (quoted + 7)), so that a
supplier's quick and slow items teach each other. Three screens come first. Each judges a row by
its supplier's other orders, in which all the lines of one order have one voice.

1. An order placed ahead on purpose says only how late it came.
2. An offer whose orders all belie its quote, unlike the supplier's others, gets a quote of its own.
3. A delay far from the supplier's others says nothing, and nor does a line that nobody closed.
"""

from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from planning.purchasing.order_book import GRACE_DAYS, has_come
from planning.purchasing.rows import ABSENT, Ranked, days_after, greatest, locate, pick, total
from planning.quality.orders import LINE, ORDER
from planning.tables.frames import Frames

OFFSET_DAYS = 7.0
"""Keeps a day's delay on a next-day quote from counting as a doubling."""
TOLERANCE = 0.2
"""Delays this close are alike: 3 days on a quote of 7, and 15 on one of 60."""
FENCE = 3.0
"""A value is an outlier this many interquartile ranges beyond the quartile (Tukey, 1977)."""
PATTERN_ORDERS = 3
"""So many orders that are alike are a pattern, and no outliers."""
SHORT_SHARE = 0.2
"""Fewer promises under the quote than this share are rush orders, and no scatter."""
AHEAD_DAYS = 14
"""A promise within this of the quote is the supplier's answer, and not the buyer's choice."""
FAR_AHEAD = np.log(4)
"""Promises this far beyond a quote are the buyer's choice, however many there are."""
STALLED_ORDERS, STALLED_SHARE = 5, 0.5
"""A supplier has stalled when so many of its orders are overdue, and nothing later has come."""
UNKNOWN_REACH = np.log(2)
"""The delays that are believed of a supplier whose orders the pool has not seen."""


def delay_of(days: ArrayLike, quote: ArrayLike) -> np.ndarray:
    """The delay of a lead time of `days` against `quote`."""
    return np.log((np.asarray(days) + OFFSET_DAYS) / (np.asarray(quote) + OFFSET_DAYS))


def days_of(delay: np.ndarray, quote: np.ndarray) -> np.ndarray:
    """The inverse of `delay_of`."""
    return quote + (quote + OFFSET_DAYS) * np.expm1(delay)


def gather(tables: Frames, book: pd.DataFrame, suppliers: pd.Index, as_of: date) -> pd.DataFrame:
    """A row for each receipt and each open remainder, with its `share` of the order line.

    `line` is a place in the book, and `supplier` one in `suppliers`, or the place after the last.
    `days` is the time taken, or the time so far unless it `has_arrived`. An order that was entered
    on the day its goods came, against a quote of days, was typed in after the fact.
    """
    receipts = tables["receipts"]
    is_waiting = (book["awaited"] > 0) & (book["status"] == "open") & ~book["is_abandoned"]
    waiting = np.flatnonzero(is_waiting)
    line = np.append(locate(receipts, book, LINE), waiting)
    quantity = np.append(receipts["quantity"], book["awaited"].to_numpy()[waiting])
    ended = np.append(days_after(receipts["received_on"], as_of), [-GRACE_DAYS] * len(waiting))
    days = ended - pick(book["placed"], line)
    usable = (pick(book["offer"], line, ABSENT) != ABSENT) & (quantity > 0)
    usable &= (days > 0) | ((days == 0) & (pick(book["quote"], line) <= GRACE_DAYS))
    line, quantity = line[usable], quantity[usable]

    supplier = suppliers.get_indexer(tables["item_suppliers"]["supplier_id"]) % (len(suppliers) + 1)
    columns = {
        name: book[name].to_numpy()[line] for name in ("offer", "quote", "placed", "promised")
    }
    return pd.DataFrame(
        {
            **columns,
            "line": line,
            "supplier": supplier[columns["offer"]],
            "order": book["order_id"].factorize()[0][line],
            "days": days[usable],
            "has_arrived": np.flatnonzero(usable) < len(receipts),
            "share": quantity / total(quantity, line, len(book))[line],
            "is_call_off": _is_call_off(book)[line],
        }
    )


def _is_call_off(book: pd.DataFrame) -> np.ndarray:
    """The lines of a schedule that are due after its first."""
    if not book["line"].any():
        return np.zeros(len(book), bool)
    return (book["promised"] > book.groupby(ORDER)["promised"].transform("min")).to_numpy()


@dataclass(frozen=True)
class Promises:
    """Per supplier, the due dates that are its own doing.

    `scatter` is the standard deviation of its promises about its quotes, as delays. It is taken
    from the short side, which orders placed ahead do not reach. A promise beyond three of them is
    long. Long promises are the supplier's habit on orders placed after the day `habit_after`.
    """

    scatter: np.ndarray
    habit_after: np.ndarray

    @classmethod
    def of(cls, record: pd.DataFrame, suppliers: int) -> Self:
        rows = record[record["promised"].notna() & ~record["is_call_off"]]
        promise = delay_of(rows["promised"], rows["quote"])
        usual = pd.Series(promise, rows.index).groupby(rows["offer"]).transform("median")
        orders = (promise - usual.clip(upper=0)).groupby([rows["supplier"], rows["order"]]).mean()
        ranked = Ranked(orders, orders.index.get_level_values(0).to_numpy(int), suppliers)
        short = np.maximum(ranked.quantile(SHORT_SHARE), ranked.nth(PATTERN_ORDERS - 1))
        scatter = np.fmax(short / ndtri(SHORT_SHARE), 0)
        is_long = _is_long(rows, scatter)
        return cls(scatter, _habit_after(rows, is_long, "supplier", suppliers))

    def screen(self, record: pd.DataFrame, offers: int) -> pd.DataFrame:
        """The record with each order placed ahead taking its quote, plus what it was late."""
        quote, promise = record["quote"], delay_of(record["promised"], record["quote"])
        is_long = _is_long(record, self.scatter)
        if not (is_long.any() or record["is_call_off"].any()):
            return record
        own = record["promised"].notna() & ~record["is_call_off"]
        of_offer = _habit_after(record[own], is_long[own], "offer", offers)[record["offer"]]
        is_habit = record["placed"] > np.minimum(self.habit_after[record["supplier"]], of_offer)
        is_habit &= (promise < FAR_AHEAD) | (quote == 0)
        is_ahead = record["is_call_off"] | (is_long & ~is_habit)
        late = record["days"] - record["promised"]
        days = np.minimum(record["days"], quote + np.maximum(late, 0))
        record = record.assign(days=record["days"].mask(is_ahead, days))
        return record[~is_ahead | record["has_arrived"] | (late > 0)]


def _is_long(rows: pd.DataFrame, scatter: np.ndarray) -> np.ndarray:
    limit = TOLERANCE + FENCE * scatter[rows["supplier"]]
    is_far = (rows["promised"] > rows["quote"] + AHEAD_DAYS).to_numpy()
    return is_far & (delay_of(rows["promised"], rows["quote"]) > limit)


def _habit_after(rows: pd.DataFrame, is_long: np.ndarray, by: str, size: int) -> np.ndarray:
    """Per supplier or offer, the day after which its long promises are a habit; infinite if never.

    They always were if most orders have one. Otherwise they are if all the latest orders have.
    Orders that were placed on one day make no habit.
    """
    orders = rows[[by, "order", "placed"]].assign(is_long=is_long)
    orders = orders.sort_values("is_long", kind="stable").drop_duplicates([by, "order"])
    group, long = orders[by].to_numpy(), orders["is_long"].to_numpy()
    last_ordinary = np.fmax(greatest(orders["placed"][~long], group[~long], size), -np.inf)
    is_usual = total(long, group, size) > 2 * total(~long, group, size)
    after = np.where(is_usual, -np.inf, last_ordinary)
    days = orders[long & (orders["placed"] > after[group])].drop_duplicates([by, "placed"])
    count = np.bincount(days[by], minlength=size)
    return np.where(count >= PATTERN_ORDERS, after, np.inf)


@dataclass(frozen=True)
class Quotes:
    """Per supplier: the range of its offers' median delays, their middle, and its usual days."""

    low: np.ndarray
    high: np.ndarray
    middle: np.ndarray
    usual_days: np.ndarray

    @classmethod
    def of(cls, record: pd.DataFrame, suppliers: int) -> Self:
        come = record[record["has_arrived"]]
        offers = come.groupby("offer")[["supplier", "quote", "days"]].median()
        usual = Ranked(offers["days"], offers["supplier"].to_numpy(int), suppliers).quantile(0.5)
        offers = offers[offers["quote"] > 0]
        supplier = offers["supplier"].to_numpy(int)
        delay = delay_of(offers["days"], offers["quote"])
        low, high = -_ceiling(-delay, supplier, suppliers), _ceiling(delay, supplier, suppliers)
        is_alone = np.bincount(supplier, minlength=suppliers) == 1
        low[is_alone], high[is_alone] = -np.inf, np.inf
        is_usual = (delay >= low[supplier]) & (delay <= high[supplier])
        middle = Ranked(delay[is_usual], supplier[is_usual], suppliers).quantile(0.5)
        return cls(low, high, np.nan_to_num(middle), usual)

    def believed(self, record: pd.DataFrame, quote: np.ndarray, supplier: np.ndarray) -> np.ndarray:
        """Each offer's `quote`, or the one that would give it its `supplier`'s middle delay.

        A quote of 0 is no quote. With no receipts of its own it takes the supplier's usual days.
        """
        come = record[record["has_arrived"]].sort_values("share", ascending=False, kind="stable")
        come = come.drop_duplicates(["offer", "order"])
        taken = Ranked(come["days"], come["offer"].to_numpy(), len(quote))
        days = taken.quantile(0.5)
        delay = delay_of(days, quote)
        is_odd = (delay < self.low[supplier]) | (delay > self.high[supplier])
        days = np.where(np.isnan(days), self.usual_days[supplier], days)
        is_wrong = (is_odd & (taken.count >= PATTERN_ORDERS)) | ((quote == 0) & ~np.isnan(days))
        return np.where(is_wrong, np.maximum(days_of(-self.middle[supplier], days), 0), quote)


@dataclass(frozen=True)
class Delays:
    """Per supplier, the range of delays that are believed, and how long a stalled one has taken.

    An open line beyond `high` is forgotten, unless its supplier has a `stall`: it counts as that.
    """

    low: np.ndarray
    high: np.ndarray
    stall: np.ndarray

    @classmethod
    def of(cls, record: pd.DataFrame, last_filled: np.ndarray) -> Self:
        """`last_filled` is the day on which each supplier's latest delivered order was placed."""
        size, by_order = len(last_filled), ["supplier", "order"]
        come = record[record["has_arrived"]].groupby(by_order)["delay"].agg(["min", "max"])
        supplier = come.index.get_level_values("supplier").to_numpy(int)
        low = -_ceiling(-come["min"].to_numpy(), supplier, size)
        high = _ceiling(come["max"].to_numpy(), supplier, size)
        low[-1], high[-1] = -UNKNOWN_REACH, UNKNOWN_REACH

        is_stuck = ~record["has_arrived"] & (record["delay"] > high[record["supplier"]])
        is_stuck &= ~(record["placed"] <= last_filled[record["supplier"]])
        stuck = record[is_stuck].groupby(by_order, as_index=False)["delay"].min()
        waits = Ranked(stuck["delay"], stuck["supplier"].to_numpy(int), size)
        orders = waits.count + np.bincount(supplier, minlength=size)
        is_stalled = (waits.count >= STALLED_ORDERS) & (waits.count >= STALLED_SHARE * orders)
        return cls(low, high, np.where(is_stalled, waits.quantile(0.25), np.nan))

    def screen(self, record: pd.DataFrame) -> pd.DataFrame:
        """The record with `is_believed`, and no open line waiting longer than a stall."""
        delay, supplier, is_open = record["delay"], record["supplier"], ~record["has_arrived"]
        stall = np.where(is_open, self.stall[supplier], np.nan)
        is_believed = (delay <= self.high[supplier]) & (is_open | (delay >= self.low[supplier]))
        return record.assign(delay=np.fmin(delay, stall), is_believed=is_believed | (stall > 0))


def last_filled(book: pd.DataFrame, supplier_of_offer: np.ndarray, suppliers: int) -> np.ndarray:
    """Per supplier, the day on which its latest delivered order was placed; NaN if none was."""
    come = book[has_come(book)]
    supplier = pick(supplier_of_offer, come["offer"].to_numpy(), ABSENT)
    return greatest(come["placed"], supplier, suppliers)


def _ceiling(delays: np.ndarray, group: np.ndarray, size: int) -> np.ndarray:
    """Per group, the greatest delay that is no outlier. The quote counts as one more, of 0."""
    ranked = Ranked(np.append(delays, np.zeros(size)), np.append(group, np.arange(size)), size)
    lower, upper = ranked.quantile(0.25), ranked.quantile(0.75)
    fence = np.maximum(upper + FENCE * (upper - lower), 0)
    return np.fmax(fence, ranked.largest(PATTERN_ORDERS)) + TOLERANCE

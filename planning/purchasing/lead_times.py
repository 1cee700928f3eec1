"""Lead times, learned from receipts as a distribution.

The delays that `delivery_record` believes fall on a grid. Their distribution is the Kaplan–Meier
estimate with a prior that counts as `weight` more orders:

    hazard[j] = (arrived[j] + weight · prior[j]) / (waiting[j] + weight · prior[j:].sum())

A supplier's prior is "exactly as quoted", and an item's prior is its supplier's distribution.
An order that is still open says only that its lead time is longer than its age.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from scipy.special import ndtri

from planning.purchasing.delivery_record import (
    PATTERN_ORDERS,
    TOLERANCE,
    Delays,
    Promises,
    Quotes,
    days_of,
    delay_of,
    gather,
    last_filled,
)
from planning.purchasing.rows import greatest, locate, total
from planning.tables.frames import Frames

STEP, REACH = 0.04, 60
DELAYS = STEP * np.arange(-REACH, REACH + 1)
"""From an eleventh of the quote to eleven times it."""
AS_QUOTED = (DELAYS == 0).astype(float)
QUOTE_WEIGHT, SUPPLIER_WEIGHT = 1.0, 8.0
"""How many orders the quote is worth against a supplier's, and the supplier against an item's."""
HALF_LIFE_DAYS = 365.0
"""Suppliers change: an order of a year ago counts half."""
DRIFT, UNTESTED = 0.7, 2.0
"""How far any quote may move, and an untested one be off, in units of `Promises.scatter`."""
BYGONE_WEIGHT = 0.1
"""What is left of an order from before its supplier's lead times shifted."""
LONGEST_DAYS = 3 * 365.0
CHANCES = (np.arange(20) + 0.5) / 20
"""A distribution is handed on as this many equally likely lead times."""
_KERNEL = ndtri((np.arange(7) + 0.5) / 7)


@dataclass(frozen=True)
class SupplierDelays:
    """Each supplier's screens and its chance of each of `DELAYS`. A last row is for any other."""

    supplier_id: np.ndarray
    promises: Promises
    quotes: Quotes
    delays: Delays
    shifted_on: np.ndarray
    """The day of the first order since its lead times shifted; NaN if they have not."""
    chances: np.ndarray


@dataclass(frozen=True)
class LeadTimes:
    """For each offer: lead times at `CHANCES`, and the number of orders received on it."""

    days: np.ndarray
    orders_received: np.ndarray
    is_stalled: np.ndarray
    """Whether they rest on orders of which none has come."""
    outliers: pd.DataFrame
    """The receipts that were not believed: their `line` in the order book, and its `days`."""


def learn_supplier_delays(tables: Frames, book: pd.DataFrame, as_of: date) -> SupplierDelays:
    """What the orders in `book` say of each supplier. An order counts once, whatever its lines."""
    offers = tables["item_suppliers"]
    supplier, names = pd.factorize(offers["supplier_id"], sort=True)
    size = len(names) + 1
    record = gather(tables, book, names, as_of)
    promises = Promises.of(record, size)
    record = promises.screen(record, len(offers))
    quotes = Quotes.of(record, size)
    quote = quotes.believed(record, offers["lead_time_days"].to_numpy(), supplier)
    record = record.assign(delay=delay_of(record["days"], quote[record["offer"]]))
    delays = Delays.of(record, last_filled(book, supplier, size))
    record = delays.screen(record).query("is_believed")
    shifted_on = _shifts(record[record["has_arrived"]], size)
    record = _aged(record, shifted_on)
    chances = _update(
        np.tile(AS_QUOTED, (size, 1)), QUOTE_WEIGHT, record, record["supplier"].to_numpy()
    )
    return SupplierDelays(np.asarray(names, str), promises, quotes, delays, shifted_on, chances)


def learn_lead_times(
    tables: Frames, book: pd.DataFrame, suppliers: SupplierDelays, as_of: date
) -> LeadTimes:
    """Each offer's lead times in days, from its own orders in `book` and its supplier's delays."""
    offers, names = tables["item_suppliers"], pd.Index(suppliers.supplier_id)
    supplier = names.get_indexer(offers["supplier_id"])
    record = suppliers.promises.screen(gather(tables, book, names, as_of), len(offers))
    quote = suppliers.quotes.believed(record, offers["lead_time_days"].to_numpy(), supplier)
    record = record.assign(delay=delay_of(record["days"], quote[record["offer"]]))
    record = suppliers.delays.screen(record)
    outliers = record.loc[record["has_arrived"] & ~record["is_believed"], ["line", "days"]]
    record = _aged(record[record["is_believed"]], suppliers.shifted_on)

    offer = record["offer"].to_numpy()
    delays = _quantiles(suppliers.chances)[supplier]
    seen, group = np.unique(offer, return_inverse=True)
    priors = suppliers.chances[supplier[seen]]
    delays[seen] = _quantiles(_update(priors, SUPPLIER_WEIGHT, record, group))
    orders = total(_weights(record, group), offer, len(offers))
    delays = _smoothed(delays, orders, suppliers.promises.scatter[supplier])

    quoted = offers[["lead_time_days"]].to_numpy()
    days = quoted + np.rint(days_of(delays, quote[:, None]) - quoted)
    received = total(record["share"] * record["has_arrived"], offer, len(offers))
    twin = locate(offers, offers, ["item_id", "supplier_id", "lead_time_days"])  # Price breaks.
    days, is_stalled = np.clip(days, 0, LONGEST_DAYS), suppliers.delays.stall[supplier] > 0
    return LeadTimes(days[twin], np.rint(received)[twin], is_stalled, outliers)


def _shifts(come: pd.DataFrame, suppliers: int) -> np.ndarray:
    """Per supplier, the first day of a run of its latest orders that all differ from the rest.

    They lie beyond two standard deviations of the earlier ones. A run of quick orders must be
    twice as long, since of recent orders the quick ones come first.
    """
    days = come.groupby(["supplier", "placed"], as_index=False)["delay"].mean()
    days["square"] = days["delay"] ** 2
    by_supplier, backwards = days.groupby("supplier"), days[::-1].groupby("supplier")
    earlier, run = by_supplier.cumcount(), backwards.cumcount()[::-1] + 1
    sums = by_supplier[["delay", "square"]].cumsum() - days[["delay", "square"]]
    mean, square = (sums[name] / earlier.where(earlier >= PATTERN_ORDERS) for name in sums)
    reach = 2 * np.sqrt((square - mean**2).clip(lower=0)) + TOLERANCE
    is_slower = (backwards["delay"].cummin()[::-1] > mean + reach) & (run >= PATTERN_ORDERS)
    is_quicker = (backwards["delay"].cummax()[::-1] < mean - reach) & (run >= 2 * PATTERN_ORDERS)
    shifts = days[is_slower | is_quicker]
    return -greatest(-shifts["placed"], shifts["supplier"].to_numpy(int), suppliers)


def _aged(record: pd.DataFrame, shifted_on: np.ndarray) -> pd.DataFrame:
    """The record with what is `left` of each row's weight, for its age."""
    is_bygone = record["placed"] < shifted_on[record["supplier"]]
    left = 0.5 ** (-record["placed"] / HALF_LIFE_DAYS)
    return record.assign(left=left * np.where(is_bygone, BYGONE_WEIGHT, 1))


def _weights(record: pd.DataFrame, group: np.ndarray) -> np.ndarray:
    """Each row's weight in its group: its share of the order, less with age."""
    orders = record["order"].to_numpy()
    order, distinct = pd.factorize(group * (orders.max(initial=0) + 1) + orders)
    lines = np.maximum(total(record["share"], order, len(distinct))[order], 1)
    return (record["share"] / lines * record["left"]).to_numpy()


def _update(
    prior: np.ndarray, weight: float, record: pd.DataFrame, group: np.ndarray
) -> np.ndarray:
    """Each group's chances of `DELAYS`, from its row of `prior` and its part of the evidence.

    What outlasts all evidence is put at the age of the oldest open order.
    """
    step = np.clip(np.rint(record["delay"].to_numpy() / STEP), -REACH, REACH).astype(int)
    cell, weights = group * len(DELAYS) + step + REACH, _weights(record, group)
    arrived = total(weights * record["has_arrived"], cell, prior.size).reshape(prior.shape)
    arrived += weight * prior
    censored = total(weights * ~record["has_arrived"], cell, prior.size).reshape(prior.shape)
    waiting = (arrived + censored)[:, ::-1].cumsum(axis=1)[:, ::-1]
    is_last = np.column_stack([waiting[:, 1:] == 0, np.ones(len(prior), bool)])
    hazard = np.divide(arrived, waiting, out=np.ones_like(prior), where=~is_last)
    return -np.diff(np.cumprod(1 - hazard, axis=1), axis=1, prepend=1.0)


def _quantiles(chances: np.ndarray) -> np.ndarray:
    """Each row's delays at `CHANCES`: a delay appears once for each of them that it passes."""
    passed = np.floor(chances.cumsum(axis=1) * len(CHANCES) + 0.5).astype(int)
    times = np.diff(passed, axis=1, prepend=0)
    return DELAYS[np.nonzero(times)[1]].repeat(times[times > 0]).reshape(-1, len(CHANCES))


def _smoothed(delays: np.ndarray, orders: np.ndarray, scatter: np.ndarray) -> np.ndarray:
    """Blur quantiles with a normal kernel, as the next order may outdo all that were seen.

    The width is the usual rule of thumb, 0.9 × interquartile range / 1.34 × orders^−0.2, so a
    supplier that is nearly always on time keeps its sharp distribution. It is capped, as the rule
    overshoots where orders are either on time or very late. Where due dates `scatter` about the
    quotes, a quote is only a guide, least of all after few orders of its own. That adds a variance
    of scatter² × (DRIFT² + UNTESTED² / (1 + orders)).
    """
    quarter = len(CHANCES) // 4
    width = 0.9 * (delays[:, -quarter - 1] - delays[:, quarter]) / 1.34
    width = np.minimum(width * (SUPPLIER_WEIGHT + orders) ** -0.2, TOLERANCE / 2)
    width = np.hypot(width, scatter * np.sqrt(DRIFT**2 + UNTESTED**2 / (1 + orders)))
    wide, smooth = width > 0, delays.copy()
    blurred = delays[wide, :, None] + width[wide, None, None] * _KERNEL
    pooled = np.sort(blurred.reshape(-1, len(CHANCES) * len(_KERNEL)), axis=1)
    smooth[wide] = pooled[:, len(_KERNEL) // 2 :: len(_KERNEL)]
    return smooth

"""Lead times, learned from receipts as a distribution.

A lead time is measured as a delay against the quote, log((real + 7) / (quoted + 7)), so that a
supplier's quick and slow items teach each other. Delays fall on a grid. Their distribution is the
Kaplan–Meier estimate with a prior that counts as `weight` more orders:

    hazard[j] = (arrived[j] + weight · prior[j]) / (waiting[j] + weight · prior[j:].sum())

A supplier's prior is "exactly as quoted", and an item's prior is its supplier's distribution.
An order that is still open says only that its lead time is longer than its age.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from scipy.special import ndtri

from planning.purchasing.order_book import GRACE_DAYS
from planning.purchasing.rows import ABSENT, days_after, locate, pick, total
from planning.quality.orders import LINE
from planning.tables.frames import Frames

OFFSET_DAYS = 7.0
"""Keeps a day's delay on a next-day quote from counting as a doubling."""
STEP, REACH = 0.04, 60
DELAYS = STEP * np.arange(-REACH, REACH + 1)
"""From an eleventh of the quote to eleven times it."""
AS_QUOTED = (DELAYS == 0).astype(float)
QUOTE_WEIGHT, SUPPLIER_WEIGHT = 1.0, 8.0
"""How many orders the quote is worth against a supplier's, and the supplier against an item's."""
HALF_LIFE_DAYS = 365.0
"""Suppliers change: an order of a year ago counts half."""
LONGEST_DAYS = 3 * 365.0
CHANCES = (np.arange(20) + 0.5) / 20
"""A distribution is handed on as this many equally likely lead times."""
_KERNEL = ndtri((np.arange(7) + 0.5) / 7)


@dataclass(frozen=True)
class SupplierDelays:
    """For each supplier with any orders, the chance of each of `DELAYS`."""

    supplier_id: np.ndarray
    chances: np.ndarray


@dataclass(frozen=True)
class LeadTimes:
    """For each offer: lead times at `CHANCES`, and the number of orders received on it."""

    days: np.ndarray
    orders_received: np.ndarray


@dataclass(frozen=True)
class _Evidence:
    """Parts of orders: the offer, the place in `DELAYS`, and whether it has arrived."""

    offer: np.ndarray
    delay: np.ndarray
    has_arrived: np.ndarray
    share: np.ndarray
    weight: np.ndarray


def learn_supplier_delays(tables: Frames, book: pd.DataFrame, as_of: date) -> SupplierDelays:
    evidence = _gather(tables, book, as_of)
    supplier_of, suppliers = pd.factorize(tables["item_suppliers"]["supplier_id"], sort=True)
    seen, group = np.unique(supplier_of[evidence.offer], return_inverse=True)
    chances = _update(np.tile(AS_QUOTED, (len(seen), 1)), QUOTE_WEIGHT, evidence, group)
    return SupplierDelays(np.asarray(suppliers[seen], str), chances)


def learn_lead_times(
    tables: Frames, book: pd.DataFrame, suppliers: SupplierDelays, as_of: date
) -> LeadTimes:
    offers, evidence = tables["item_suppliers"], _gather(tables, book, as_of)
    priors = np.vstack([suppliers.chances, AS_QUOTED])
    prior_of = pd.Index(suppliers.supplier_id).get_indexer(offers["supplier_id"])
    delays = _quantiles(priors)[prior_of]
    seen, group = np.unique(evidence.offer, return_inverse=True)
    delays[seen] = _quantiles(_update(priors[prior_of[seen]], SUPPLIER_WEIGHT, evidence, group))
    orders = SUPPLIER_WEIGHT + total(evidence.weight, evidence.offer, len(offers))

    quote = offers["lead_time_days"].to_numpy()[:, None]
    days = quote + np.rint((quote + OFFSET_DAYS) * np.expm1(_smoothed(delays, orders)))
    received = total(evidence.share * evidence.has_arrived, evidence.offer, len(offers))
    twin = locate(offers, offers, ["item_id", "supplier_id", "lead_time_days"])  # Price breaks.
    return LeadTimes(np.clip(days, 0, LONGEST_DAYS)[twin], np.rint(received)[twin])


def _gather(tables: Frames, book: pd.DataFrame, as_of: date) -> _Evidence:
    """Each receipt and each open remainder, weighing its share of the order."""
    receipts = tables["receipts"]
    awaited = np.flatnonzero((book["awaited"] > 0) & (book["status"] == "open"))
    awaited = awaited[~book["is_abandoned"].to_numpy()[awaited]]
    order = np.append(locate(receipts, book, LINE), awaited)
    quantity = np.append(receipts["quantity"], book["awaited"].to_numpy()[awaited])
    ended = np.append(days_after(receipts["received_on"], as_of), [-GRACE_DAYS] * len(awaited))
    has_arrived = np.arange(len(order)) < len(receipts)

    offer = pick(book["offer"], order, ABSENT)
    elapsed = ended - pick(days_after(book["ordered_on"], as_of), order)
    usable = (offer != ABSENT) & (elapsed >= 0) & (quantity > 0)
    order, offer, quantity = order[usable], offer[usable], quantity[usable]
    quote = tables["item_suppliers"]["lead_time_days"].to_numpy()[offer]
    delay = np.log((elapsed[usable] + OFFSET_DAYS) / (quote + OFFSET_DAYS))
    share = quantity / total(quantity, order, len(book))[order]
    age = (elapsed - ended)[usable]
    return _Evidence(
        offer=offer,
        delay=np.clip(np.rint(delay / STEP), -REACH, REACH).astype(int) + REACH,
        has_arrived=has_arrived[usable],
        share=share,
        weight=share * 0.5 ** (age / HALF_LIFE_DAYS),
    )


def _update(prior: np.ndarray, weight: float, seen: _Evidence, group: np.ndarray) -> np.ndarray:
    """Each group's chances of `DELAYS`, from its row of `prior` and its part of the evidence.

    What outlasts all evidence is put at the age of the oldest open order.
    """
    cell = group * len(DELAYS) + seen.delay
    arrived = total(seen.weight * seen.has_arrived, cell, prior.size).reshape(prior.shape)
    arrived += weight * prior
    censored = total(seen.weight * ~seen.has_arrived, cell, prior.size).reshape(prior.shape)
    waiting = (arrived + censored)[:, ::-1].cumsum(axis=1)[:, ::-1]
    is_last = np.column_stack([waiting[:, 1:] == 0, np.ones(len(prior), bool)])
    hazard = np.divide(arrived, waiting, out=np.ones_like(prior), where=~is_last)
    return -np.diff(np.cumprod(1 - hazard, axis=1), axis=1, prepend=1.0)


def _quantiles(chances: np.ndarray) -> np.ndarray:
    """Each row's delays at `CHANCES`: a delay appears once for each of them that it passes."""
    passed = np.floor(chances.cumsum(axis=1) * len(CHANCES) + 0.5).astype(int)
    times = np.diff(passed, axis=1, prepend=0)
    return DELAYS[np.nonzero(times)[1]].repeat(times[times > 0]).reshape(-1, len(CHANCES))


def _smoothed(delays: np.ndarray, orders: np.ndarray) -> np.ndarray:
    """Blur quantiles with a normal kernel, as the next order may outdo all that were seen.

    The width is the usual rule of thumb, 0.9 × interquartile range / 1.34 × orders^−0.2, so a
    supplier that is nearly always on time keeps its sharp distribution.
    """
    quarter = len(CHANCES) // 4
    width = 0.9 * (delays[:, -quarter - 1] - delays[:, quarter]) / 1.34 * orders**-0.2
    wide, smooth = width > 0, delays.copy()
    blurred = delays[wide, :, None] + width[wide, None, None] * _KERNEL
    pooled = np.sort(blurred.reshape(-1, len(CHANCES) * len(_KERNEL)), axis=1)
    smooth[wide] = pooled[:, len(_KERNEL) // 2 :: len(_KERNEL)]
    return smooth

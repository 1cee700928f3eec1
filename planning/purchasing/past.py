"""What each item has itself sold and been bought in: plain figures that no model has touched."""

from datetime import date

import numpy as np
import pandas as pd

from planning.distributions.cover import running_total
from planning.purchasing.position import KEY
from planning.purchasing.rows import ABSENT, Ranked, days_after, greatest, locate, total
from planning.purchasing.supply import Supply
from planning.series.panel import Panel
from planning.series.periods import DAYS_PER_YEAR, PERIOD_DAYS, periods_per_year
from planning.series.promotions import is_promoted, spans_of
from planning.tables.frames import Frames

PURCHASE_YEARS = 3
"""Older purchases say nothing of today's."""
RECENT_DAYS = 91
"""A sale this recent can move a forecast by itself."""


def own_past(
    panel: Panel, supply: Supply, tables: Frames, book: pd.DataFrame
) -> dict[str, np.ndarray]:
    """The columns with which the last look compares each row."""
    items = supply.items
    return {
        **_demand(panel, items["cover_days"].to_numpy()),
        **_sales(items, tables["demand"], tables["promotions"], panel.as_of),
        **_purchases(items, book),
        **_uncounted(items, supply.orders),
    }


def _demand(panel: Panel, cover_days: np.ndarray) -> dict[str, np.ndarray]:
    """`pace` is the demand a day over the last year's observed periods; NaN if there are none.

    `busiest_cover` is the most that was sold in any span as long as the cover, and
    `busiest_quarter` and `busiest_half_year` in such spans of the last year.
    """
    length = PERIOD_DAYS[panel.period]
    year = np.ma.masked_invalid(panel.values[:, -round(periods_per_year(panel.period)) :])
    pace = year.mean(axis=1).filled(np.nan) / length
    sold = running_total(np.nan_to_num(panel.values))
    periods = np.clip(np.ceil(cover_days / length).astype(int), 1, sold.shape[1] - 1)
    busiest = np.zeros(len(panel))
    for span in np.unique(periods):
        busiest[periods == span] = _busiest(sold[periods == span], span)
    lately = sold[:, -year.shape[1] - 1 :]
    return {
        "pace": pace,
        "busiest_cover": np.fmax(busiest, pace * cover_days),
        "busiest_quarter": _busiest(lately, round(DAYS_PER_YEAR / 4 / length)),
        "busiest_half_year": _busiest(lately, round(DAYS_PER_YEAR / 2 / length)),
    }


def _busiest(sold: np.ndarray, span: int) -> np.ndarray:
    """`[row]` the most that the running totals `sold[row, period]` rise in `span` periods."""
    span = min(span, sold.shape[1] - 1)
    return (sold[:, span:] - sold[:, :-span]).max(axis=1)


def _sales(
    items: pd.DataFrame, demand: pd.DataFrame, promotions: pd.DataFrame, as_of: date
) -> dict[str, np.ndarray]:
    """The `largest_sale` of late, and the number and the largest of the last year's others.

    A sale on promotion is no surprise, and is not the largest. `yearly_sales` counts them all.
    """
    age = -days_after(demand["date"], as_of)
    lines, age = demand[[*KEY, "quantity"]][age <= DAYS_PER_YEAR], age[age <= DAYS_PER_YEAR]
    row, quantity = locate(lines, items, KEY), lines["quantity"].to_numpy()
    is_recent = age <= RECENT_DAYS
    if len(promotions):
        spans = spans_of(
            promotions, items["item_id"].to_numpy(), items["location_id"].to_numpy(), as_of
        )
        promoted = is_promoted(spans, len(items) + 1, np.arange(-RECENT_DAYS, 2))
        is_recent[is_recent] = ~promoted[row[is_recent], RECENT_DAYS - age[is_recent].astype(int)]
    largest = greatest(quantity * is_recent, row, len(items))
    is_it = quantity == np.append(largest, np.nan)[row]
    repeated = total(is_it, row, len(items)) > 1
    return {
        "largest_sale": largest,
        "next_sale": np.where(repeated, largest, greatest(quantity * ~is_it, row, len(items))),
        "other_sales": total(~is_it, row, len(items)),
        "yearly_sales": total(quantity > 0, row, len(items)),
    }


def _purchases(items: pd.DataFrame, book: pd.DataFrame) -> dict[str, np.ndarray]:
    """The order lines that were really placed for stock: how many, how large and how far ahead."""
    is_real = book["status"].isin(["open", "closed"]) & ~book["special"]
    lines = book[is_real & (-book["placed"] <= PURCHASE_YEARS * DAYS_PER_YEAR)]
    row = locate(lines, items, KEY)
    lines, row = lines[row != ABSENT], row[row != ABSENT]
    sizes = Ranked(lines["quantity"], row, len(items))
    is_dated = (lines["promised"].notna() & (lines["line"] == 0)).to_numpy()
    return {
        "purchases": sizes.count,
        "largest_purchase": sizes.largest(1),
        "next_purchase": sizes.largest(2),
        "last_bought_in": greatest(lines["placed"], row, len(items)),
        "shortest_promise": -greatest(-lines["promised"][is_dated], row[is_dated], len(items)),
    }


def _uncounted(items: pd.DataFrame, orders: pd.DataFrame) -> dict[str, np.ndarray]:
    """What might be bought twice: `special` lines, and the last year's largest abandoned one."""
    is_special = orders["special"] & ~orders["is_supply"] & ~orders["is_abandoned"]
    special = total(orders["awaited"] * is_special, orders["row"].to_numpy(), len(items))
    lines = orders[
        orders["is_abandoned"] & ~orders["special"] & (-orders["due_in"] < DAYS_PER_YEAR)
    ]
    largest = lines.sort_values("awaited", kind="stable").drop_duplicates("row", keep="last")
    found = largest.set_index("row").reindex(range(len(items)))
    names = {"order_id": "uncounted_order", "awaited": "uncounted", "status": "uncounted_status"}
    return {"special": special} | {new: found[old].to_numpy() for old, new in names.items()}

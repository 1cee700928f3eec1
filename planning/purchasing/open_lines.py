"""The open order lines of each item and location, and the day on which each should come."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.order_book import GRACE_DAYS
from planning.purchasing.position import KEY
from planning.purchasing.rows import ABSENT, dates_after, days_after, locate, pick
from planning.series.calendar import next_working_day

WORKING_DAYS = "Mon-Fri"


def open_lines(
    book: pd.DataFrame,
    items: pd.DataFrame,
    usual_days: np.ndarray,
    suppliers: pd.DataFrame,
    as_of: date,
) -> pd.DataFrame:
    """The lines of the `book` that are still awaited, soonest first, with these columns added.

    `row`: the place in `items`. `is_supply`: it counts in the position.
    `arrives_in`: the due day, or later if its offer's `usual_days` outlast both quote and promise.
    A draft has its whole lead time before it.
    `expected_in`: the first working day from then on; NaN for a line that is overdue even so.
    """
    lines = book[book["awaited"] > 0]
    lines = lines.assign(row=locate(lines, items, KEY))
    lines = lines[lines["row"] != ABSENT]
    is_free = ~lines["special"].to_numpy(bool) | ~items["is_stocked"].to_numpy()[lines["row"]]
    is_supply = is_free & ~lines["is_abandoned"]

    usual = np.floor(pick(usual_days, lines["offer"].to_numpy()))
    slip = np.fmax(usual - np.fmax(lines["promised"], np.ceil(lines["quote"])), 0)
    if_sent = np.where(np.isnan(usual), np.ceil(lines["quote"]), usual)
    is_draft = lines["status"] == "draft"
    arrives_in = np.where(is_draft, np.fmax(lines["due_in"], if_sent), lines["due_in"] + slip)
    country = pick(suppliers["country"], locate(lines, suppliers, ["supplier_id"]), None)
    expected_on = working_day(dates_after(as_of, np.maximum(arrives_in, 0)), country)
    is_expected = is_supply & (arrives_in >= -GRACE_DAYS)
    return lines.assign(
        is_supply=is_supply,
        arrives_in=arrives_in,
        expected_in=np.where(is_expected, days_after(expected_on, as_of), np.nan),
        country=country,
    ).sort_values(["row", "arrives_in", "order_id", "line"], ignore_index=True)


def working_day(days: np.ndarray | pd.Series, country: np.ndarray | pd.Series) -> np.ndarray:
    """Each day, or the next that is a weekday and no public holiday in the supplier's country."""
    return next_working_day(days, WORKING_DAYS, country).astype("datetime64[s]")


def open_order_rows(lines: pd.DataFrame, needed_in: pd.Series, as_of: date) -> pd.DataFrame:
    """The `open_orders` table. `needed_in` holds the day for each of the lines that are chased."""
    kept = ["order_id", "line_id", "item_id", "location_id", "supplier_id", "ordered_on", "special"]
    return lines[kept].assign(
        due_on=dates_after(as_of, lines["due_in"]),
        expected_on=dates_after(as_of, lines["expected_in"]),
        needed_on=dates_after(as_of, needed_in.reindex(lines.index)),
        quantity=lines["awaited"],
        status=lines["status"].mask(lines["is_abandoned"], "abandoned"),
    )

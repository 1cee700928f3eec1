"""Demand lines that are each the total of a calendar month, as some systems export history."""

import numpy as np
import pandas as pd

from planning.series.periods import PERIOD_DAYS
from planning.settings.purchasing import Period

FEWEST_MONTHS = 3
"""So many months in a row must have all their lines on the same day of the month, or its last."""


def find_monthly_totals(demand: pd.DataFrame) -> np.ndarray:
    """The dates whose lines are totals. Lines that name their order are real ones."""
    dates = np.sort(pd.unique(demand["date"].to_numpy())).astype("datetime64[D]")
    _, first, counts = np.unique(
        dates.astype("datetime64[M]"), return_index=True, return_counts=True
    )
    if len(first) < FEWEST_MONTHS or not (counts == 1).any():
        return dates[:0]
    dates = dates[first]
    start, end = month_bounds(dates)
    alike = (np.diff(dates - start) == 0) | ((dates + 1 == end)[1:] & (dates + 1 == end)[:-1])
    run = np.cumsum(np.r_[True, ~(alike & (counts[1:] == 1) & (counts[:-1] == 1))])
    found = dates[np.bincount(run)[run] >= FEWEST_MONTHS]
    has_orders = len(found) and demand["order_id"][demand["date"].isin(found)].notna().any()
    return dates[:0] if has_orders else found


def month_bounds(dates: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first day of each date's month, and that of the next."""
    months = dates.astype("datetime64[M]")
    return months.astype("datetime64[D]"), (months + 1).astype("datetime64[D]")


def monthly_dispersion(values: np.ndarray, period: Period) -> np.ndarray:
    """`[row]` the variance of a month's demand over its mean, from totals spread over periods.

    The variance is half the mean square of the change from one month to the next.
    """
    month = round(PERIOD_DAYS["month"] / PERIOD_DAYS[period])
    changes = values[:, month:] - values[:, :-month]
    total = np.nansum(np.where(np.isnan(changes), np.nan, values[:, month:]), axis=1)
    return month * np.nansum(changes**2, axis=1) / 2 / np.maximum(total, 1e-9)

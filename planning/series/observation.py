"""On which days an item's demand could be seen, and what that makes of each period.

Days count from the first day of the panel's first period.
"""

import numpy as np
from numba import njit

from planning.series.rows import Events

LAUNCH_DOUBT = 0.01
"""An item is new when its own pace gives a first wait as long as it had less than this chance."""

NEARBY_DEMANDS = 4
"""The unseen part of a period is filled at the rate of this many periods of demand around it."""

NO_STOCK = 1e-6
"""Less than this is rounding, not stock."""


@njit(cache=True)
def observed_demand(
    sales: Events,
    counts: Events,
    receipts: Events,
    netted: Events,
    exclusions: Events,
    stocked_on: np.ndarray,
    edges: np.ndarray,
    data_start: int,
    dated_daily: bool,
) -> np.ndarray:
    """Demand per row and period, NaN where it was not observed.

    `counts` are empty unless sales are lost while out of stock. `netted` is what left the shelf
    besides `sales`. An exclusion's amount is its length in days. `stocked_on` is the first day
    on which each row is known to have had stock.
    Unless `dated_daily`, a line is the total of a week or month, so no period is split.
    """
    days = edges[-1]
    values = np.empty((len(stocked_on), len(edges) - 1))
    for row in range(len(values)):
        demanded = _by_day(sales, row, days)
        seen = np.ones(days, np.bool_)
        for at in range(exclusions.offsets[row], exclusions.offsets[row + 1]):
            first = exclusions.day[at]
            seen[max(first, 0) : max(first + int(exclusions.amount[at]), 0)] = False
        if counts.offsets[row] < counts.offsets[row + 1]:
            received = _by_day(receipts, row, days) - _by_day(netted, row, days)
            empty = _out_of_stock(counts, row, demanded, received)
            _hide(seen, empty, demanded, edges, dated_daily)
        launch = _launch(demanded, seen, edges, data_start, stocked_on[row])
        for day in range(launch):
            seen[day] = False
        _sum_periods(demanded, seen, edges, dated_daily, values[row])
    return values


@njit(cache=True)
def _by_day(events: Events, row: int, days: int) -> np.ndarray:
    amounts = np.zeros(days)
    for at in range(events.offsets[row], events.offsets[row + 1]):
        if 0 <= events.day[at] < days:
            amounts[events.day[at]] += events.amount[at]
    return amounts


@njit(cache=True)
def _out_of_stock(
    counts: Events, row: int, demanded: np.ndarray, received: np.ndarray
) -> np.ndarray:
    """The days that ended with no stock and saw no sale.

    Each count is rolled forward with demand and receipts, and back where that says nothing. A
    roll that goes below zero has missed a movement, and is not believed until the next count.
    """
    days = len(demanded)
    counted, level = np.full(days, np.nan), np.nan
    for at in range(counts.offsets[row], counts.offsets[row + 1]):
        if counts.day[at] < 0:
            level = max(counts.amount[at], 0.0)
        elif counts.day[at] < days:
            counted[counts.day[at]] = max(counts.amount[at], 0.0)
    forward = np.empty(days)
    for day in range(days):
        level = level + received[day] - demanded[day] if np.isnan(counted[day]) else counted[day]
        level = forward[day] = np.nan if level < -NO_STOCK else level
    empty, level = np.empty(days, np.bool_), np.nan
    for day in range(days - 1, -1, -1):
        level = level if np.isnan(counted[day]) else counted[day]
        closing = level if np.isnan(forward[day]) else forward[day]
        empty[day] = closing < NO_STOCK and demanded[day] == 0
        level += demanded[day] - received[day]
        level = np.nan if level < -NO_STOCK else level
    return empty


@njit(cache=True)
def _hide(
    seen: np.ndarray, empty: np.ndarray, demanded: np.ndarray, edges: np.ndarray, dated_daily: bool
) -> None:
    """Mark the `empty` days unseen, except in a period whose sales have no day of their own."""
    for t in range(len(edges) - 1):
        if dated_daily or demanded[edges[t] : edges[t + 1]].sum() == 0:
            for day in range(edges[t], edges[t + 1]):
                seen[day] &= not empty[day]


@njit(cache=True)
def _launch(
    demanded: np.ndarray, seen: np.ndarray, edges: np.ndarray, data_start: int, stocked_on: int
) -> int:
    """The first day that counts as part of the item's life.

    With k days of demand in the n days since the first, a Poisson process of unknown rate waits
    g days or more with chance (n / (n + g))^(k − ½). If the wait from the start of the data is
    not that unlikely, the item was there all along and its leading zeros are real. Otherwise
    it starts one usual gap before its first demand, or when first stocked if that is earlier.
    """
    first, last, demands, before, since = 0, 0, 0, 0, 0
    for day in range(len(demanded)):
        if demanded[day] > 0:
            first, last, demands = first if demands else day, day, demands + 1
        since += seen[day] and demands > 0
        before += seen[day] and demands == 0 and day >= data_start
    if demands < 2:
        return 0
    lead_in = round((last - first) / (demands - 1)) - 1
    start, t = first - lead_in, 0
    while edges[t + 1] <= first:
        t += 1
    if lead_in < 1.5 * (edges[t + 1] - edges[t]):  # It sells in every period.
        start = max(start, edges[t])
    if ((since + 1) / (since + 1 + before)) ** (demands - 0.5) >= LAUNCH_DOUBT:
        return min(start, data_start)
    return min(start, max(stocked_on, data_start))


@njit(cache=True)
def _sum_periods(
    demanded: np.ndarray, seen: np.ndarray, edges: np.ndarray, dated_daily: bool, out: np.ndarray
) -> None:
    """Sum the seen days. A period with demand is made up to its length at the nearby rate.

    Scaling it by its own rate would inflate a slow item, whose one sale emptied the shelf.
    """
    periods = len(out)
    sold, watched, hidden = np.zeros(periods), np.zeros(periods), np.zeros(periods)
    for t in range(periods):
        for day in range(edges[t], edges[t + 1]):
            sold[t] += demanded[day] * seen[day]
            hidden[t] += demanded[day] * (not seen[day])
            watched[t] += seen[day]
    for t in range(periods):
        unseen = edges[t + 1] - edges[t] - watched[t]
        if unseen > 0 and sold[t] > 0 and dated_daily:
            out[t] = sold[t] + unseen * _nearby_rate(sold, watched, t)
        elif sold[t] == 0 and (unseen > watched[t] or (hidden[t] > 0 and not dated_daily)):
            out[t] = np.nan
        else:
            out[t] = sold[t]


@njit(cache=True)
def _nearby_rate(sold: np.ndarray, watched: np.ndarray, t: int) -> float:
    total, days, demands = sold[t], watched[t], 1
    for reach in range(1, len(sold)):
        if demands >= NEARBY_DEMANDS:
            break
        for other in (t - reach, t + reach):
            if 0 <= other < len(sold):
                total, days = total + sold[other], days + watched[other]
                demands += sold[other] > 0
    return total / days

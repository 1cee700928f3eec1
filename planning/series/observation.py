"""On which days an item's demand could be seen, and what that makes of each period.

Days count from the first day of the panel's first period.
"""

from typing import NamedTuple, TypeVar

import numpy as np
from numba.extending import register_jitable

from planning.kernels import kernel
from planning.series.rows import Events

Count = TypeVar("Count", float, np.ndarray)

SIGNIFICANCE = 0.01
"""A wait with no demand needs a cause when the item's own pace gives it less than this chance."""

SOLD_OUT_DAYS = 7, 210
"""With backorders, the shortest and the longest silence that an empty shelf explains."""

NEARBY_DEMANDS = 4
"""The unseen part of a period is filled at the rate of this many periods of demand around it."""

NO_STOCK = 1e-6
"""Less than this is rounding, not stock."""


class Calendar(NamedTuple):
    """What holds for all rows alike."""

    edges: np.ndarray
    """The days that bound the periods."""
    visible: np.ndarray
    """`[day]` false in a closure, and in a month whose total is not known."""
    totals: np.ndarray
    """`[month, 3]` the day on which its total is dated, its first day and the next month's."""
    data_start: int
    dated_daily: bool
    """If not, a line is the total of a whole period, so no period is split."""


@register_jitable
def chance_of_wait(demands: Count, active: Count, wait: Count) -> Count:
    """The chance of no demand for g steps or more, after k demands in n: (n / (n + g))^(k − ½).

    This is a Poisson process whose unknown rate has Jeffreys's prior.
    """
    return (active / (active + wait)) ** (demands - 0.5)


@kernel
def observed_demand(
    sales: Events,
    counts: Events,
    receipts: Events,
    netted: Events,
    exclusions: Events,
    stocked_on: np.ndarray,
    calendar: Calendar,
    lost: bool,
    closed: np.ndarray,
    location: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Demand per row and period, NaN where it was not observed, and each row's days sold out.

    `netted` is what left the shelf besides `sales`. An exclusion's amount is its length in days.
    `stocked_on` is the first day on which each row is known to have had stock. Unless sales are
    `lost`, an empty shelf hides only a silence that nothing else explains; the days sold out are
    those of such a silence that still lasts. Nothing is seen where `closed[location[row], day]`.
    """
    edges, dated_daily, days = calendar.edges, calendar.dated_daily, calendar.edges[-1]
    values, sold_out = np.empty((len(stocked_on), len(edges) - 1)), np.zeros(len(stocked_on))
    for row in range(len(values)):
        demanded, seen = _by_day(sales, row, days), calendar.visible & ~closed[location[row]]
        for dated, first, end in calendar.totals:
            total, demanded[dated] = demanded[dated], 0.0
            month = demanded[first:end]
            month += total / (end - first)
        for at in range(exclusions.offsets[row], exclusions.offsets[row + 1]):
            first = exclusions.day[at]
            seen[max(first, 0) : max(first + int(exclusions.amount[at]), 0)] = False
        own = slice(counts.offsets[row], counts.offsets[row + 1])
        at_zero = counts.day[own][counts.amount[own] < NO_STOCK]
        at_zero = at_zero[at_zero < days - SOLD_OUT_DAYS[0]]
        if len(at_zero) or (lost and len(counts.day[own])):
            received = _by_day(receipts, row, days) - _by_day(netted, row, days)
            empty = _out_of_stock(counts, row, demanded, received)
            if not lost:
                sold_out[row] = _keep_silences(empty, demanded, at_zero)
            _hide(seen, empty, demanded, edges, dated_daily)
        launch = _launch(demanded, seen, edges, calendar.data_start, stocked_on[row])
        for day in range(launch):
            seen[day] = False
        _sum_periods(demanded, seen, edges, dated_daily, values[row])
    return values, sold_out


@kernel
def _keep_silences(empty: np.ndarray, demanded: np.ndarray, at_zero: np.ndarray) -> int:
    """Leave in `empty` the spells that a count `at_zero` confirms, and in which the item's pace
    makes no demand unlikely. Returns the length of the one that still lasts, or 0.

    This morning's count alone confirms nothing: an item that has stopped has no stock either.
    """
    demands = launch = start = lasting = 0
    for day in range(len(empty) + 1):
        if day < len(empty) and empty[day]:
            continue
        wait = day - start
        if wait and not (
            SOLD_OUT_DAYS[0] <= wait <= SOLD_OUT_DAYS[1]
            and demands > 1
            and chance_of_wait(demands, start - launch, wait) < SIGNIFICANCE
            and ((at_zero >= start - 1) & (at_zero < day)).any()
        ):
            empty[start:day], wait = False, 0
        if day < len(empty) and demanded[day] > 0:
            launch, demands = launch if demands else day, demands + 1
        start, lasting = day + 1, wait
    return lasting


@kernel
def _by_day(events: Events, row: int, days: int) -> np.ndarray:
    amounts = np.zeros(days)
    for at in range(events.offsets[row], events.offsets[row + 1]):
        if 0 <= events.day[at] < days:
            amounts[events.day[at]] += events.amount[at]
    return amounts


@kernel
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


@kernel
def _hide(
    seen: np.ndarray, empty: np.ndarray, demanded: np.ndarray, edges: np.ndarray, dated_daily: bool
) -> None:
    """Mark the `empty` days unseen, except in a period whose sales have no day of their own."""
    for t in range(len(edges) - 1):
        if dated_daily or demanded[edges[t] : edges[t + 1]].sum() == 0:
            for day in range(edges[t], edges[t + 1]):
                seen[day] &= not empty[day]


@kernel
def _launch(
    demanded: np.ndarray, seen: np.ndarray, edges: np.ndarray, data_start: int, stocked_on: int
) -> int:
    """The first day that counts as part of the item's life.

    If the wait from the start of the data is not unlikely, the item was there all along and its
    leading zeros are real. Otherwise it starts one usual gap before its first demand, or when
    first stocked if that is earlier.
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
    if chance_of_wait(demands, since + 1, before) >= SIGNIFICANCE:
        return min(start, data_start)
    return min(start, max(stocked_on, data_start))


@kernel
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


@kernel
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

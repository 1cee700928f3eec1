"""What each choice of (s, S) costs an item and how well it serves, and which choices are efficient.

After a review the position lies between s and T = max(S + step, s + Q), where Q is the least
order. If a review period's demand, given that there is any, is geometric with mean m, the position
is spread evenly over that range with density 1 / m, and has a further weight of about
exp(−(T − S) / m) at S. Other demand changes only that
weight, by the asymptote of its renewal function. The weights sum to the reviews with demand
between two orders, and average the service and the stock of the positions.
"""

from typing import NamedTuple, Self

import numpy as np

from planning.distributions.quantiles import QUANTILE_LEVELS
from planning.inventory.service_functions import POSITIONS
from planning.kernels import kernel

LOTS = 12
"""The lots that are tried with each reorder point: none, and from a quarter of the economic one."""
LOT_RATIO = 1.28
FINE_LOTS, FINE_LOT_RATIO = 48, 1.1
"""Those for `efficient_choices`, from a sixteenth of it."""
MOST_VERTICES, MOST_CHOICES = 48, 480
"""A longer frontier is thinned to so many."""

CERTAIN = 0.9998
"""No stock is held for more service than this, which no history could bear out."""
BISECTIONS = 12

LOW, HIGH, SERVICE, STOCK, ORDERS, COST = range(6)
"""The columns of a choice."""


class Stocking(NamedTuple):
    """What is known of each row before its levels are chosen. Quantities are in stock units."""

    positions: np.ndarray
    service: np.ndarray
    """`[row, POSITIONS]` its `ServiceFunction`."""
    drawn: np.ndarray
    """`[row, QUANTILE_LEVELS]` of what has been drawn from a position at a random moment."""
    step: np.ndarray
    """Demand comes in multiples of this; 0 if in any amount."""
    weight: np.ndarray
    """What it counts for in the overall service: its lines, units or reviews in a year."""
    yearly_demand: np.ndarray
    burst: np.ndarray
    burst_square: np.ndarray
    """The mean of a review period's demand, given that there is any, and of its square."""
    holding_cost: np.ndarray
    """Of a unit for a year."""
    dead_stock_cost: np.ndarray
    """What is added to that for each year that the unit will wait to be sold."""
    order_cost: np.ndarray
    min_order: np.ndarray
    longest_lot: np.ndarray
    """The most that S lies above s."""
    lowest: np.ndarray
    highest: np.ndarray
    """A row that is stocked has s from the one, and beyond the other only at `excess_cost`."""
    excess_cost: np.ndarray
    """A year, for passing `highest`, and again for each further multiple of it."""
    keeps: np.ndarray
    """The position that is sold before it expires. No lot goes beyond it."""
    expiry_cost: np.ndarray
    """Of each unit of position beyond that, for a year."""
    floor: np.ndarray
    """The least service; 0 if there is none."""
    fixed: np.ndarray
    """`[row, 2]` s and S where they are given, and else NaN."""
    lost_sales: np.ndarray
    """Whether demand that finds no stock goes away, so that a row with none is never ordered."""

    def take(self, rows: np.ndarray) -> Self:
        return type(self)(*(field[rows] for field in self))


class Choices(NamedTuple):
    """Levels and their results. `stock` is the mean on hand, and `orders` are a year's.

    `cost` is a year's too: of holding and ordering, with the risks of dead and expired stock.
    """

    reorder_point: np.ndarray
    order_up_to: np.ndarray
    service: np.ndarray
    stock: np.ndarray
    orders: np.ndarray
    cost: np.ndarray

    def at(self, place: np.ndarray) -> Self:
        """`[row]` the choice at each row's `place`."""
        rows = np.arange(len(place))
        return type(self)(*(column[rows, place] for column in self))


def convex_frontiers(stocking: Stocking) -> Choices:
    """`[row, MOST_VERTICES]` the choices that are cheapest at some price of a shortage.

    They come in order of service, and the last is repeated to fill the row.
    """
    return _frontiers(stocking, MOST_VERTICES, convex=True)


def efficient_choices(stocking: Stocking) -> Choices:
    """`[row, MOST_CHOICES]` likewise, all choices that no cheaper one serves as well."""
    return _frontiers(stocking, MOST_CHOICES, convex=False)


def _frontiers(stocking: Stocking, width: int, convex: bool) -> Choices:
    found = np.empty((len(Choices._fields), len(stocking.weight), width))
    _fill(Stocking(*(np.array(each, np.float64, order="C") for each in stocking)), convex, found)
    return Choices(*found)


@kernel
def _fill(stocking: Stocking, convex: bool, found: np.ndarray) -> None:
    lots, ratio, part = (LOTS, LOT_RATIO, 4) if convex else (FINE_LOTS, FINE_LOT_RATIO, 16)
    curves, choices = np.empty((2, 3, POSITIONS)), np.empty((lots * POSITIONS, COST + 1))
    kept, merged = np.empty(len(choices), np.int64), np.empty(len(choices), np.int64)
    for row in range(len(stocking.weight)):
        terms, step = _terms(stocking, row), stocking.step[row]
        _tabulate(stocking, row, curves)
        is_fixed = not np.isnan(stocking.fixed[row, 0])
        low, high = (stocking.fixed[row, 0], stocking.fixed[row, 1]) if is_fixed else (0.0, 0.0)
        _evaluate(stocking.positions[row], curves, terms, low, high, choices[0])
        if high == 0 and (stocking.lost_sales[row] or stocking.yearly_demand[row] == 0):
            choices[0, STOCK] = choices[0, ORDERS] = choices[0, COST] = 0.0
            choices[0, SERVICE] = stocking.service[row, 0]
        kept[0], size, count = 0, 1, 1
        if not is_fixed and stocking.yearly_demand[row] > 0:
            size = int(stocking.service[row, 0] >= stocking.floor[row])
            spend = 2 * stocking.order_cost[row] * stocking.yearly_demand[row]
            longest = stocking.longest_lot[row]
            economic, lot = min(np.sqrt(spend / stocking.holding_cost[row]), longest), 0.0
            for _ in range(lots):
                first, count = count, _try_lot(stocking, row, curves, terms, lot, choices, count)
                size = _merge(choices, kept, size, first, count, convex, merged)
                kept, merged = merged, kept
                if economic == 0 or lot == longest or lot + step > longest:
                    break
                lot = min(max(lot * ratio, lot + step, economic / part), longest)
        width = found.shape[2]
        for place in range(width):
            choice = kept[
                place * (size - 1) // (width - 1) if size > width else min(place, size - 1)
            ]
            for column in range(COST + 1):
                found[column, row, place] = choices[choice, column]


@kernel
def _try_lot(
    stocking: Stocking,
    row: int,
    curves: np.ndarray,
    terms: tuple,
    lot: float,
    choices: np.ndarray,
    count: int,
) -> int:
    """Add the choices with this lot that meet the floor, or else the best; return the new count."""
    positions, floor, highest = stocking.positions[row], stocking.floor[row], stocking.highest[row]
    lowest, first = stocking.lowest[row], count
    for g in range(1, POSITIONS):
        low, choice, is_last = positions[g], choices[count], g == POSITIONS - 1
        if low < lowest and not is_last:
            continue
        high = low + _in_steps(min(lot, max(stocking.keeps[row] - low, 0.0)), terms[0])
        _evaluate(positions, curves, terms, low, high, choice, g)
        if choice[SERVICE] < floor and not is_last:
            continue
        if count == first and floor > 0:
            _lower_to(
                floor, max(positions[g - 1], lowest - terms[0]), positions, curves, terms, choice
            )
        if choice[LOW] > highest:
            choice[COST] += stocking.excess_cost[row] * choice[LOW] / highest
        count += 1
        if choice[SERVICE] > CERTAIN:
            break
    return count


@kernel
def _lower_to(
    floor: float,
    short: float,
    positions: np.ndarray,
    curves: np.ndarray,
    terms: tuple,
    choice: np.ndarray,
) -> None:
    """Bisect above `short` for the least s that meets the floor with the lot of `choice`."""
    lot, enough = choice[HIGH] - choice[LOW], choice[LOW]
    for _ in range(BISECTIONS):
        middle = _in_steps((short + enough + terms[0]) / 2, terms[0])
        if not short < middle < enough:
            break
        _evaluate(positions, curves, terms, middle, middle + lot, choice)
        short, enough = (short, middle) if choice[SERVICE] >= floor else (middle, enough)
    _evaluate(positions, curves, terms, enough, enough + lot, choice)


@kernel
def _in_steps(quantity: float, step: float) -> float:
    return step * np.floor(quantity / step + 1e-9) if step else quantity


@kernel
def _terms(stocking: Stocking, row: int) -> tuple:
    step = stocking.step[row]
    burst = max(stocking.burst[row], step, 1e-9)
    asymptote = (stocking.burst_square[row] + step * burst) / (2 * burst**2)
    return (
        step,
        burst,
        min(max(asymptote, 0.5), 1.0),
        max(stocking.min_order[row], step),
        stocking.yearly_demand[row] / burst,
        stocking.order_cost[row],
    )


@kernel
def _tabulate(stocking: Stocking, row: int, curves: np.ndarray) -> None:
    """`curves[0]`: service, stock and its cost at each position. `curves[1]`: their integrals."""
    positions, drawn = stocking.positions[row], stocking.drawn[row]
    yearly = max(stocking.yearly_demand[row], 1e-9)
    span, below = 0, 0.0
    for g in range(POSITIONS):
        at = positions[g]
        while span < len(drawn) - 1 and drawn[span + 1] <= at:
            chance = QUANTILE_LEVELS[span + 1] - QUANTILE_LEVELS[span]
            below += chance * (drawn[span] + drawn[span + 1]) / 2
            span += 1
        stock = QUANTILE_LEVELS[span] * at - below
        if span < len(drawn) - 1 and at > drawn[span]:
            chance = QUANTILE_LEVELS[span + 1] - QUANTILE_LEVELS[span]
            stock += chance * (at - drawn[span]) ** 2 / (2 * (drawn[span + 1] - drawn[span]))
        cost = stock * (
            stocking.holding_cost[row] + stocking.dead_stock_cost[row] * stock / (2 * yearly)
        )
        cost += stocking.expiry_cost[row] * max(at - stocking.keeps[row], 0.0)
        for k, value in enumerate((stocking.service[row, g], stock, cost)):
            curves[0, k, g] = value
            curves[1, k, g] = 0.0
            if g:
                area = (at - positions[g - 1]) * (value + curves[0, k, g - 1]) / 2
                curves[1, k, g] = curves[1, k, g - 1] + area


@kernel(inline="always")
def _read(positions: np.ndarray, curves: np.ndarray, at: float, g: int, k: int) -> tuple:
    """A curve and its integral at `at`, in span `g`. Beyond the last only service levels off."""
    end = min(g + 1, POSITIONS - 1)
    slope = (curves[0, k, end] - curves[0, k, end - 1]) / (positions[end] - positions[end - 1])
    if k == 0 and g == end:
        slope = 0.0
    way = at - positions[g]
    return curves[0, k, g] + way * slope, curves[1, k, g] + way * (
        curves[0, k, g] + way * slope / 2
    )


@kernel(inline="always")
def _span(positions: np.ndarray, at: float, g: int) -> int:
    while g < POSITIONS - 1 and positions[g + 1] <= at:
        g += 1
    return g


@kernel
def _evaluate(
    positions: np.ndarray,
    curves: np.ndarray,
    terms: tuple,
    low: float,
    high: float,
    choice: np.ndarray,
    start: int = 0,
) -> None:
    """Fill `choice` for s = `low` and S = `high`. s is at least the position at `start`."""
    step, burst, asymptote, min_order, bursts, order_cost = terms
    top = max(high + step, low + min_order)
    even = (top - low) / burst
    peak = max(asymptote - step / burst, 1 - even, 0.0)
    if top > high + step:
        peak = max(peak * np.exp((high + step - top) / burst), 1 - even)
    g_low = _span(positions, low, start)
    g_high = _span(positions, high, g_low)
    g_top = _span(positions, top, g_high)
    for k, column in enumerate((SERVICE, STOCK, COST)):
        at_low, to_low = _read(positions, curves, low, g_low, k)
        at_top, to_top = _read(positions, curves, top, g_top, k)
        summed = (to_top - to_low - step * (at_top - at_low) / 2) / burst
        choice[column] = (summed + peak * _read(positions, curves, high, g_high, k)[0]) / (
            even + peak
        )
    choice[LOW], choice[HIGH], choice[ORDERS] = low, high, bursts / (even + peak)
    choice[COST] += order_cost * choice[ORDERS]


@kernel
def _merge(
    choices: np.ndarray,
    kept: np.ndarray,
    size: int,
    first: int,
    end: int,
    convex: bool,
    merged: np.ndarray,
) -> int:
    """Merge the choices from `first` to `end` into a frontier, by Andrew's monotone chain."""
    old, new, count = 0, first, 0
    while old < size or new < end:
        if new == end or (old < size and choices[kept[old], SERVICE] <= choices[new, SERVICE]):
            this, old = kept[old], old + 1
        else:
            this, new = new, new + 1
        service, cost = choices[this, SERVICE], choices[this, COST]
        while count and choices[merged[count - 1], COST] > cost:
            count -= 1
        if count and service <= choices[merged[count - 1], SERVICE] + 1e-9:
            continue
        while convex and count > 1:
            a, b = merged[count - 2], merged[count - 1]
            before = (choices[b, COST] - choices[a, COST]) * (service - choices[b, SERVICE])
            if before < (cost - choices[b, COST]) * (choices[b, SERVICE] - choices[a, SERVICE]):
                break
            count -= 1
        merged[count], count = this, count + 1
    return count

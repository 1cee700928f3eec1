"""Which stock goes where in a tree of locations, by marginal analysis (Fox, 1966).

The unit that lifts a position from y is worth P(requirement > y) / (1 − α) days of holding for each
day that it is there: 1 at the target α, and nothing beyond the order-up-to level. Hubs refill
those that they supply, the most valuable unit first. What is still lacking comes from elsewhere
under the same root, where that gains more than the move costs.

Units are handed out in lots that halve, which is as good as one by one. Each step depends only on
the positions, so a second run from where the first ended moves nothing.
"""

from typing import NamedTuple

import numpy as np

from planning.distributions.quantiles import QUANTILE_LEVELS
from planning.distributions.tree import Tree
from planning.kernels import kernel

SURPLUS_DAYS = 56.0
"""Stock beyond the order-up-to level and this many days' demand is surplus."""
LONGEST_SAVING_DAYS = 730.0
"""Moving surplus saves the holding until it would have sold, but is credited with no more."""
LONGEST_RELIEF_DAYS = 21.0
"""A move relieves a shortage until the hub can, but is credited with no longer."""
SMALLEST_SHARE = 0.05
"""No move out of a branch is made for less than this share of the level, unless customers wait."""

_TIE_BREAK = 0.05
_MOST_ROUNDS = 8
_NOISE = 1e-7


class Needs(NamedTuple):
    """An entry for each row's own sales, and then one for each hub's echelon. Stock units."""

    quantiles: np.ndarray
    """`[entry, QUANTILE_LEVELS]` of the requirement, certain demand included."""
    weight: np.ndarray
    """1 / (1 − α)."""
    reorder_point: np.ndarray
    order_up_to: np.ndarray
    minimum: np.ndarray
    """A buyer's: up to it, a unit is worth at least as much as at the target."""
    daily_demand: np.ndarray


class Stock(NamedTuple):
    """`[row]`, in stock units."""

    free: np.ndarray
    """What could leave today."""
    held: np.ndarray
    """What is there by tonight, less what is owed or requested."""
    awaited: np.ndarray
    """What comes after today."""


class Routes(NamedTuple):
    """`[row]` what a move to or from it involves."""

    step: np.ndarray
    """What it receives is a multiple of this."""
    days: np.ndarray
    """From its parent."""
    wait: np.ndarray
    """Days until its parent, or a hub itself, next has more stock."""
    can_send: np.ndarray
    can_receive: np.ndarray
    line_cost: np.ndarray
    """In days of holding one unit."""
    barred: np.ndarray
    """Sorted, source × rows + destination: the moves that would send goods back."""


class Costs(NamedTuple):
    move_days: float
    """What it costs to send a unit other than down the tree, in days of holding it."""
    no_return_days: float
    """A branch returns only what it will not need for this long, unless the hub owes it."""


class Moves(NamedTuple):
    source: np.ndarray
    destination: np.ndarray
    quantity: np.ndarray


class _State(NamedTuple):
    """`moved`, `gained` and `dropped` are `[source, destination]` by place in `rows`."""

    rows: np.ndarray
    parent: np.ndarray
    entry: np.ndarray
    from_root: np.ndarray
    free: np.ndarray
    held: np.ndarray
    awaited: np.ndarray
    position: np.ndarray
    moved: np.ndarray
    gained: np.ndarray
    dropped: np.ndarray


def redistribute(tree: Tree, needs: Needs, stock: Stock, routes: Routes, costs: Costs) -> Moves:
    """The moves to make today. No row sends more than it has `free`."""
    rows = np.flatnonzero(tree.is_linked)
    rows = rows[np.lexsort((tree.depth[rows], tree.root[rows]))]
    starts = np.append(np.flatnonzero(tree.depth[rows] == 0), len(rows))
    entry = np.arange(len(tree))
    entry[tree.hubs] = len(tree) + np.arange(len(tree.hubs))
    free, held, awaited = (np.array(each, float) for each in stock)
    position, none = tree.over_echelon(held + awaited), np.zeros((0, 0))
    arrays = tree.parent, entry, days_from_root(tree, routes.days), free, held, awaited, position
    state = _State(rows, *arrays, none, none, none)
    moves = np.array(_every_tree(state, starts, needs, routes, costs)).reshape(-1, 3)
    return Moves(moves[:, 0].astype(int), moves[:, 1].astype(int), moves[:, 2])


def days_from_root(tree: Tree, days: np.ndarray) -> np.ndarray:
    """`[row]` the sum of `days[row]` over the links between it and its root."""
    own = days * (tree.parent >= 0)
    row, hub = tree.above(np.arange(len(tree)))
    return own + np.bincount(row, own[hub], len(tree))


@kernel
def _every_tree(
    whole: _State, starts: np.ndarray, needs: Needs, routes: Routes, costs: Costs
) -> list[tuple[float, float, float]]:
    moves = [(0.0, 0.0, 0.0) for _ in range(0)]
    for k in range(len(starts) - 1):
        rows = whole.rows[starts[k] : starts[k + 1]]
        pairs = len(rows), len(rows)
        state = _State(
            rows,
            whole.parent,
            whole.entry,
            whole.from_root,
            whole.free,
            whole.held,
            whole.awaited,
            whole.position,
            np.zeros(pairs),
            np.zeros(pairs),
            np.zeros(pairs),
        )
        for _ in range(_MOST_ROUNDS):
            for hub in range(len(rows)):
                if state.entry[rows[hub]] != rows[hub] and routes.can_send[rows[hub]]:
                    _refill(state, hub, needs, routes)
            if not _rebalance(state, needs, routes, costs):
                break
            _drop_small_moves(state, needs, routes)
        for source in range(len(rows)):
            for to in range(len(rows)):
                if state.moved[source, to] > _NOISE:
                    moves.append((float(rows[source]), float(rows[to]), state.moved[source, to]))
    return moves


@kernel
def _refill(state: _State, source: int, needs: Needs, routes: Routes) -> None:
    """Send a hub's free stock to those below their reorder points, unless it is worth more here."""
    rows, hub = state.rows, state.rows[source]
    due, count, lot = np.empty(len(rows), np.int64), 0, 0.0
    for to in range(len(rows)):
        row = rows[to]
        entry, position = state.entry[row], state.position[row]
        is_low = position < needs.reorder_point[entry] - _NOISE
        if state.parent[row] == hub and routes.can_receive[row] and is_low:
            due[count], count = to, count + 1
            lot = max(lot, _first_lot(needs.order_up_to[entry] - position, routes.step[row]))
    while lot >= 1:
        best, most = -1, 0.0
        for to in due[:count]:
            row, step = rows[to], routes.step[rows[to]]
            if state.free[hub] + _NOISE >= lot * step * (count if lot > 1 else 1):
                worth = _worth(
                    needs, state.entry[row], state.position[row] + (lot - 1) * step, step
                )
                if worth > most and worth > _worth(needs, hub, state.held[hub] - lot * step, step):
                    best, most = to, worth
        if best < 0:
            lot /= 2
        else:
            _move(state, source, best, lot * routes.step[rows[best]])


@kernel
def _rebalance(state: _State, needs: Needs, routes: Routes, costs: Costs) -> bool:
    """Move stock sideways or up, to the rows that are low for their own sales. Did any move?"""
    rows = state.rows
    due, count, lot, has_moved = np.empty(len(rows), np.int64), 0, 0.0, False
    for to in range(len(rows)):
        row = rows[to]
        position = state.held[row] + state.awaited[row]
        if routes.can_receive[row] and position < needs.reorder_point[row] - _NOISE:
            due[count], count = to, count + 1
            lot = max(lot, _first_lot(needs.order_up_to[row] - position, routes.step[row]))
    passed_at = np.zeros(len(rows))
    while lot >= 1:
        best, most = -1, 0.0
        for to in due[:count]:
            row, step = rows[to], routes.step[rows[to]]
            worth = _worth(
                needs, row, state.held[row] + state.awaited[row] + (lot - 1) * step, step
            )
            if worth > most and passed_at[to] != lot:
                best, most = to, worth
        if best < 0:
            lot /= 2
            continue
        quantity = lot * routes.step[rows[best]]
        least = quantity * (count if lot > 1 else 1)
        chosen, gain, merit = -1, 0.0, 0.0
        for source in range(len(rows)):
            if state.free[rows[source]] + _NOISE >= least and not state.dropped[source, best]:
                each = _gain(state, rows[source], rows[best], quantity, most, needs, routes, costs)
                preferred = each * (2 if state.moved[source, best] > 0 else 1)  # Fewer lines.
                if preferred > merit:
                    chosen, gain, merit = source, each, preferred
        if chosen < 0:
            passed_at[best] = lot
        else:
            _move(state, chosen, best, quantity)
            state.gained[chosen, best] += gain * quantity
            has_moved = True
    return has_moved


@kernel
def _gain(
    state: _State,
    source: int,
    to: int,
    quantity: float,
    worth: float,
    needs: Needs,
    routes: Routes,
    costs: Costs,
) -> float:
    """Per unit and net of the cost, in days of holding: shortage prevented or holding saved."""
    above = to
    while above >= 0 and above != source:
        above = state.parent[above]
    if above == source or not routes.can_send[source] or state.awaited[source] > _NOISE:
        return 0.0
    key = source * len(state.parent) + to
    place = np.searchsorted(routes.barred, key)
    if place < len(routes.barred) and routes.barred[place] == key:
        return 0.0

    entry, step, left = state.entry[source], routes.step[to], state.position[source] - quantity
    lost = max(
        _worth(needs, entry, left, step), _worth(needs, source, state.held[source] - quantity, step)
    )
    beyond = left - needs.order_up_to[entry] + _NOISE
    idle_days = min(beyond / (needs.daily_demand[entry] + _NOISE**2), LONGEST_SAVING_DAYS)
    days, own_days = max(state.from_root[source], state.from_root[to]), routes.days[to]
    if state.parent[source] == to:
        days, own_days = routes.days[source], 0.0
        if idle_days < costs.no_return_days and state.held[to] + state.awaited[to] >= 0:
            return 0.0
    elif state.parent[source] == state.parent[to]:
        days = max(routes.days[source], routes.days[to])
    relief_days = min(max(routes.wait[to] + own_days - days, 0.0), LONGEST_RELIEF_DAYS)
    saved = idle_days if idle_days >= SURPLUS_DAYS and lost == 0 else 0.0
    return max((worth - lost) * relief_days, saved) - costs.move_days


@kernel
def _drop_small_moves(state: _State, needs: Needs, routes: Routes) -> None:
    """Take back what is not worth a line of its own."""
    for to in range(len(state.rows)):
        row = state.rows[to]
        for source in range(len(state.rows)):
            quantity, gained = state.moved[source, to], state.gained[source, to]
            is_owed = state.held[row] + state.awaited[row] < quantity - _NOISE
            is_slight = quantity < SMALLEST_SHARE * needs.order_up_to[row] and not is_owed
            if gained > 0 and (gained < routes.line_cost[row] or is_slight):
                _move(state, source, to, -quantity)
                state.gained[source, to], state.dropped[source, to] = 0.0, 1.0


@kernel
def _move(state: _State, source: int, to: int, quantity: float) -> None:
    state.moved[source, to] += quantity
    giver, taker = state.rows[source], state.rows[to]
    state.free[giver] -= quantity
    state.held[giver] -= quantity
    state.awaited[taker] += quantity
    while giver >= 0:
        state.position[giver] -= quantity
        giver = state.parent[giver]
    while taker >= 0:
        state.position[taker] += quantity
        taker = state.parent[taker]


@kernel
def _first_lot(lacking: float, step: float) -> float:
    """The greatest power of two, in steps, that is not more than is lacking; at least 1."""
    lot = 1.0
    while 2 * lot * step <= lacking:
        lot *= 2
    return lot


@kernel
def _worth(needs: Needs, entry: int, position: float, step: float) -> float:
    """Of each unit in the `step` above `position`. What customers wait for is worth most.

    Among units that are all but sure to sell, those that will sell sooner come first.
    """
    if position >= needs.order_up_to[entry] - _NOISE:
        return 0.0
    quantiles, middle = needs.quantiles[entry], position + step / 2
    if position < -_NOISE:
        return needs.weight[entry] * (1 + _TIE_BREAK * (2 - 1 / (1 - position)))
    above = 0
    while above < len(quantiles) and quantiles[above] <= middle:
        above += 1
    risk = 1.0 if above == 0 else 0.0
    if 0 < above < len(quantiles):
        share = (quantiles[above] - middle) / (quantiles[above] - quantiles[above - 1])
        risk = 1 - QUANTILE_LEVELS[above] * (1 - share) - QUANTILE_LEVELS[above - 1] * share
    filled = position / needs.order_up_to[entry]
    worth = needs.weight[entry] * risk * (1 + _TIE_BREAK * risk * (1 - filled))
    return max(worth, 1.0 * (position < needs.minimum[entry] - _NOISE)) + _NOISE * (2 - filled)

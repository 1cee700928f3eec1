"""Nelder and Mead's (1965) simplex search within bounds, for use inside kernels.

numba cannot cache a kernel that is handed a function, so the caller keeps the loop:

    search = start_search(start, lower, upper, tolerance)
    while advance(search, cost(search.point)):
        pass

Afterwards `search.point` is the best point found, and `search.costs[0]` its cost. The simplex
moves among angles, whose sines are stretched between the bounds: it can then settle on a bound
without being flattened against it.
"""

from typing import NamedTuple

import numpy as np

from planning.kernels import kernel

# The first simplex's edge, in radians: at most a seventh of the way between two bounds.
FIRST_STEP = 0.3
# A search that has not settled after this many costs for each parameter stops where it is.
PATIENCE = 150

REFLECT, EXPAND, CONTRACT, BUILD = range(4)
"""The moves. To build is to cost each vertex of a new or shrunken simplex in turn."""
REACH = (-1.0, 2.0, 0.5)
"""Where each move tries next: the centroid of the others is 0, and the last vertex is 1."""
MOVE, VERTEX, SPENT = range(3)
"""The places in `Search.counters`."""


class Search(NamedTuple):
    """The `point` whose cost is wanted next, and all that the search remembers.

    `simplex` holds the vertices, best first, and then the point on hindcast.
    """

    point: np.ndarray
    costs: np.ndarray
    simplex: np.ndarray
    counters: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    tolerance: float


@kernel
def start_search(
    start: np.ndarray, lower: np.ndarray, upper: np.ndarray, tolerance: float
) -> Search:
    """A search that ends when the costs at all its vertices are within `tolerance`."""
    size = len(start)
    simplex, counters = np.empty((size + 2, size)), np.zeros(3, np.int64)
    for j in range(size):
        share = (start[j] - lower[j]) / (upper[j] - lower[j]) if upper[j] > lower[j] else 0.5
        angle = np.arcsin(2 * min(max(share, 0.0), 1.0) - 1)
        for vertex in range(size + 1):
            simplex[vertex, j] = angle + FIRST_STEP * (vertex == j + 1)
    counters[MOVE] = BUILD
    search = Search(np.empty(size), np.empty(size + 1), simplex, counters, lower, upper, tolerance)
    _place(search, simplex[0])
    return search


@kernel
def advance(search: Search, cost: float) -> bool:
    """Take the cost of `search.point`, move that point, and say whether its cost is wanted."""
    costs, simplex, counters = search.costs, search.simplex, search.counters
    last = len(costs) - 1
    move = _next_move(search, np.inf if np.isnan(cost) else cost)
    counters[MOVE] = move
    counters[SPENT] += 1
    if move == BUILD:
        _place(search, simplex[counters[VERTEX]])
        return True
    if move == REFLECT:
        _sort_in(search, last)
        if not costs[last] - costs[0] > search.tolerance or counters[SPENT] > PATIENCE * last:
            _place(search, simplex[0])
            return False
    for j in range(last):
        centroid = 0.0
        for vertex in range(last):
            centroid += simplex[vertex, j] / last
        simplex[-1, j] = centroid + REACH[move] * (simplex[last, j] - centroid)
    _place(search, simplex[-1])
    return True


@kernel
def _next_move(search: Search, cost: float) -> int:
    """Keep the point just costed if it is any use, and choose the move that follows."""
    costs, simplex, counters = search.costs, search.simplex, search.counters
    last, move = len(costs) - 1, counters[MOVE]
    if move == BUILD:
        costs[counters[VERTEX]] = cost
        _sort_in(search, counters[VERTEX])
        counters[VERTEX] += 1
        return BUILD if counters[VERTEX] <= last else REFLECT
    if cost < costs[last]:
        costs[last] = cost
        for j in range(last):
            simplex[last, j] = simplex[-1, j]
    elif move == CONTRACT:
        for vertex in range(1, last + 1):
            for j in range(last):
                simplex[vertex, j] = (simplex[0, j] + simplex[vertex, j]) / 2
        counters[VERTEX] = 1
        return BUILD
    if move != REFLECT:
        return REFLECT
    return EXPAND if cost < costs[0] else REFLECT if cost < costs[last - 1] else CONTRACT


@kernel
def _sort_in(search: Search, vertex: int) -> None:
    """Move a vertex ahead of all those before it that cost more."""
    costs, simplex = search.costs, search.simplex
    while vertex > 0 and costs[vertex] < costs[vertex - 1]:
        costs[vertex], costs[vertex - 1] = costs[vertex - 1], costs[vertex]
        for j in range(simplex.shape[1]):
            simplex[vertex, j], simplex[vertex - 1, j] = simplex[vertex - 1, j], simplex[vertex, j]
        vertex -= 1


@kernel
def _place(search: Search, angles: np.ndarray) -> None:
    for j in range(len(angles)):
        share = (1 + np.sin(angles[j])) / 2
        search.point[j] = search.lower[j] + share * (search.upper[j] - search.lower[j])

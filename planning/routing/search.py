"""One day's prize-collecting, multi-trip vehicle routing problem, solved by PyVRP.

PyVRP (Wouda, Lan and Kool, 2024) is given seconds as distances, with each stop's and reload's time
added to the drive that leads to it, and the shift as the longest route.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyvrp
from pyvrp import search
from pyvrp.stop import FirstFeasible, MaxIterations, MultipleCriteria, StoppingCriterion

from planning.routing.tours import Calls

Trips = list[list[int]]
"""One truck's day: for each trip, its calls in order."""


@dataclass(frozen=True)
class SearchParameters:
    """The search stops by count and is seeded, so that a rerun gives the same routes."""

    seed: int = 1
    neighbours: int = 25
    """A call is tried beside this many of the nearest others."""
    history: int = 10
    """A solution is accepted if it beats that of so many iterations before."""
    penalty: float = 3.0
    """At first, the seconds charged for a second too long, or a unit of load too much."""
    penalty_period: int = 10
    """The penalties adapt after this many iterations."""
    fitting_iterations: int = 40
    """Calls that find no place in so many iterations are taken not to fit."""
    load_units: int = 12_000
    """Loads are whole numbers, with this many units in the largest truck."""


SEARCH = SearchParameters()
_DEPOTS = 2
"""The depot is listed twice: to start and end at, and to reload at."""


@dataclass(frozen=True)
class Problem:
    """`hours` is the matrix of drives between the depot and then the `calls`.

    The calls are sorted, most urgent first. `capacity` and `shift_hours` are [truck].
    """

    hours: np.ndarray
    calls: Calls
    capacity: np.ndarray
    shift_hours: np.ndarray
    stop_hours: float
    reload_hours: float


def solve(problem: Problem, iterations: int) -> list[Trips]:
    """[truck] its trips, which keep to its capacity and shift whatever is left unserved.

    As many of the urgent calls as fit are required, from the most urgent down. The rest are taken
    where their prizes pay for the time: the search minimises hours worked less prizes collected.
    """
    instance = _Instance(problem)
    required, start = _most_that_fit(instance, int((problem.calls.urgency > 0).sum()))
    data = instance.data(len(problem.calls), required)
    routes = [pyvrp.Route(data, _activities(r), r.vehicle_type()) for r in start]
    best = _improve(data, routes, MaxIterations(iterations))

    days: list[Trips] = [[] for _ in problem.capacity]
    idle = [list(np.flatnonzero(instance.type_of == n)) for n in range(data.num_vehicle_types)]
    for route in best.routes():
        trips: Trips = [[]]
        for activity in route:
            if activity.is_client():
                trips[-1].append(activity.idx)
            else:
                trips.append([])
        days[idle[route.vehicle_type()].pop(0)] = [trip for trip in trips if trip]
    return days


class _Instance:
    """The problem in whole numbers, rounded so that what fits here fits in truth."""

    def __init__(self, problem: Problem) -> None:
        places = np.r_[0, np.arange(len(problem.hours))]
        hours = problem.hours[np.ix_(places, places)]
        hours[:, 1] += problem.reload_hours
        hours[:, _DEPOTS:] += problem.stop_hours
        np.fill_diagonal(hours, 0)
        self.seconds = _up(3600 * hours)
        scale = SEARCH.load_units / problem.capacity.max()
        self.loads = _up(scale * problem.calls.load).tolist()
        self.prizes = _up(3600 * problem.calls.prize).tolist()
        limits = -_up(-np.c_[scale * problem.capacity, 3600 * problem.shift_hours])
        types, self.type_of, counts = np.unique(
            limits, axis=0, return_inverse=True, return_counts=True
        )
        self.vehicle_types = [
            pyvrp.VehicleType(count, [capacity], max_distance=shift, reload_depots=[1])
            for (capacity, shift), count in zip(types.tolist(), counts.tolist(), strict=True)
        ]

    def data(self, calls: int, required: int) -> pyvrp.ProblemData:
        """The first so many calls, of which the first so many are required."""
        clients = [
            pyvrp.Client(
                _DEPOTS + call,
                delivery=[self.loads[call]],
                prize=self.prizes[call] * (call >= required),
                required=call < required,
            )
            for call in range(calls)
        ]
        seconds: Any = np.ascontiguousarray(self.seconds[: _DEPOTS + calls, : _DEPOTS + calls])
        return pyvrp.ProblemData(
            [pyvrp.Location(0, 0)] * len(seconds),
            clients,
            [pyvrp.Depot(place) for place in range(_DEPOTS)],
            self.vehicle_types,
            [seconds],
            [np.zeros_like(seconds)],
        )


def _most_that_fit(instance: _Instance, urgent: int) -> tuple[int, list[pyvrp.Route]]:
    """By bisection, how many of the first `urgent` calls can be made together, and how."""
    fit, routes, too_many, tried = 0, [], urgent + 1, urgent
    while too_many - fit > 1:
        stop = MultipleCriteria([FirstFeasible(), MaxIterations(SEARCH.fitting_iterations)])
        found = _improve(instance.data(tried, tried), [], stop)
        if found.is_feasible():
            fit, routes = tried, found.routes()
        else:
            too_many = tried
        tried = (fit + too_many) // 2
    return fit, routes


def _improve(
    data: pyvrp.ProblemData, routes: list[pyvrp.Route], stop: StoppingCriterion
) -> pyvrp.Solution:
    """Iterated local search from these routes. If they are feasible, so is the result."""
    random = pyvrp.RandomNumberGenerator(SEARCH.seed)
    nearest = search.NeighbourhoodParams(num_neighbours=SEARCH.neighbours)
    neighbours = search.compute_neighbours(data, nearest)
    local = search.LocalSearch(data, random, neighbours, search.PerturbationManager())
    for operator in search.OPERATORS:
        if operator.supports(data):
            local.add_operator(operator(data))
    penalties = pyvrp.PenaltyManager(
        ([SEARCH.penalty], SEARCH.penalty, SEARCH.penalty),
        pyvrp.PenaltyParams(SEARCH.penalty_period, max_penalty=1e8),
    )
    given = pyvrp.Solution(data, routes)
    start = local(given, penalties.cost_evaluator(), exhaustive=True)
    if not start.is_feasible():
        start = local(start, penalties.max_cost_evaluator(), exhaustive=True)
    if not start.is_feasible() and given.is_feasible():
        start = local(given, penalties.max_cost_evaluator(), exhaustive=True)
    parameters = pyvrp.IteratedLocalSearchParams(history_length=SEARCH.history)
    iterated = pyvrp.IteratedLocalSearch(data, penalties, local, start, parameters)
    return iterated.run(stop, collect_stats=False).best


def _activities(route: pyvrp.Route) -> list[pyvrp.Activity]:
    """Its calls and reloads, without the start and the end."""
    return [pyvrp.Activity(each.type, each.idx) for each in route][1:-1]


def _up(values: np.ndarray) -> np.ndarray:
    return np.ceil(values - 1e-9).astype(np.int64)

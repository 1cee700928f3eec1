"""Route a territory over the rolling horizon: each day in turn, with the later ones priced in."""

from dataclasses import dataclass

import numpy as np

from planning.routing.cycles import Cycles
from planning.routing.dispatch import Dispatcher
from planning.routing.needs import Needs, last_chance
from planning.routing.prices import Costs, prizes
from planning.routing.tours import Tour, Why

FIRST_ITERATIONS, LATER_ITERATIONS = 100, 40
"""The search's length on the first open day, and on those that will be planned again."""
PASSES = 4
"""The horizon is routed at most so often, each time going sooner to what found no room."""


@dataclass(frozen=True)
class _Pass:
    """`missed` and `made` are [site, day]: a call that was due, and found no room or did."""

    tours: list[Tour]
    missed: np.ndarray
    made: np.ndarray


def route_territory(needs: Needs, dispatcher: Dispatcher, days: int) -> list[Tour]:
    """The tours of the first so many days. `needs` is of the territory's sites."""
    territory, trucks = dispatcher.territory, dispatcher.trucks
    costs = Costs.of(needs, territory, trucks, dispatcher.roads)
    prize = prizes(needs, costs, last_chance(needs.open, needs.due))
    hours = trucks.shift_hours[territory.trucks] @ trucks.works[territory.trucks]
    sooner = np.full(len(needs), needs.days)
    passes: list[_Pass] = []
    while len(passes) < PASSES:
        passes.append(_route_days(Cycles(needs, costs, prize, hours, sooner), dispatcher, days))
        earlier = np.minimum(sooner, _days_with_room(needs, passes[-1]))
        if (earlier == sooner).all():
            break
        sooner = earlier
    return min(passes, key=lambda each: (each.missed * needs.risk[:, :days].clip(0.01)).sum()).tours


def _route_days(cycles: Cycles, dispatcher: Dispatcher, days: int) -> _Pass:
    first = cycles.needs.open.any(axis=0).argmax()
    result = _Pass([], *np.zeros((2, len(cycles.needs), days), bool))
    for day in range(days):
        calls = cycles.calls(day)
        iterations = FIRST_ITERATIONS if day <= first else LATER_ITERATIONS
        result.missed[calls.site[calls.why >= Why.DUE], day] = True
        for tour in dispatcher.tours(day, calls, iterations):
            sites = tour.calls.site
            result.made[sites, day], result.missed[sites, day] = result.missed[sites, day], False
            result.tours.append(tour)
            cycles.serve(tour)
    return result


def _days_with_room(needs: Needs, routed: _Pass) -> np.ndarray:
    """[site] an earlier day for each missed call, on which nothing was missed.

    Where a site has no such day, another that was due with it goes sooner, to make room.
    """
    days = routed.missed.shape[1]
    roomy = needs.open & (needs.quantity >= needs.least[:, None])
    roomy = roomy[:, :days] & ~routed.missed.any(axis=0)
    sooner = np.full(len(needs), needs.days)
    for day in np.flatnonzero(routed.missed.any(axis=0))[::-1]:
        latest = np.where(roomy[:, :day], np.arange(day), -1).max(axis=1, initial=-1)
        missed, can = routed.missed[:, day], latest >= 0
        stand_ins = np.flatnonzero(routed.made[:, day] & can)[: (missed & ~can).sum()]
        moved = np.r_[np.flatnonzero(missed & can), stand_ins]
        sooner[moved] = latest[moved]
    return sooner

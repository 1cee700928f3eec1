"""Share one day's calls among the trucks, in districts that are small enough to search."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from planning.routing.coverage import Territory
from planning.routing.roads import Roads
from planning.routing.tours import Calls, Tour
from planning.routing.trucks import Trucks

MOST_CALLS = 250
"""No search sees more calls than this, so no matrix grows with the fleet."""
OPTIONAL_WEIGHT = 0.1
"""In sharing out work, a call that can wait counts for this much of one that cannot."""


@dataclass(frozen=True)
class Dispatcher:
    """Routes one territory, a day at a time."""

    territory: Territory
    trucks: Trucks
    roads: Roads

    def tours(self, day: int, calls: Calls, iterations: int) -> list[Tour]:
        """Each group of trucks in turn takes its pick of the calls that are still open.

        Trucks that one district left idle then go to the urgent calls that another left over.
        """
        calls = calls[np.lexsort((-calls.prize / calls.work, -calls.urgency))]
        tours: list[Tour] = []
        for group in self.territory.groups:
            idle = group.trucks[self.trucks.works[group.trucks, day]]
            while len(idle) and len(open_calls := calls[group.serves[calls.site]]):
                districts = list(self._districts(open_calls, idle))
                made = [t for each in districts for t in self._search(day, *each, iterations)]
                tours += made
                served = [site for tour in made for site in tour.calls.site]
                calls = calls[~np.isin(calls.site, served)]
                idle = np.setdiff1d(idle, [tour.truck for tour in made])
                left_over = calls.urgency[group.serves[calls.site]].any()
                if not (made and left_over and len(districts) > 1):
                    break
        return tours

    def _districts(self, calls: Calls, trucks: np.ndarray) -> Iterator[tuple[Calls, np.ndarray]]:
        """Recursive coordinate bisection: each half gets work in proportion to its truck hours."""
        if len(calls) <= MOST_CALLS or len(trucks) == 1:
            if len(calls):
                yield calls[:MOST_CALLS], trucks
            return
        trucks = trucks[np.argsort(-self.trucks.capacity[trucks], kind="stable")]
        halves = trucks[::2], trucks[1::2]
        share = self.trucks.shift_hours[halves[0]].sum() / self.trucks.shift_hours[trucks].sum()
        points = self.roads.points[self.territory.sites[calls.site]]
        order = np.argsort(points[:, points.std(axis=0).argmax()], kind="stable")
        work = (calls.work * np.where(calls.urgency > 0, 1, OPTIONAL_WEIGHT))[order].cumsum()
        sides = np.split(order, [np.searchsorted(work, share * work[-1])])
        for side, half in zip(sides, halves, strict=True):
            yield from self._districts(calls[np.sort(side)], half)

    def _search(
        self, day: int, calls: Calls, trucks: np.ndarray, iterations: int
    ) -> Iterator[Tour]:
        """A site that takes more than the largest truck carries gets one truckload."""
        from planning.routing.search import Problem, solve  # A plan with no trucks needs no PyVRP.

        capacity, settings = self.trucks.capacity[trucks], self.roads.settings
        away = self.roads.round_trip(self.territory.depot, self.territory.sites[calls.site])
        calls = calls[away + settings.stop_minutes / 60 <= self.trucks.shift_hours[trucks].max()]
        if not len(calls):
            return
        calls = replace(
            calls,
            quantity=np.minimum(calls.quantity, capacity.max()),
            load=np.minimum(calls.load, capacity.max()),
        )
        places = np.r_[self.territory.depot, self.territory.sites[calls.site]]
        problem = Problem(
            self.roads.between(places[:, None], places).hours,
            calls,
            capacity,
            self.trucks.shift_hours[trucks],
            settings.stop_minutes / 60,
            settings.reload_minutes / 60,
        )
        for truck, trips in zip(trucks, solve(problem, iterations), strict=True):
            if trips:
                trip = np.repeat(np.arange(len(trips)), list(map(len, trips)))
                yield Tour(day, truck, calls[np.concatenate(trips)], trip)

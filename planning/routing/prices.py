"""What a stop costs, and what making it on a given day is worth. All prices are in hours."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planning.routing.coverage import Territory
from planning.routing.needs import Needs
from planning.routing.roads import Roads
from planning.routing.trucks import Trucks


@dataclass(frozen=True)
class PriceParameters:
    """How the cost of a later stop is foreseen. They were chosen by replays on synthetic maps."""

    neighbours: int = 4
    """A site's spacing is the mean drive to this many of the nearest others."""
    detour_of_round_trip: float = 0.12
    detour_of_spacing: float = 1.2
    """On any later day, the mean detour to a site is these shares of its round trip and spacing."""
    forced_detour: float = 1.25
    """On its last safe day, when it cannot wait for a truck to pass, so many times that."""
    usual_detour: float = 1.4
    """Over many visits, so many times that."""


PRICES = PriceParameters()


@dataclass(frozen=True)
class Costs:
    """[site] hours, but for `haul`, which is hours per unit, and `truckload`, which is units.

    The estimates are continuous approximations, after Daganzo (1984): a stop costs its own time,
    a detour, and its load's share of the way from the depot and back. `truck_out` is the chance
    that any truck is out on a working day: the truckloads that the sites use in one, up to 1.
    """

    stop: float
    round_trip: np.ndarray
    spacing: np.ndarray
    emergency: np.ndarray
    haul: np.ndarray
    truckload: np.ndarray
    reload: float
    truck_out: float = 1.0

    @classmethod
    def of(cls, needs: Needs, territory: Territory, trucks: Trucks, roads: Roads) -> Self:
        """A truckload is what the site's largest truck moves, as its tank or the shift allows."""
        stop, reload = roads.settings.stop_minutes / 60, roads.settings.reload_minutes / 60
        round_trip = roads.round_trip(territory.depot, territory.sites)
        spacing = roads.to_neighbours(territory.sites, PRICES.neighbours)
        spacing = np.minimum(spacing, round_trip / 2)
        capacity, shift = (
            np.max([group.serves * limit[group.trucks].max() for group in territory.groups], axis=0)
            for limit in (trucks.capacity, trucks.shift_hours)
        )
        stops = np.maximum((shift - round_trip) / np.maximum(stop + spacing, 1e-6), 1)
        truckload = np.minimum(capacity, stops * needs.safe_load)
        emergency = roads.settings.emergency_minutes / 60 + round_trip + stop
        loads = (needs.usage[:, -1] / truckload).sum() / max(needs.open.any(axis=0).sum(), 1)
        haul = round_trip / truckload
        return cls(stop, round_trip, spacing, emergency, haul, truckload, reload, min(loads, 1))

    @property
    def detour(self) -> np.ndarray:
        """The mean of the detour that a stop would take on some later day."""
        detour = PRICES.detour_of_round_trip * self.round_trip
        return np.maximum(detour + PRICES.detour_of_spacing * self.spacing, 1e-6)

    @property
    def own_trip(self) -> np.ndarray:
        """A trip for this site alone."""
        return self.round_trip + self.stop + self.reload

    def work(self, quantity: np.ndarray) -> np.ndarray:
        """The truck time that a drop of this size usually takes."""
        share = np.minimum(quantity / self.truckload, 1)
        return np.maximum(self.stop + self.spacing + share * (self.round_trip + self.reload), 1e-6)


def prizes(needs: Needs, costs: Costs, last: np.ndarray) -> np.ndarray:
    """[site, day] the most hours that a stop is worth on that day, by optimal stopping.

    With q the drop, F the risk, E the cost of a run-out and a that of a usual stop, the site's
    lowest cost per unit is g = min (a + E F) / q over the days. Ending its cycle on day t then
    costs R(t) = (E − a) F(t) − g q(t), and the stop: waiting runs a risk, and going early moves
    less and brings the next visit nearer.

    On each open day a truck is out with chance p, and a stop then takes its own time s and a
    detour X, exponential with mean m. So the cost still to come is
    W(t) = p E[min(s + X + R(t), W(t + 1))] + (1 − p) W(t + 1), and on the day `last`, when the
    site must go, s + R(t) and a forced detour. The prize is W(t + 1) − R(t), and the load's share
    of the haul, which would otherwise be driven later.
    """
    quantity, risk, mean = needs.quantity, needs.risk, costs.detour
    usual = costs.stop + PRICES.usual_detour * mean
    per_unit = (usual[:, None] + costs.emergency[:, None] * risk) / np.maximum(quantity, 1e-9)
    rate = np.minimum(per_unit.min(axis=1), usual / needs.safe_load)
    ending = (costs.emergency - usual)[:, None] * risk - rate[:, None] * quantity

    worth = np.empty_like(ending)
    to_come = usual + np.minimum(ending[:, -1], -rate * needs.safe_load)
    for day in reversed(range(needs.days)):
        worth[:, day] = to_come - ending[:, day]
        affordable = np.maximum(worth[:, day] - costs.stop, 0)
        gain = affordable + mean * np.expm1(-affordable / mean)
        to_come = to_come - costs.truck_out * gain * needs.open[:, day]
        forced = costs.stop + PRICES.forced_detour * mean + ending[:, day]
        to_come = np.where(day >= last, forced, to_come)
    return worth + costs.haul[:, None] * quantity

"""Each site's state as the days are routed one after another, and the calls that it makes."""

from dataclasses import dataclass

import numpy as np

from planning.routing.needs import Needs, first_chance, last_chance
from planning.routing.prices import Costs
from planning.routing.tours import Calls, Tour, Why


@dataclass(frozen=True)
class MarginParameters:
    """The room that is kept on a truck for drops that turn out larger than expected."""

    deviations: float = 1.0
    """A full truck keeps this many standard deviations of its load, were errors independent."""
    shared: float = 0.06
    """And this share of the load, for the error that sites have in common, such as the weather."""


MARGIN = MarginParameters()
USABLE_HOURS = 0.85
"""In looking for a peak, this share of the coming shifts is counted on."""
URGENT_TRIPS = 2.0
"""An urgent call that cannot be guaranteed is still worth this many trips of its own, per rank."""


class Cycles:
    """The sites of one territory, between their last visit so far and their next.

    `prize` is [site, day], and `hours` is [day] the trucks' shifts in all. `sooner` is [site] a
    day by which to go if there is room, because the trucks were found to be full afterwards.
    A site with a booking that comes in time is not `open` until that is kept.
    """

    def __init__(
        self, needs: Needs, costs: Costs, prize: np.ndarray, hours: np.ndarray, sooner: np.ndarray
    ) -> None:
        self.needs, self.costs, self.prize, self.hours = needs, costs, prize, hours
        self.quantity, self.risk = needs.quantity.copy(), needs.risk.copy()
        self.due, self.sooner = needs.due.copy(), sooner.copy()
        self.last = last_chance(needs.open, needs.due)
        self.booked = np.isfinite(needs.booked)
        booking = first_chance(self.booked, 0)
        self.open = needs.open & ~((booking <= self.last) & (booking < needs.days))[:, None]
        self.served = np.zeros(len(needs), bool)

    def calls(self, day: int) -> Calls:
        """The sites that must go, and those whose prize pays for at least their own stop."""
        needs, costs, is_open = self.needs, self.costs, self.open[:, day]
        ordered = needs.booked[:, day] > 0
        quantity = self.quantity[:, day]
        quantity = np.where(ordered, np.minimum(needs.booked[:, day], needs.most), quantity)
        may_go = is_open & (quantity >= needs.least) & (quantity > 0)
        worthwhile = may_go & ~self.served & (self.prize[:, day] > costs.stop)
        due = is_open & (self.last <= day)
        early = may_go & ((self.sooner <= day) | self._before_peak(day, may_go & ~due, due))

        then = np.minimum(first_chance(self.open, day + 1), needs.days - 1)
        overdue = np.clip(day - self.due, 0, 999) * 1e-6
        risk = 0.99 * self.risk[np.arange(len(needs)), then] + overdue
        urgency = np.select(
            [self.booked[:, day], due, early],
            [Why.BOOKED + risk, Why.DUE + risk, Why.BEFORE_PEAK + 1 / (2 + self.last)],
            Why.ON_THE_WAY,
        )
        prize = np.where(urgency > 0, URGENT_TRIPS * urgency * costs.own_trip, self.prize[:, day])
        spread = needs.spread[:, day] * np.sqrt(np.minimum(quantity / costs.truckload, 1))
        margin = MARGIN.deviations * spread + MARGIN.shared * quantity
        load = np.where(ordered, quantity, np.minimum(quantity + margin, needs.most))
        calls = Calls(np.arange(len(needs)), quantity, load, prize, costs.work(quantity), urgency)
        return calls[worthwhile | (urgency > 0)]

    def serve(self, tour: Tour) -> None:
        """Start these sites' next cycles. Each is due again when it would take its safe load.

        Their risk is no longer forecast. For ranking, it rises with the drop beyond that load.
        """
        sites, day = tour.calls.site, tour.day
        needs = self.needs[sites]
        left = np.maximum(self.quantity[sites, day] - tour.calls.quantity, 0)
        wanted = left[:, None] + np.maximum(needs.usage - needs.usage[:, [day]], 0)
        self.quantity[sites] = np.minimum(wanted, needs.most[:, None])
        beyond = wanted - needs.safe_load[:, None]
        self.risk[sites] = np.clip(beyond / needs.most[:, None], 0, 1)
        too_late = (beyond > 0) & (np.arange(needs.days) > day)
        self.due[sites] = np.where(too_late.any(axis=1), too_late.argmax(axis=1) - 1, needs.days)
        self.open[sites] = needs.open & (np.arange(needs.days) > day)
        self.booked[sites, : day + 1] = False
        last = last_chance(self.open[sites], self.due[sites])
        self.last[sites] = np.where(first_chance(self.booked[sites], 0) <= last, needs.days, last)
        self.served[sites], self.sooner[sites] = True, needs.days

    def _before_peak(self, day: int, may_go: np.ndarray, due: np.ndarray) -> np.ndarray:
        """[site] the soonest due, up to the work that the coming days will have no room for."""
        days, sites = self.needs.days, np.arange(len(self.needs))
        last = np.minimum(np.maximum(self.last, day), first_chance(self.booked, day))
        work = self.costs.work(self.quantity[sites, np.minimum(last, days - 1)])
        waiting = ~due & (last > day)
        coming = np.bincount(last[waiting], work[waiting], days + 1)[day + 1 : days]
        excess = (coming - USABLE_HOURS * self.hours[day + 1 :]).cumsum()
        chosen = np.zeros(len(sites), bool)
        if excess.max(initial=0) > 0:
            relief = np.flatnonzero(may_go & (last <= day + 1 + excess.argmax()))
            relief = relief[np.lexsort((-self.risk[relief, day], last[relief]))]
            before = work[relief].cumsum() - work[relief]
            chosen[relief[before < min(excess.max(), self.hours[day])]] = True
        return chosen

"""The table `route_stops`, with the reason for each stop."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from planning.routing.needs import Needs
from planning.routing.stage import Routes
from planning.routing.tours import Why
from planning.tables.routes import ROUTE_STOPS
from planning.tanks.data import FleetData
from planning.tanks.reasons import day_name
from planning.tanks.schedule import Schedule
from planning.text.phrases import roughly

KINDS = {
    Why.ON_THE_WAY: "on_the_way",
    Why.BEFORE_PEAK: "must_go",
    Why.DUE: "must_go",
    Why.BOOKED: "booked",
}
NOTABLE_SHARE = 0.01
"""What a stop leaves unmoved is told if it is more than this share of its drop."""


def unfilled(needs: Needs, plan: Schedule, stops: pd.DataFrame) -> np.ndarray:
    """[stop] what a full truck leaves of the quantity booked, or else of a site's first fill."""
    site, quantity = stops["site"].to_numpy(), stops["quantity"].to_numpy()
    ordered = np.minimum(needs.booked[site, stops["day"]], needs.most[site])
    of_fill = np.where(stops["site"].duplicated(), 0, plan.routing.unfilled[site])
    left = np.where(ordered > 0, ordered - quantity, of_fill)
    return np.where(left > NOTABLE_SHARE * quantity, left, 0)


def route_stops(data: FleetData, needs: Needs, plan: Schedule, routes: Routes) -> pd.DataFrame:
    """The risk is forecast only for a site's first stop."""
    fleet, stops = data.fleet, routes.stops
    site, day = stops["site"].to_numpy(), stops["day"].to_numpy()
    before = stops.groupby("site")["day"].shift()
    stops = stops.assign(
        route_on=np.datetime64(fleet.as_of, "D") + day,
        vehicle_id=stops["truck"].map(routes.coverage.trucks.vehicles["vehicle_id"]),
        site_id=fleet.site_id[site],
        kind=stops["why"].map(KINDS),
        risk=np.where(before.isna(), needs.risk[site, day], np.nan),
        before=before,
        due=plan.due[site],
        unseen=data.unseen[site],
        unfilled=unfilled(needs, plan, stops),
        unit=fleet.sites["unit"].fillna("").to_numpy()[site],
    )
    on = partial(day_name, fleet.as_of)
    return stops.assign(reason=[_reason(stop, on) for stop in stops.itertuples()])[
        ROUTE_STOPS.names
    ]


def _reason(stop: Any, on: Callable[[float], str]) -> str:
    drop = f"about {roughly(stop.quantity)} {stop.unit}".strip()
    if stop.unfilled:
        drop += f", a truckload, which leaves {roughly(stop.unfilled)}"
    if np.isfinite(stop.before):
        again = f"due again after its stop on {on(stop.before)}"
        return f"Must go: {'booked for this day' if stop.why == Why.BOOKED else again}; {drop}."
    if stop.why == Why.ON_THE_WAY:
        adds, saves = round(60 * stop.added_hours), round(60 * stop.prize)
        return (
            f"{'On the way' if stop.passed else 'Early'}: adds {adds} min, against about {saves} "
            f"for a later stop and the risk of waiting; {drop}, due {on(stop.due)}."
        )
    if stop.why == Why.BOOKED:
        cause = "booked for this day"
    elif stop.unseen:
        return f"Must go: a first visit, as its level is unknown; at a guess {drop}."
    elif stop.why == Why.BEFORE_PEAK:
        cause = f"the trucks are too busy to wait until it is due on {on(stop.due)}"
    elif stop.day > stop.due:
        cause = f"overdue since {on(stop.due)}"
    elif stop.day < stop.due:
        cause = f"its last chance before it is due on {on(stop.due)}"
    else:
        cause = "its last safe day"
    return f"Must go: {cause}; {drop}, risk {stop.risk:.0%}."

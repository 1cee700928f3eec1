"""Tours as tables, with the distance and the time of every drive."""

from datetime import date

import numpy as np
import pandas as pd

from planning.routing.roads import Roads
from planning.routing.tours import Tour
from planning.routing.trucks import Trucks

_STOP_COLUMNS = {
    **dict.fromkeys(("day", "truck", "trip", "stop", "site", "why"), "int64"),
    **dict.fromkeys(("quantity", "prize", "added_hours", "arrival_hours", "km"), "float64"),
    **dict.fromkeys(("hours", "home_km"), "float64"),
    "passed": "bool",
}


def stop_table(tours: list[Tour], trucks: Trucks, roads: Roads, first_depot: int) -> pd.DataFrame:
    """One row per stop, by day, truck and driving order.

    `added_hours` is what the day would be shorter without it. `hours` runs from leaving the stop
    before to leaving this one, or to the depot if it ends a trip; that drive is `home_km`.
    A site is `passed` if its detour is less than half of its own way from the depot and back.
    """
    parts = [_stops(tour, first_depot + trucks.depot[tour.truck], roads) for tour in tours]
    columns = {
        name: np.concatenate([np.empty(0, kind), *(part[name] for part in parts)])
        for name, kind in _STOP_COLUMNS.items()
    }
    return pd.DataFrame(columns).sort_values(["day", "truck", "trip", "stop"], ignore_index=True)


def route_table(stops: pd.DataFrame, trucks: Trucks, as_of: date) -> pd.DataFrame:
    """The rows of `routes`."""
    days = stops.assign(km=stops["km"] + stops["home_km"]).groupby(["day", "truck"])
    routes = days[["quantity", "km", "hours"]].sum()
    routes = routes.assign(stops=days.size(), trips=days["trip"].max()).reset_index()
    day, truck = routes.pop("day").to_numpy(), routes.pop("truck").to_numpy()
    depots = trucks.depots.iloc[trucks.depot[truck]][["location_id", "latitude", "longitude"]]
    return routes.join(depots.reset_index(drop=True)).assign(
        route_on=np.datetime64(as_of, "D") + day,
        vehicle_id=trucks.vehicles["vehicle_id"].to_numpy()[truck],
        capacity=trucks.capacity[truck],
        shift_hours=trucks.shift_hours[truck],
    )


def _stops(tour: Tour, depot: int, roads: Roads) -> dict[str, np.ndarray]:
    site, trip, count = tour.calls.site, tour.trip, len(tour.trip)
    stop, reload = roads.settings.stop_minutes / 60, roads.settings.reload_minutes / 60
    starts, ends = np.diff(trip, prepend=-1) > 0, np.diff(trip, append=trip[-1] + 1) > 0
    before = np.where(starts, depot, np.roll(site, 1))
    after = np.where(ends, depot, np.roll(site, -1))
    there, onward = roads.between(before, site), roads.between(site, after)
    to_arrive = there.hours + reload * (starts & (trip > 0))
    hours = to_arrive + stop + onward.hours * ends
    detour = there.hours + onward.hours - roads.between(before, after).hours
    return {
        "day": np.full(count, tour.day),
        "truck": np.full(count, tour.truck),
        "trip": trip + 1,
        "stop": np.arange(count) - np.searchsorted(trip, trip) + 1,
        "site": site,
        "why": tour.calls.why,
        "quantity": tour.calls.quantity,
        "prize": tour.calls.prize,
        "added_hours": detour + stop,
        "arrival_hours": hours.cumsum() - hours + to_arrive,
        "km": there.km,
        "hours": hours,
        "home_km": onward.km * ends,
        "passed": detour < roads.round_trip(depot, site) / 2,
    }

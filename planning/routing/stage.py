"""Routing from end to end: the clean tables and the sites' needs in, truck days out."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Self

import numpy as np
import pandas as pd

from planning.routing.coverage import Coverage
from planning.routing.dispatch import Dispatcher
from planning.routing.horizon import route_territory
from planning.routing.needs import Needs, first_chance, last_chance
from planning.routing.roads import Roads
from planning.routing.sheets import route_table, stop_table
from planning.routing.trucks import Trucks
from planning.settings import Settings
from planning.tables.frames import Frames

PRICED_DAYS = 28
"""Risk and workload are looked at for so many days beyond the routes."""


@dataclass(frozen=True)
class Network:
    """The trucks, the roads, and who may serve whom, from the morning `as_of` on."""

    as_of: date
    trucks: Trucks
    roads: Roads
    coverage: Coverage

    @classmethod
    def of(cls, tables: Frames, as_of: date, days: int, settings: Settings) -> Self:
        """From the clean tables, which have at least one row in `vehicles`."""
        sites, trucks = tables["sites"], Trucks.of(tables, as_of, days, settings)
        places = [
            rows.rename(columns={key: "place_id"})[["place_id", "latitude", "longitude"]]
            for rows, key in ((sites, "site_id"), (trucks.depots, "location_id"))
        ]
        roads = Roads.of(pd.concat(places), tables["road_times"], settings.routing)
        return cls(as_of, trucks, roads, Coverage.of(sites, trucks, roads))


@dataclass(frozen=True)
class Routes:
    """`routes` has the columns of that table, and `stops` those of `sheets.stop_table`.

    By site: `cause` is why it cannot be routed, or else empty. `wait_until` is the day for a
    visit that is not on the routes: its last chance, or its first after them. It is NaN where
    that is beyond the days that were priced. `weekdays` is [site, 7], those on which its trucks
    run.
    """

    routes: pd.DataFrame
    stops: pd.DataFrame
    coverage: Coverage
    cause: np.ndarray
    wait_until: np.ndarray
    weekdays: np.ndarray


def routed_days(settings: Settings) -> int:
    """The routes are for the days before this one, counted from this morning."""
    return settings.tanks.lead_time_days + settings.routing.horizon_days


def plan_routes(network: Network, needs: Needs, days: int) -> Routes:
    """Choose days and routes together for the first so many `days`, territory by territory.

    `needs` has an entry for each of the network's sites, and as many days as its trucks.
    """
    trucks, roads, coverage = network.trucks, network.roads, network.coverage
    works = coverage.any_truck(trucks.works)
    is_open = needs.open & works
    booked = np.isfinite(needs.booked).any(axis=1)
    never = needs.open.any(axis=1) & ~is_open.any(axis=1) & ~booked & (coverage.cause == "")
    cause = np.where(never, "no truck for it runs on its visit days", coverage.cause)
    needs = replace(needs, open=is_open)

    tours = [
        replace(tour, calls=replace(tour.calls, site=territory.sites[tour.calls.site]))
        for territory in coverage.territories(is_open.any(axis=1) | booked)
        for tour in route_territory(
            needs[territory.sites], Dispatcher(territory, trucks, roads), days
        )
    ]
    stops = stop_table(tours, trucks, roads, len(needs))
    last = last_chance(is_open, needs.due)
    wait_until = np.where(last < days, first_chance(is_open, days), last)
    return Routes(
        route_table(stops, trucks, network.as_of),
        stops,
        coverage,
        cause,
        np.where(wait_until < needs.days, wait_until, np.nan),
        coverage.any_truck(trucks.weekdays),
    )

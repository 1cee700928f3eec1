"""What a dispatcher should know about the routes: who is not on them, and why."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from planning.routing.needs import Needs
from planning.routing.stage import Routes, routed_days
from planning.routing.tours import Why
from planning.tanks.data import FleetData
from planning.tanks.reasons import day_name
from planning.tanks.schedule import BOOKED, LEFT_OUT, NOT_ROUTED, ROUTED, Schedule
from planning.tanks.stops import unfilled
from planning.text.phrases import roughly
from planning.text.urls import redact

ROUTING_FAILED = "routing_failed"
_COLUMNS = ["subject_id", "kind", "message"]

Alerts = Iterator[tuple[str | None, str, str]]


def route_alerts(
    data: FleetData, needs: Needs, dates: Schedule, routed: Schedule, routes: Routes
) -> pd.DataFrame:
    """`dates` is the schedule before routing, and `routed` the one after."""
    alerts = [
        *_not_routed(data, routed, routes),
        *_left_out(data, dates, routed, routes),
        *_cut_bookings(data, needs, routed, routes),
        *_idle_trucks(data, routes),
        *_mixed_units(data, routes),
    ]
    return pd.DataFrame(alerts, columns=_COLUMNS)


def failure_alert(error: Exception) -> pd.DataFrame:
    cause = redact(f"{type(error).__name__}: {error}")
    message = f"Routing failed ({cause}). Visit dates and purchases are planned without routes."
    return pd.DataFrame([(None, ROUTING_FAILED, message)], columns=_COLUMNS)


def _not_routed(data: FleetData, plan: Schedule, routes: Routes) -> Alerts:
    """Bad coordinates are told at once; the want of a truck, when the visit draws near."""
    near = routes.coverage.misplaced | (plan.visit < routed_days(data.settings))
    for site in np.flatnonzero((plan.routing.status == NOT_ROUTED) & near):
        date = day_name(data.fleet.as_of, plan.visit[site])
        message = f"Not routed: {routes.cause[site]}. It keeps its date, {date}."
        yield data.fleet.site_id[site], "not_routed", message


def _left_out(data: FleetData, dates: Schedule, plan: Schedule, routes: Routes) -> Alerts:
    on, status = partial(day_name, data.fleet.as_of), plan.routing.status
    coverage, days = routes.coverage, routed_days(data.settings)
    works = coverage.any_truck(coverage.trucks.works)
    for site in np.flatnonzero((status == LEFT_OUT) | plan.routing.delayed):
        wanted, day = dates.visit[site], plan.visit[site]
        busy = works[site, wanted : min(max(day, wanted + 1), days)].any()
        cause = "the trucks' shifts are full" if busy else "its trucks are off, or their depot shut"
        if plan.state[site] == BOOKED and day == wanted:
            outcome = f"Move the booking, or send another truck; risk {plan.risk[site]:.0%}."
        else:
            verb = "is routed on" if status[site] == ROUTED else "is on no route before"
            outcome = (
                f"It {verb} {on(day)}, by when its risk has gone from "
                f"{dates.risk[site]:.0%} to {plan.risk[site]:.0%}."
            )
        verdict = "Put off from" if status[site] == ROUTED else "Left out on"
        yield data.fleet.site_id[site], "left_out", f"{verdict} {on(wanted)}: {cause}. {outcome}"

    stops, booked = routes.stops, data.fleet.booked
    made = set(zip(stops["site"], stops["day"], strict=True))
    further = (booked.day > dates.visit[booked.site]) & (status[booked.site] != NOT_ROUTED)
    further &= booked.day < np.minimum(days, data.fleet.closing_day[booked.site])
    further &= dates.has_visit(data.fleet)[booked.site]
    for site, day in zip(booked.site[further], booked.day[further], strict=True):
        if (site, day) not in made:
            message = f"Left out on {on(day)}: no truck is free for that booking. Move it."
            yield data.fleet.site_id[site], "left_out", message


def _cut_bookings(data: FleetData, needs: Needs, plan: Schedule, routes: Routes) -> Alerts:
    stops = routes.stops.assign(left=unfilled(needs, plan, routes.stops))
    for stop in stops[(stops["why"] == Why.BOOKED) & (stops["left"] > 0)].to_dict("records"):
        message = (
            f"The booking for {day_name(data.fleet.as_of, stop['day'])} takes "
            f"{roughly(stop['quantity'] + stop['left'])}, and its truck carries "
            f"{roughly(stop['quantity'])}. Book another visit for {roughly(stop['left'])}."
        )
        yield data.fleet.site_id[stop["site"]], "booking_cut", message


def _idle_trucks(data: FleetData, routes: Routes) -> Alerts:
    coverage = routes.coverage
    trucks = coverage.trucks
    located = trucks.depots[["latitude", "longitude"]].notna().all(axis=1).to_numpy()[trucks.depot]
    for truck in np.flatnonzero(~coverage.serves[coverage.group].any(axis=1)):
        name, depot = trucks.vehicles.iloc[truck][["vehicle_id", "location_id"]]
        cause = (
            f"no site within a shift of {depot} is one that it may serve. Check that depot's "
            "coordinates, and the truck's location_id, item_id, category and direction"
            if located[truck]
            else f"its depot, {depot}, has no coordinates in locations"
        )
        yield name, "truck_unused", f"Truck {name} gets no routes: {cause}."


def _mixed_units(data: FleetData, routes: Routes) -> Alerts:
    coverage, units = routes.coverage, data.fleet.sites["unit"].str.casefold()
    for group, serves in enumerate(coverage.serves):
        if len(found := sorted(units[serves].dropna().unique())) > 1:
            for name in coverage.trucks.vehicles["vehicle_id"][coverage.group == group]:
                message = (
                    f"Truck {name} may serve sites measured in {' and '.join(found)}, and its "
                    "loads add them up as they are. Use one unit, or tie it to an item or category."
                )
                yield name, "mixed_units", message

"""Move the visit dates onto truck days, so that they and the routes agree."""

import logging
import time
from dataclasses import replace

import numpy as np
import pandas as pd

from planning.routing.stage import PRICED_DAYS, Network, Routes, plan_routes, routed_days
from planning.series.calendar import WEEKDAYS, previous_working_day
from planning.tables.frames import Frames
from planning.tanks.data import FleetData
from planning.tanks.distribution import UsageDistribution
from planning.tanks.needs import needs_of, visit_weekdays
from planning.tanks.route_alerts import failure_alert, route_alerts
from planning.tanks.schedule import (
    BOOKED,
    LATER,
    LEFT_OUT,
    NOT_ROUTED,
    PLANNED,
    ROUTED,
    Routing,
    Schedule,
)
from planning.tanks.stops import route_stops

logger = logging.getLogger(__name__)


def with_routes(
    tables: Frames, data: FleetData, distribution: UsageDistribution, plan: Schedule
) -> tuple[Schedule, Frames]:
    """The schedule as the trucks will keep it, with `routes`, `route_stops` and their `alerts`.

    Should routing fail, the dates stand as they are, and an alert says why.
    """
    try:
        days, started = routed_days(data.settings), time.perf_counter()
        needs = needs_of(data, distribution, plan, days + PRICED_DAYS, days)
        network = Network.of(tables, data.fleet.as_of, needs.days, data.settings)
        routes = plan_routes(network, needs, days)
        routed = _rescheduled(data, distribution, plan, routes)
        found = {
            "routes": routes.routes,
            "route_stops": route_stops(data, needs, routed, routes),
            "alerts": route_alerts(data, needs, plan, routed, routes),
        }
        logger.info("Routing took %.1f s", time.perf_counter() - started)
        return routed, found
    except Exception as error:
        alert = failure_alert(error)
        logger.warning("%s", alert["message"].item(), exc_info=logger.isEnabledFor(logging.DEBUG))
        status = np.where(plan.has_visit(data.fleet), NOT_ROUTED, plan.routing.status)
        return replace(plan, routing=replace(plan.routing, status=status)), {"alerts": alert}


def _rescheduled(
    data: FleetData, distribution: UsageDistribution, plan: Schedule, routes: Routes
) -> Schedule:
    """A site's visit is its first stop. With none, it is the truck day for which it waits."""
    fleet, days = data.fleet, routed_days(data.settings)
    first = routes.stops.drop_duplicates("site").set_index("site").reindex(range(len(fleet)))
    has_visit, routable = plan.has_visit(fleet), routes.cause == ""
    has_stop = first["day"].notna().to_numpy()
    waits = np.where(np.isnan(routes.wait_until), _distant(data, plan, routes), routes.wait_until)
    waits = np.where(has_visit & routable & (plan.state == PLANNED), waits, plan.visit)
    visit = np.where(has_stop, first["day"], waits).astype(np.int64)
    missed = np.where(plan.state == BOOKED, visit < days, visit > np.maximum(plan.visit, plan.due))
    status = np.select([~routable, has_stop, missed], [NOT_ROUTED, ROUTED, LEFT_OUT], LATER)

    used = np.clip(distribution.used + distribution.usage(visit - distribution.since), 0, None)
    wanted = np.maximum(np.minimum(used, fleet.capacity) - fleet.headroom, 0)
    quantity = np.where(visit == plan.visit, plan.quantity, wanted)
    room = fleet.usable - distribution.used
    vehicles = routes.coverage.trucks.vehicles["vehicle_id"]
    return replace(
        plan,
        visit=visit,
        earliest=np.minimum(plan.earliest, visit),
        quantity=np.where(has_stop, first["quantity"], quantity),
        risk=np.where(room > 0, distribution.exceedance(visit - distribution.since, room), 1.0),
        routing=Routing(
            status=np.where(has_visit, status, plan.routing.status),
            vehicle=first["truck"].map(vehicles).to_numpy(object, na_value=None),
            why=first["why"].to_numpy(),
            delayed=visit > np.maximum(plan.visit, plan.due),
            unfilled=np.fmax(wanted - first["quantity"].to_numpy(), 0),
        ),
    )


def _distant(data: FleetData, plan: Schedule, routes: Routes) -> np.ndarray:
    """[site] its date, moved back to a weekday on which both it and a truck of its own work."""
    weeks, week = np.unique(visit_weekdays(data) & routes.weekdays, axis=0, return_inverse=True)
    names = pd.Series([",".join(np.compress(each, WEEKDAYS)) for each in weeks])[week]
    today, country = np.datetime64(data.fleet.as_of, "D"), data.settings.tanks.country or ""
    day = (previous_working_day(today + plan.visit, names, country) - today).astype(np.int64)
    return np.where(day >= routed_days(data.settings), day, plan.visit)

"""The tank half of a plan: clean tables in, visits out."""

from datetime import date

import numpy as np
import pandas as pd

from planning.settings import Settings
from planning.tables.frames import Frames, conform, stack
from planning.tables.records import ALERTS, DATA_ISSUES, HISTORIES, MODEL_SCORES
from planning.tables.routes import ROUTE_STOPS, ROUTES
from planning.tables.visits import VISIT_RECOMMENDATIONS
from planning.tanks.alerts import visit_alerts
from planning.tanks.data import FleetData
from planning.tanks.deliveries import DELIVERIES, planned_deliveries
from planning.tanks.distribution import UsageDistribution
from planning.tanks.histories import expected_levels, level_histories
from planning.tanks.methods import find_method, forecast_usage
from planning.tanks.reasons import reasons
from planning.tanks.routed import with_routes
from planning.tanks.schedule import DORMANT, Schedule, schedule
from planning.tanks.screening import screen_tickets

TABLES = (
    VISIT_RECOMMENDATIONS,
    ROUTES,
    ROUTE_STOPS,
    DELIVERIES,
    MODEL_SCORES,
    HISTORIES,
    ALERTS,
    DATA_ISSUES,
)


def plan_visits(tables: Frames, as_of: date, settings: Settings) -> Frames:
    """A visit for every site that will still be open for it, and the deliveries that follow.

    It takes the clean tables known on the morning `as_of`, and gives each of `TABLES` by name.
    `tanks.method` makes a usage distribution for each site, and `schedule` turns it into dates.
    Where there are `vehicles`, routing then moves those onto truck days.
    Quantities are in each site's own unit.
    """
    find_method(settings.tanks.method)
    if tables["sites"].empty:
        return {table.name: conform(table) for table in TABLES}
    data, short, ticket_issues = screen_tickets(FleetData.of(tables, as_of, settings))
    distribution = forecast_usage(settings.tanks.method, data)
    plan = schedule(data, distribution)
    routed = {table.name: conform(table) for table in (ROUTES, ROUTE_STOPS, ALERTS)}
    if len(tables.get("vehicles", ())):
        plan, found = with_routes(tables, data, distribution, plan)
        routed |= found
    is_open = data.fleet.closing_day > 0
    visits = _recommendations(data, distribution, plan, short)
    alerts = visit_alerts(data, distribution, plan, short)
    parts = (
        [_ranked(visits[is_open], plan.state[is_open], plan.routing.delayed[is_open])],
        [routed["routes"]],
        [routed["route_stops"]],
        [planned_deliveries(data, distribution, plan)],
        distribution.scores,
        [
            level_histories(data, plan.used)[is_open],
            expected_levels(data, distribution, plan)[is_open],
        ],
        [data.sensors.alerts, data.weather.alerts, alerts, routed["alerts"]],
        [data.sensors.data_issues, data.weather.data_issues, ticket_issues],
    )
    return {table.name: stack(table, part) for table, part in zip(TABLES, parts, strict=True)}


def _recommendations(
    data: FleetData, distribution: UsageDistribution, plan: Schedule, short: np.ndarray
) -> pd.DataFrame:
    """A site that gets no visit, or closes before it, keeps its row."""
    fleet = data.fleet
    served = plan.has_visit(fleet)

    def dates(days: np.ndarray) -> np.ndarray:
        return np.datetime64(fleet.as_of, "D") + days.astype("timedelta64[D]")

    return pd.DataFrame(
        {
            "site_id": fleet.sites["site_id"],
            "direction": fleet.sites["direction"],
            "basis": distribution.basis,
            "method": distribution.method,
            "level": fleet.level(plan.used),
            "daily_usage": plan.daily_usage,
            "limit_on": dates(plan.limit),
            "due_on": dates(plan.due),
            "visit_on": dates(np.where(served, plan.visit, np.nan)),
            "quantity": np.where(served, plan.quantity, np.nan),
            "risk": np.where(served, plan.risk, np.nan),
            "reason": reasons(data, distribution, plan, short),
            "earliest_on": dates(np.where(served, plan.earliest, np.nan)),
            "route_status": plan.routing.status,
            "vehicle_id": plan.routing.vehicle,
        }
    )


def _ranked(visits: pd.DataFrame, state: np.ndarray, delayed: np.ndarray) -> pd.DataFrame:
    """First those that must be visited first; among them the riskiest, then the longest due.

    Those that the trucks cannot serve in time stand before all.
    Sites with no visit follow, and dormant ones come last.
    """
    keys = visits["due_on"], -visits["risk"].round(6), visits["visit_on"]
    order = np.lexsort([*(key.to_numpy() for key in keys), ~delayed, state == DORMANT])
    return visits.assign(priority=np.argsort(order) + 1)

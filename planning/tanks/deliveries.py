"""The deliveries to come, which purchasing counts as demand at the supplying location."""

import numpy as np
import pandas as pd

from planning.tables.inputs import MAIN_LOCATION
from planning.tables.spec import SITE_UNITS, Table, day, number, text
from planning.tanks.data import FleetData
from planning.tanks.distribution import UsageDistribution
from planning.tanks.schedule import BOOKED, PLANNED, WILL_CALL, Schedule

HORIZON_DAYS = 366
"""Deliveries are projected this far, to span any ordinary lead time and review period."""

DELIVERIES = Table(
    "deliveries",
    "planned delivery",
    (
        text("site_id", "The site."),
        text("item_id", "The item that is delivered."),
        text("location_id", "The location that supplies it."),
        day("date", "The day of the delivery."),
        number("quantity", SITE_UNITS, "Expected quantity."),
    ),
    key=("site_id", "date"),
)


def planned_deliveries(
    data: FleetData, distribution: UsageDistribution, plan: Schedule
) -> pd.DataFrame:
    """The recommended visit, then one whenever as much is used as it is safe to let go."""
    fleet = data.fleet
    supplied = (
        fleet.sites["item_id"].notna().to_numpy()
        & ~fleet.collects
        & np.isin(plan.state, (PLANNED, BOOKED, WILL_CALL))
    )
    end = np.where(supplied, np.minimum(fleet.closing_day, HORIZON_DAYS), 0)
    safe_load = distribution.used + distribution.usage(np.maximum(plan.due - distribution.since, 0))
    load = np.clip(safe_load - fleet.headroom, fleet.full_load / 2, fleet.full_load)

    site = np.flatnonzero(plan.visit < end)
    found = [(site, plan.visit[site], plan.quantity[site])]
    filled = distribution.usage(plan.visit - distribution.since) - plan.routing.unfilled
    used = distribution.usage(-distribution.since)
    for today in range(int(end.max()) if len(site) else 0):
        tomorrow = distribution.usage(today + 1 - distribution.since)
        site = np.flatnonzero((tomorrow - filled > load) & (plan.visit < today) & (today < end))
        found.append((site, np.full(len(site), today), used[site] - filled[site]))
        filled[site], used = used[site], tomorrow

    site, days, quantity = map(np.concatenate, zip(*found, strict=True))
    order = np.lexsort((days, site))
    sites = fleet.sites[["site_id", "item_id", "location_id"]].iloc[site[order]]
    return sites.fillna({"location_id": MAIN_LOCATION}).assign(
        date=np.datetime64(fleet.as_of, "D") + days[order], quantity=quantity[order]
    )

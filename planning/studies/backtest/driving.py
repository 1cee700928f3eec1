"""The hours and kilometres that a strategy's visits take, with each day's stops routed alike."""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from planning.routing.needs import Needs
from planning.routing.roads import to_points
from planning.routing.stage import Network, plan_routes
from planning.series.seeds import sample
from planning.settings import Settings
from planning.studies.backtest.summary import Outcome, Tally
from planning.studies.backtest.tanks import Consumption
from planning.tables.frames import Frames

SPARE_TRUCKS = 3
"""Each truck is there so many times, every day, so that any strategy's visits can be made."""
NOTE = (
    "For hours and km, each day's visits of every strategy are routed alike, with as many trucks "
    "as they need. A late visit is a trip of its own, and also costs `routing.emergency_minutes`."
)


def neighbourhood(tables: Frames, count: int) -> tuple[np.ndarray, pd.DataFrame]:
    """The ids of so many sites that lie together, and twice their share of each kind of truck.

    A sample from all over the map would lie further apart than the customers do. A few
    sites have sharper peaks than many, hence the trucks to spare.
    """
    sites = tables["sites"].sort_values(["site_id", "latitude", "longitude"])
    sites = sites.drop_duplicates("site_id")
    ids = sites["site_id"].to_numpy()
    points = to_points(sites["latitude"].to_numpy(), sites["longitude"].to_numpy())
    located = np.flatnonzero(np.isfinite(points[:, 0]))
    if len(located) <= count:
        return ids[located if len(located) else sample(ids, count)], tables["vehicles"]
    tree, centres = KDTree(points[located]), points[located[sample(ids[located], 9)]]
    distances, nearest = tree.query(centres, count)
    typical = nearest[np.argsort(distances[:, -1], kind="stable")[len(centres) // 2]]
    vehicles = tables["vehicles"].sort_values("vehicle_id")
    kinds = vehicles.groupby(["location_id", "item_id", "direction", "category"], dropna=False)
    share = kinds["vehicle_id"].transform("size") * count / len(ids)
    return ids[located[typical]], vehicles[kinds.cumcount() < np.ceil(2 * share)]


def driving(
    clean: Frames, truth: Consumption, moved: np.ndarray, late: np.ndarray, settings: Settings
) -> Outcome:
    """`moved` is [site, day], NaN with no visit; `late` marks the visits that were emergencies.

    A truck's day is shared equally among its stops. Sites that cannot be routed count for nothing.
    """
    sites, days = moved.shape
    moved = np.where(truth.replayed[:, None], moved, np.nan)
    vehicles = clean["vehicles"].loc[clean["vehicles"].index.repeat(SPARE_TRUCKS)]
    always = {"work_days": "", "off_from": pd.NaT, "off_until": pd.NaT}
    tables = clean | {
        "vehicles": vehicles.assign(**always).reset_index(drop=True),
        "closures": clean["closures"].head(0),
    }
    no_holidays = settings.tanks.model_copy(update={"country": None})
    settings = settings.model_copy(update={"tanks": no_holidays})
    network = Network.of(tables, truth.timeline.start, days, settings)
    nothing, capacity = np.zeros((sites, days)), truth.fleet.capacity
    booked = np.where(late, np.nan, np.maximum(moved, 0))
    needs = Needs(
        **dict.fromkeys(("quantity", "spread", "risk", "usage"), nothing),
        **dict.fromkeys(("safe_load", "most", "least"), capacity),
        open=np.zeros((sites, days), bool),
        booked=booked,
        due=np.full(sites, days),
    )
    stops = plan_routes(network, needs, days).stops
    tours = stops.assign(km=stops["km"] + stops["home_km"]).groupby(["day", "truck"])
    hours, km = (
        np.bincount(stops["site"], tours[name].transform("mean"), sites).astype(float)
        for name in ("hours", "km")
    )

    alone = np.isfinite(moved).sum(axis=1) - np.bincount(stops["site"], minlength=sites)
    for territory in network.coverage.territories(truth.replayed):
        rows, routing = territory.sites, settings.routing
        ways = (territory.depot, rows), (rows, territory.depot)
        own_hours, own_km = np.sum([network.roads.between(*way) for way in ways], axis=0)
        hours[rows] += alone[rows] * (own_hours + routing.stop_minutes / 60)
        hours[rows] += late[rows].sum(axis=1) * routing.emergency_minutes / 60
        km[rows] += alone[rows] * own_km
    return {"hours": Tally(hours[truth.replayed]), "km": Tally(km[truth.replayed])}

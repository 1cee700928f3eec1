"""Drive the routes that `planning.plan` lays out, each working day, and count the hours."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

import planning
from benchmarks.replays import fleets, visits
from benchmarks.replays.fleets import Fleet
from benchmarks.replays.rivals import recorded
from benchmarks.replays.visits import Log

TRUCK, SHIFT_HOURS, OVERTIME = 12_000.0, 8.0, 0.5
SPEED, DETOUR, STOP_HOURS, RELOAD_HOURS, EMERGENCY_HOURS = 50.0, 1.3, 0.25, 0.5, 2.0
DEPOT, KM_PER_DEGREE, WEEKS = (45.0, -73.0), 111.195, 16


@dataclass(frozen=True)
class Territory:
    """A fleet on a map. `places` is km east and north of the depot, which is the last row."""

    fleet: Fleet
    places: np.ndarray
    trucks: int

    @property
    def hours(self) -> np.ndarray:
        return np.linalg.norm(self.places[:, None] - self.places, axis=-1) * DETOUR / SPEED


def make_territory(
    name: str, fleet: Fleet, copies: int, starts_on: str, radius: float, trucks: int
) -> Territory:
    """Tanks of 900 to 2,200 litres: two thirds in eight towns, the rest in the country."""
    random = np.random.default_rng(0)
    rows = np.tile(np.arange(len(fleet.capacity)), copies)
    first = fleet.days.get_loc(starts_on)
    end = first + 7 * WEEKS
    capacity = random.choice([900.0, 1200.0, 2200.0], len(rows))
    scale = capacity / fleet.capacity[rows] * random.uniform(0.4, 0.9, len(rows))
    fleet = replace(
        fleet,
        name=name,
        days=fleet.days[:end],
        usage=fleet.usage[rows, :end] * scale[:, None],
        capacity=capacity,
        first=first,
        known_from=np.where(np.arange(len(rows)) % 8 == 7, first - 120, 0),
        metered=fleet.metered[rows],
        scored=np.ones(len(rows), bool),
        temperature=None if fleet.temperature is None else fleet.temperature[:end],
    )
    towns = random.uniform(-radius, radius, (8, 2))[random.integers(8, size=len(rows))]
    in_town = random.random((len(rows), 1)) < 2 / 3
    places = np.where(
        in_town, random.normal(towns, 1.5), random.uniform(-radius, radius, towns.shape)
    )
    return Territory(fleet, np.vstack([places, [0, 0]]), trucks)


def heating(data: Path) -> Territory:
    return make_territory("heating", fleets.gas_weather(data), 2, "2021-11-01", 35, 2)


def metered(data: Path) -> Territory:
    return make_territory("metered", fleets.gas_half(data), 1, "2022-01-03", 45, 1)


def used_oil(data: Path) -> Territory:
    return make_territory("used_oil", fleets.pasta(data), 2, "2018-02-05", 25, 2)


TERRITORIES = {each.__name__: each for each in (heating, metered, used_oil)}

# (today, the log so far) -> per truck, its trips from the depot; a trip is a list of sites
Router = Callable[[int, Log], list[list[list[int]]]]


def drive(trips: list[list[int]], hours: np.ndarray, used: np.ndarray) -> float:
    """One truck's day. With too little left for a stop, it goes to the depot and comes back."""
    total = RELOAD_HOURS * max(len(trips) - 1, 0)
    for trip in trips:
        here, left = -1, TRUCK
        for site in trip:
            total += hours[here, site] + STOP_HOURS
            if used[site] > left:
                total, left = total + 2 * hours[site, -1] + RELOAD_HOURS, left + TRUCK
            here, left = site, left - used[site]
        total += hours[here, -1]
    return total + OVERTIME * max(total - SHIFT_HOURS, 0)


def replay(territory: Territory, router: Router) -> dict[str, float]:
    """A tank at its limit gets a trip of its own the next morning, before the day is planned."""
    fleet, hours, random = territory.fleet, territory.hours, np.random.default_rng(0)
    sites, days = fleet.usage.shape
    log = Log(np.full((sites, days), np.nan), np.full((sites, days), np.nan))
    used, habit = np.zeros(sites), random.uniform(0.1, 0.85, sites)
    worked = emergencies = 0.0
    for day in range(days):
        if day < fleet.first:
            visited = used >= habit * fleet.capacity
            habit = np.where(visited, random.uniform(0.4, 0.85, sites), habit)
        else:
            visited = used >= fleet.capacity
            emergencies += visited.sum()
            worked += (2 * hours[-1, :-1] + STOP_HOURS + EMERGENCY_HOURS)[visited].sum()
            trucks = router(day, log) if fleet.days[day].day_of_week < 5 else []
            assert len(trucks) <= territory.trucks, "more trucks than there are"
            for trips in trucks:
                trips = [[site for site in trip if not visited[site]] for trip in trips]
                worked += drive([trip for trip in trips if trip], hours, used)
                visited[[site for trip in trips for site in trip]] = True
        visited |= day == fleet.known_from
        known = day >= fleet.known_from
        log.moved[visited & known, day] = used[visited & known]
        used = np.minimum(np.where(visited, 0, used) + fleet.usage[:, day], fleet.capacity)
        gauge = used + random.normal(0, visits.NOISE, sites) * fleet.capacity
        log.used[:, day] = np.where(known & fleet.metered, gauge.clip(0, fleet.capacity), np.nan)
    drops = log.moved[:, fleet.first :]
    return {
        "hours_per_1000": 1000 * worked / np.nansum(drops),
        "service": 1 - emergencies / np.isfinite(drops).sum(),
        "load": np.nanmean(drops / fleet.capacity[:, None]),
    }


def tables(territory: Territory, today: int, log: Log) -> dict[str, pd.DataFrame]:
    known = visits.tables(territory.fleet, today, log)
    east, north = territory.places[:-1].T / KM_PER_DEGREE
    latitude, longitude = DEPOT[0] + north, DEPOT[1] + east / np.cos(np.radians(DEPOT[0]))
    known["sites"] = known["sites"].assign(
        latitude=latitude, longitude=longitude, visit_days="Mon,Tue,Wed,Thu,Fri"
    )
    return known


def product(territory: Territory) -> Router:
    routing = {
        "speed_kmh": SPEED,
        "detour_factor": DETOUR,
        "stop_minutes": 60 * STOP_HOURS,
        "reload_minutes": 60 * RELOAD_HOURS,
        "emergency_minutes": 60 * EMERGENCY_HOURS,
    }
    trucks = {"vehicle_id": [f"V{n}" for n in range(territory.trucks)], "capacity": TRUCK}
    more = {
        "locations": pd.DataFrame(
            [{"location_id": "main", "latitude": DEPOT[0], "longitude": DEPOT[1]}]
        ),
        "vehicles": pd.DataFrame(
            {**trucks, "shift_hours": SHIFT_HOURS, "work_days": "Mon,Tue,Wed,Thu,Fri"}
        ),
    }

    def router(today: int, log: Log) -> list[list[list[int]]]:
        day, settings = (
            territory.fleet.days[today].date(),
            {"tanks": {"lead_time_days": 0}, "routing": routing},
        )
        stops = planning.plan(tables(territory, today, log) | more, as_of=day, settings=settings)[
            "route_stops"
        ]
        stops = stops[stops["route_on"] == day].sort_values(["vehicle_id", "trip", "stop"])
        assert stops["site_id"].is_unique, "a site is visited twice in a day"
        return [
            [[int(site[1:]) for site in trip["site_id"]] for _, trip in truck.groupby("trip")]
            for _, truck in stops.groupby("vehicle_id")
        ]

    return router


def judge(territory: Territory) -> dict[str, dict[str, float]]:
    name, result = territory.fleet.name, replay(territory, product(territory))
    ratios = {
        f"hours/{rival}": result["hours_per_1000"] / theirs["hours_per_1000"]
        for rival, theirs in recorded("rounds")[name].items()
    }
    return {name: ratios | result}

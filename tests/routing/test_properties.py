"""What holds for the routes of any fleet, checked from the published tables alone."""

import numpy as np
import pandas as pd
import pytest

from planning.routing import dispatch, search
from tests.routing.dealer import DEPOT, at, plan, tank, told, truck


def random_dealer(seed):
    """From idle trucks to far too few, of mixed sizes, shifts and duties, at two depots."""
    random = np.random.default_rng(seed)
    tanks = [
        tank(
            f"T{number:02d}",
            *random.uniform(-40, 40, 2),
            filled=-random.integers(10, 55),
            direction=random.choice(["delivery", "collection"], p=[0.7, 0.3]),
            visit_days=random.choice(["", "Mon-Fri", "Tue,Fri"]),
        )
        for number in range(60)
    ]
    trucks = [
        truck(
            f"V{number}",
            random.choice([800.0, 2500.0, 9000.0]),
            shift_hours=random.choice([4, 6.5, 9]),
            work_days=random.choice(["Mon-Fri", "Mon,Tue,Fri"]),
            direction=random.choice([None, "delivery"]) if number else None,
            location_id=random.choice(["main", "east"], p=[0.8, 0.2]),
        )
        for number in range(1 + seed % 6)
    ]
    return tanks, trucks, [DEPOT, {"location_id": "east", **at(30)}]


def haversine(places):
    north, east = np.radians(places).T
    half = np.sin(np.diff(north) / 2) ** 2
    half += np.cos(north[1:]) * np.cos(north[:-1]) * np.sin(np.diff(east) / 2) ** 2
    return 2 * 6371.0088 * np.arcsin(np.sqrt(half)).sum()


@pytest.mark.parametrize("seed", range(6))
def test_routes_keep_every_limit_and_agree_with_the_visits(seed, monkeypatch):
    monkeypatch.setattr(dispatch, "MOST_CALLS", 15 if seed % 2 else 250)
    tanks, trucks, depots = random_dealer(seed)
    result = plan(tanks, trucks, locations=depots)
    sites = pd.DataFrame(row for row, _ in tanks).set_index("site_id")
    stops, visits = result["route_stops"].join(sites, on="site_id"), result["visits"]
    routes = result["routes"].set_index(["route_on", "vehicle_id"])
    assert len(stops) > 5
    assert not stops.duplicated(["route_on", "site_id"]).any()
    assert set(stops.query("visit_days == 'Tue,Fri'")["route_on"]) <= {1, 4}

    for (day, name), made in stops.groupby(["route_on", "vehicle_id"]):
        vehicle, route = trucks[int(name[1:])], routes.loc[day, name]
        depot = depots[vehicle["location_id"] == "east"]
        home = [[depot["latitude"], depot["longitude"]]]
        trips = [trip[["latitude", "longitude"]] for _, trip in made.groupby("trip")]
        km = 1.3 * sum(haversine(np.r_[home, trip, home]) for trip in trips)
        hours = km / 50 + len(made) / 4 + (len(trips) - 1) / 2
        assert route[["km", "hours", "stops"]].tolist() == pytest.approx([km, hours, len(made)])
        assert hours <= vehicle["shift_hours"]
        assert made.groupby("trip")["quantity"].sum().max() <= vehicle["capacity"]
        assert day in ({0, 1, 4} if "," in vehicle["work_days"] else range(5))
        assert vehicle["direction"] is None or set(made["direction"]) == {"delivery"}

    first = stops.drop_duplicates("site_id").set_index("site_id").sort_index()
    routed = visits.query("route_status == 'routed'")
    assert routed.index.equals(first.index)
    for ours, theirs in (("visit_on", "route_on"), ("quantity",) * 2, ("vehicle_id",) * 2):
        assert routed[ours].tolist() == first[theirs].tolist()
    assert (visits.query("route_status in ('later', 'left_out')")["visit_on"] >= 7).all()
    dates = plan(tanks, [])["visits"]["visit_on"]
    late = visits.index[visits["visit_on"] > np.maximum(visits["due_on"], dates)]
    assert told(result, "left_out").keys() == set(late)


def test_a_rerun_gives_the_same_routes_whatever_the_order_of_rows():
    tanks, trucks, depots = random_dealer(3)
    one = plan(tanks, trucks, locations=depots)
    other = plan(tanks[::-1], trucks[::-1], locations=depots[::-1])
    for name in ("routes", "route_stops", "visits"):
        pd.testing.assert_frame_equal(one[name], other[name], check_exact=True)


def test_no_search_sees_more_calls_than_its_limit_and_still_all_are_served(monkeypatch):
    sizes, solve = [], search.solve
    monkeypatch.setattr(dispatch, "MOST_CALLS", 12)
    monkeypatch.setattr(search, "solve", lambda p, n: sizes.append(len(p.calls)) or solve(p, n))
    tanks = [tank(f"T{n}", n % 8, n // 8) for n in range(64)]
    result = plan(tanks, [truck(f"V{n}") for n in range(8)], routing={"horizon_days": 1})
    assert max(sizes) <= 12
    assert len(result["route_stops"]) == 64

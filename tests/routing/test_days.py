"""Which day each site is served on, and what the dispatcher is told."""

import pytest

import planning
from tests.routing.dealer import DEPOT, at, days, plan, tables, tank, told, truck
from tests.tanks.sites import MONDAY, day, ticket


def test_one_stop_by_hand():
    result = plan([tank("A", 0, 20, unit="L")])
    route, stop = result["routes"].iloc[0], result["route_stops"].iloc[0]
    assert route[["km", "hours", "quantity"]].tolist() == pytest.approx([52, 1.29, 1000], 1e-4)
    assert stop[["trip", "stop", "arrival_hours"]].tolist() == pytest.approx([1, 1, 0.52], 1e-4)
    assert stop["reason"].startswith("Must go: overdue since ")
    assert stop["reason"].endswith("; about 1,000 L, risk 100%.")


def test_a_neighbour_is_topped_up_but_not_a_full_tank_nor_one_far_off():
    tanks = [
        tank("due", 30, item_id="OIL"),
        tank("near", 30, 1, filled=-35, item_id="OIL"),
        tank("full", 30, -1, filled=-3),
        tank("far", -30, filled=-25),
        tank("fussy", 31, filled=-35, min_drop=850),
    ]
    result, alone = plan(tanks, routing={"horizon_days": 2}), plan(tanks, [])
    assert days(result) == {"due": 0, "near": 0}
    near = result["visits"].loc["near"]
    assert near[["visit_on", "earliest_on", "vehicle_id"]].tolist() == [0, 0, "V"]
    assert near["quantity"] == pytest.approx(700, rel=0.02)
    assert "early to save truck time" in near["reason"]
    assert result["route_stops"].set_index("site_id")["reason"]["near"].startswith("On the way")
    assert result["visits"]["route_status"]["far"] == "later"
    assert result["deliveries"].query("site_id == 'near'")["date"].min() == 0
    assert alone["deliveries"].query("site_id == 'near'")["date"].min() > 5
    assert alone["routes"].empty and alone["visits"]["route_status"].isna().all()


def test_notice_visit_days_work_days_and_closures_are_kept():
    tanks = [tank("A", 5), tank("B", 6, visit_days="Sat"), tank("C", 7, lead_time_days=4)]
    closures = [{"starts_on": day(2), "ends_on": day(2), "location_id": "main"}]
    trucks = [truck(work_days="Mon,Wed-Sun")]
    assert days(plan(tanks, trucks, notice=1, closures=closures)) == {"A": 3, "B": 5, "C": 4}


def test_no_truck_runs_on_a_public_holiday():
    good_friday = 32
    assert days(plan([tank("A", 5)], notice=good_friday)) == {"A": good_friday}
    assert days(plan([tank("A", 5)], notice=good_friday, country="CA-ON")) == {"A": good_friday + 1}


def test_a_truck_in_the_workshop_delays_the_visit_and_says_so():
    result = plan([tank("A", 5)], [truck(off_from=day(-1), off_until=day(9))])
    assert result["visits"].loc["A", ["visit_on", "route_status"]].tolist() == [10, "left_out"]
    assert "its trucks are off" in told(result, "left_out")["A"]
    assert "or later" in result["visits"]["reason"]["A"]


def test_distant_dates_fall_on_days_that_trucks_run():
    tanks = [tank(f"T{n}", 30, n, filled=-1 - n) for n in range(16)]
    visits = plan(tanks, [truck(work_days="Wed")])["visits"]
    assert set(visits["visit_on"] % 7) == {2}
    assert (visits["due_on"] - visits["visit_on"]).between(0, 6).all()


def test_bookings_are_kept_and_will_call_sites_wait_for_one():
    tanks = [tank("due", 9), tank("booked", 9, filled=-30), tank("calls", 9, mode="will_call")]
    tanks += [tank("called", 9, mode="will_call"), tank("held", 9, mode="hold")]
    booked = [("booked", 3, None), ("called", 0, 300), ("held", 1, 300), ("called", 4, 200)]
    visits = [ticket(on, quantity, name, status="booked") for name, on, quantity in booked]
    result = plan(tanks, visits=visits, notice=1)
    assert days(result) == {"due": 1, "booked": 3, "called": 0}
    assert result["route_stops"].query("site_id == 'called'")["quantity"].tolist() == [300, 200]


def test_a_booking_with_no_truck_keeps_its_day():
    booking = ticket(5, 300, "A", status="booked")
    result = plan([tank("A", 5, filled=-30)], [truck(work_days="Mon-Fri")], visits=[booking])
    assert result["visits"].loc["A", ["visit_on", "route_status"]].tolist() == [5, "left_out"]
    assert "Move the booking" in told(result, "left_out")["A"]
    assert "on no route" in result["visits"]["reason"]["A"]


@pytest.mark.parametrize("mode", ["auto", "will_call"])
def test_a_booking_for_more_than_a_truckload_says_what_remains(mode):
    booked = [("A", 0, 900), ("B", 0, 600), ("B", 2, 700)]
    visits = [ticket(on, quantity, name, status="booked") for name, on, quantity in booked]
    tanks = [tank(name, 5, filled=-48, mode=mode) for name in "AB"]
    result = plan(tanks, [truck(capacity=600)], visits=visits)
    cut = told(result, "booking_cut")
    assert cut["A"].endswith("takes 900, and its truck carries 600. Book another visit for 300.")
    assert cut["B"].endswith("for 100.")
    assert result["route_stops"]["reason"].str.contains("a truckload, which leaves").sum() == 2


def test_a_stop_that_is_a_trip_of_its_own_is_not_said_to_be_on_the_way():
    past = [ticket(-30 - 40 * back, 650 + back % 3 * 150, "A") for back in range(12)]
    result = plan([(tank("A", 5)[0], past)], routing={"emergency_minutes": 100_000})
    stop = result["route_stops"].iloc[0]
    assert (stop["kind"], stop["reason"][:6]) == ("on_the_way", "Early:")


def test_a_small_truck_reloads_and_a_large_tank_gets_what_it_carries():
    result = plan([tank(name, 0, 10) for name in "ABC"], [truck(capacity=900)])
    route = result["routes"].iloc[0]
    assert route[["trips", "quantity"]].tolist() == [3, 2700]
    assert route["hours"] == pytest.approx(3 * (0.52 + 0.25) + 2 * 0.5, 1e-4)
    assert "a truckload, which leaves 100" in result["route_stops"]["reason"][0]


def test_a_tank_that_lasts_three_days_is_served_again():
    past = [ticket(-3 * back, 750, "A") for back in range(1, 40)]
    stops = plan([(tank("A", 5)[0], past)])["route_stops"]
    assert stops["route_on"].tolist() == [0, 3, 6]
    assert stops["quantity"].tolist() == pytest.approx([750] * 3, rel=0.02)


def test_a_slight_rise_in_usage_does_not_bring_further_stops_a_day_forward():
    past = [ticket(-2 * back, 660 + back % 5 * 4, "A") for back in range(1, 40)]
    assert plan([(tank("A", 5)[0], past)])["route_stops"]["route_on"].tolist() == [0, 2, 4, 6]


def test_short_of_trucks_the_most_urgent_go_first_and_the_rest_are_named():
    """A day has room for one stop, and the nearest site is the least urgent."""
    tanks = [tank("dry", 60), tank("low", -55, filled=-50), tank("due", 0, 50, filled=-49)]
    result = plan(tanks, [truck(shift_hours=3.5)], routing={"horizon_days": 2})
    assert days(result) == {"dry": 0, "low": 1}
    assert result["visits"].loc["due", ["visit_on", "route_status"]].tolist() == [2, "left_out"]
    assert told(result, "left_out").keys() == {"low", "due"}
    assert f"{result['visits']['risk']['due']:.0%}" in told(result, "left_out")["due"]


@pytest.mark.parametrize("horizon_days", [2, 7])
def test_a_peak_is_started_early(horizon_days):
    """Twelve sites are due on one day, and a day has room for three."""
    tanks = [tank(f"T{n}", 5, n / 10, filled=-46) for n in range(12)]
    routing = {"horizon_days": horizon_days, "stop_minutes": 140}
    result = plan(tanks, routing=routing)
    assert set(result["visits"]["due_on"]) == {3}
    assert len(result["route_stops"].query("route_on < 2")) == 6
    assert not told(result, "left_out")


def test_trucks_keep_to_their_depot_product_and_direction():
    tanks = [
        tank("oil", 5, item_id="OIL", location_id="main"),
        tank("gas", 5, item_id="GAS", location_id="main"),
        tank("waste", 5, direction="collection", location_id="main"),
        tank("theirs", 6, item_id="OIL", location_id="north"),
        tank("anyones", 0, 45, item_id="OIL"),
        tank("nobodys", 5, item_id="COAL", location_id="main"),
    ]
    trucks = [
        truck("oiler", item_id="OIL"),
        truck("bobtail", item_id="GAS"),
        truck("vacuum", direction="collection"),
        truck("northern", item_id="OIL", location_id="north"),
        truck("lost", item_id="OIL", location_id="nowhere"),
    ]
    result = plan(tanks, trucks, locations=[DEPOT, {"location_id": "north", **at(0, 50)}])
    assert result["visits"]["vehicle_id"].dropna().to_dict() == {
        "oil": "oiler",
        "gas": "bobtail",
        "waste": "vacuum",
        "theirs": "northern",
        "anyones": "northern",
    }
    assert told(result, "not_routed").keys() == {"nobodys"}
    assert "item_id COAL with direction delivery" in told(result, "not_routed")["nobodys"]
    assert "no coordinates" in told(result, "truck_unused")["lost"]


def test_sites_that_cannot_be_placed_keep_their_dates_and_sway_no_others():
    causes = {
        "no coordinates": {"latitude": None},
        "has no coord": {"latitude": 0, "longitude": 0},
        "look swapped": {"latitude": -73.1, "longitude": 45.1},
        "longitude's sign": {"longitude": 73.1},
        "not fit in a shift": at(400),
    }
    good = [tank("A", 5), tank("B", 6, filled=-35)]
    tanks = good + [tank(name, 5, filled=-44, **place) for name, place in causes.items()]
    result, dates = plan(tanks), plan(tanks, [])["visits"]["visit_on"]
    for name in causes:
        assert name in told(result, "not_routed")[name]
        visit = result["visits"].loc[name]
        assert (visit["visit_on"], visit["route_status"]) == (dates[name], "not_routed")
        assert "on no route" in visit["reason"]
    assert days(result) == days(plan(good))


def test_road_times_replace_straight_lines_where_they_are_given():
    drives = [("main", "A", 60, 70), ("A", "main", 30, None), ("main", "B", 0, 0)]
    roads = [dict(zip(("from_id", "to_id", "minutes", "km"), d, strict=True)) for d in drives]
    tanks = [tank("A", 5, visit_days="Mon"), tank("B", 0, 20, visit_days="Tue")]
    routes = plan(tanks, road_times=roads)["routes"]
    assert routes["hours"].tolist() == pytest.approx([1.75, 1.29], 1e-4)
    assert routes["km"].tolist() == pytest.approx([70 + 25, 52], 1e-4)


def test_if_routing_fails_the_dates_are_still_published(monkeypatch):
    monkeypatch.setattr("planning.routing.search.solve", lambda *_: 1 / 0)
    tanks = [tank("A", 5), tank("B", 6, filled=-35)]
    result = planning.plan(tables(tanks), MONDAY)
    dates = planning.plan(tables(tanks, []), MONDAY)["visit_recommendations"]["visit_on"]
    assert result["visit_recommendations"]["visit_on"].equals(dates)
    assert result["routes"].empty
    assert "ZeroDivisionError" in told(result, "routing_failed").popitem()[1]

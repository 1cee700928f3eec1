"""The backtest's hours and kilometres."""

from datetime import timedelta

import pytest

from planning.settings.load import parse_settings
from planning.studies import backtest
from planning.studies.backtest import driving
from tests.routing.dealer import DEPOT, at, tables, truck
from tests.studies.test_backtest import START, figures, valid
from tests.tanks.sites import site, tickets


def test_neighbours_that_the_company_served_apart_share_the_plans_trips():
    """Each was filled every 14 days, three days after the other: four trips of 52 km in 28 days."""
    tanks = [
        (site(name, **at(0, 20)), tickets(14, 700, 30, last, name))
        for name, last in (("A", 27), ("B", 24))
    ]
    settings = parse_settings({"tanks": {"lead_time_days": 0}})
    known = valid(tables(tanks), 28, settings)
    finding = backtest.run(known, START, START + timedelta(27), settings)
    actual, planned = (figures(finding, "tanks", each) for each in ("actual", "planned"))
    assert [actual["km"], actual["hours"]] == pytest.approx([4 * 52, 4 * 1.29], 1e-4)
    assert planned["km"] == pytest.approx(planned["visits"] / 2 * 52, 1e-4)
    assert "km" in finding.answer


def test_a_large_fleet_is_sampled_in_one_piece_with_its_share_of_trucks():
    towns = [(site(f"{town}-{n}", **at(50 * town, n)), []) for town in range(5) for n in range(6)]
    trucks = [truck(f"V{n}") for n in range(10)] + [truck("W", direction="collection")]
    given = tables(towns, trucks, locations=[DEPOT])
    del given["visits"]
    ids, vehicles = driving.neighbourhood(valid(given, 1, parse_settings(None)), 6)
    assert len({name[0] for name in ids}) == 1
    assert len(vehicles) == 4 + 1

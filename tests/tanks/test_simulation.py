import numpy as np
import pytest

from planning.tanks.simulation import TOLERANCE, lowest_safety, simulate


def visits(outcome):
    return {int(day): outcome.moved[0, day] for day in np.flatnonzero(outcome.visited[0])}


def test_a_true_forecast_visits_on_the_last_safe_morning():
    outcome = simulate(np.full((1, 7), 0.3), 0.3, 0.0)
    assert visits(outcome) == pytest.approx({3: 0.9, 6: 0.9})
    assert outcome.service == [1]


def test_a_safety_level_brings_the_visit_forward():
    assert visits(simulate(np.full((1, 5), 0.3), 0.3, 0.2)) == pytest.approx({2: 0.6, 4: 0.6})


def test_a_dry_tank_gets_an_emergency_visit_and_the_usage_beyond_it_is_lost():
    outcome = simulate(np.array([[0.3, 0.9, 0.1, 0.1, 0.1, 0.1]]), 0.3, 0.0)
    assert visits(outcome) == pytest.approx({2: 1.0, 5: 0.3})
    assert outcome.service == [0.5]


def test_a_sensor_corrects_a_forecast_that_is_too_low():
    usage = np.full((1, 40), 0.125)
    assert simulate(usage, 0.05, 0.1).service == [0]
    assert simulate(usage, 0.05, 0.1, read_every=1).service == [1]


def test_unknown_days_are_skipped():
    usage = np.array([[0.3, np.nan, 0.3, np.nan, 0.3, 0.3]])
    assert visits(simulate(usage, 0.3, 0.0)) == pytest.approx({5: 0.9})


def test_bisection_finds_each_sites_lowest_safety():
    """A tank that is dry after 10 days needs 1 − 10 × the expected rate in hand."""
    usage, expected = np.full((3, 200), 0.1001), np.array([[0.05], [0.08], [0.12]])
    safety = lowest_safety(lambda level: simulate(usage, expected, level), np.ones(3))
    assert safety == pytest.approx([0.5, 0.2, 0.0], abs=TOLERANCE)
    assert (simulate(usage, expected, safety[:, None]).service == 1).all()

"""Gauges as they behave, and weather that cannot be right, through `planning.plan`."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.tanks.sites import (
    alerts,
    day,
    plan,
    readings,
    served,
    site,
    stage,
    ticket,
    tickets,
    visit,
)
from tests.tanks.telemetry.gauges import days, fleet_tables, sawtooth


def levels(last=-10, every=30, count=200, noise=3.0):
    """The evenings of a tank that uses 20 a day, and was last filled on the day `last`."""
    used = 20 * ((np.arange(-count, 0) - last) % every + 1)
    return 1000 - used + np.random.default_rng(0).normal(0, noise, count)


@pytest.mark.parametrize("age", [1, 3, 9])
def test_a_reading_over_the_phone_is_carried_forward(age):
    result = plan(visits=tickets(last=-20), readings=readings([300], last=-age))
    assert visit(result).level == approx(300 - 20 * (age - 1), abs=2)
    assert alerts(result) == {"reading_disagrees"}
    assert f"a reading on {day(-age):%a} {day(-age).day} " in visit(result).reason


def test_a_reading_that_agrees_or_that_a_fill_followed_changes_nothing():
    for given in (readings([860], last=-4), readings([300], last=-15)):
        result = plan(visits=tickets(), readings=given)
        assert visit(result).level == approx(800, abs=5)
        assert not alerts(result)


def test_a_reading_far_fuller_than_expected_is_followed_with_a_wider_margin():
    doubted = visit(plan(visits=tickets(last=-30), readings=readings([800])))
    assert doubted.level == approx(800, abs=10)
    assert 19 < doubted.due_on < visit(plan(visits=tickets())).due_on - 5


def test_a_partial_load_after_the_last_reading_is_added_to_it():
    visits = [*tickets(last=-20), ticket(-2, 100, status="partial")]
    found = visit(plan(visits=visits, readings=readings([300], last=-5)))
    assert found.level == approx(300 - 4 * 20 + 100, abs=2)


def test_a_sensor_that_falls_silent_when_low_is_no_refill():
    seen = levels(last=-22)
    seen[-22:] = 1000 - 35 * np.arange(1, 23)
    result = plan(visits=tickets(last=-22), readings=readings(seen[:-5], last=-6))
    assert visit(result).level == approx(230, abs=30)
    assert alerts(result) == {"sensor_silent"}


@pytest.mark.parametrize("noise", [3, 10])
@pytest.mark.parametrize("jammed", [8, 20])
@pytest.mark.parametrize("ticketed", [True, False])
def test_a_gauge_that_jams_and_jitters_is_stuck(noise, jammed, ticketed):
    seen = levels(last=-28, noise=noise)
    seen[-jammed:] = np.random.default_rng(1).normal(seen[-jammed - 1], noise, jammed)
    result = plan(visits=tickets(last=-28) * ticketed, readings=readings(seen))
    assert alerts(result) == {"sensor_stuck"}
    assert visit(result).level == approx(440, abs=50)


@pytest.mark.parametrize("step", [20, 50])
def test_a_gauge_that_moves_in_coarse_steps_gives_the_rate_and_no_alert(step):
    used, moved = sawtooth(np.random.default_rng(0).normal(6, 0.6, 400), 600)
    result = stage(**fleet_tables(np.round(used / step) * step, moved))
    found = visit(result, "S000")
    assert found.daily_usage == approx(6, rel=0.1)
    assert found.due_on > 0.7 * (1000 - used[-1]) / 6
    assert result["alerts"].empty


def test_a_site_that_has_often_paused_as_long_is_idle_and_not_jammed():
    used, moved = sawtooth(np.where(np.arange(300) % 60 < 40, 20.0, 0.0))
    used += np.random.default_rng(0).normal(0, 3, 300)
    assert stage(**fleet_tables(used, moved))["alerts"].empty


@pytest.mark.parametrize("direction", ["delivery", "collection"])
@pytest.mark.parametrize("unit", ["percent", "empty_space"])
@pytest.mark.parametrize("said", [True, False])
def test_a_gauge_in_another_unit_is_read_rightly_and_named_if_unsaid(direction, unit, said):
    held = levels() if direction == "delivery" else 1000 - levels()
    given = readings(held / 10 if unit == "percent" else 1000 - held)
    sites = [site(direction=direction, reading_unit=unit if said else None)]
    result = plan(sites=sites, readings=given)
    assert visit(result).level == approx(held[-1], abs=10)
    assert alerts(result) == (set() if said else {"sensor_unit"})


@pytest.mark.parametrize("mornings", [1, 3])
def test_a_loss_overnight_is_named_and_planned_for_and_is_no_new_rate(mornings):
    seen = levels()
    seen[-mornings:] -= 500
    result = plan(visits=tickets(), readings=readings(seen))
    assert alerts(result) == {"sudden_change"}
    assert (visit(result).level, visit(result).daily_usage) == approx((300, 20), rel=0.15)


def test_a_holiday_home_that_wakes_up_is_planned_at_its_new_rate():
    used = np.r_[np.full(100, 3.0), np.full(6, 25.0)].cumsum()
    found = visit(plan(readings=readings(1000 - used + np.random.default_rng(0).normal(0, 3, 106))))
    assert found.daily_usage == approx(25, rel=0.15)
    assert found.due_on <= 21


@pytest.mark.parametrize("shape", [25, 1, 0.1], ids=["steady", "erratic", "lumpy"])
def test_a_healthy_fleet_raises_almost_no_alerts(shape):
    random = np.random.default_rng(0)
    usage = np.minimum(random.gamma(shape, 12 / shape, (60, 400)), 290)
    used, moved = sawtooth(usage)
    used = (used + random.normal(0, 5, used.shape)).clip(0, 1000)
    used[::2] = np.nan
    assert len(stage(**fleet_tables(used, moved))["alerts"].query("kind != 'past_limit'")) <= 1


PAST = np.arange(-800, 0)
DEGREES = (
    9 - 11 * np.cos(2 * np.pi * (PAST + 40) / 365) + np.random.default_rng(3).normal(0, 3, 800)
)


@cache
def heated():
    noise = np.random.default_rng(4).gamma(25, 1 / 25, (20, 800))
    return served((1 + 1.5 * np.maximum(16 - DEGREES, 0)) * noise)


def in_weather(degrees):
    weather = pd.DataFrame({"date": days(PAST), "temperature": degrees}).dropna()
    result = stage(**heated(), weather=weather)
    kinds = set(result["alerts"]["kind"]) - {"past_limit"}
    return result["visit_recommendations"]["due_on"], kinds


@pytest.mark.parametrize(
    ("wrong", "value", "kind"),
    [
        (PAST < 0, DEGREES * 1.8 + 32, "weather_unit"),
        (PAST >= -20, DEGREES * 1.8 + 32, "weather_unit"),
        (PAST % 10 == 7, -999, "weather_wrong"),
        (PAST == -3, 35, "weather_wrong"),
        (PAST >= -10, 12, "weather_wrong"),
        (PAST >= -14, np.nan, "weather_missing"),
        ((PAST >= -30) & (PAST < -20), np.nan, "weather_missing"),
    ],
)
def test_weather_that_cannot_be_right_is_named_and_does_not_move_the_dates(wrong, value, kind):
    (right, quiet), (dates, kinds) = (
        in_weather(DEGREES),
        in_weather(np.where(wrong, value, DEGREES)),
    )
    assert (quiet, kinds) == (set(), {kind})
    assert (dates - right).abs().median() <= pd.Timedelta(days=2)

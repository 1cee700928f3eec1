from datetime import date
from functools import partial

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.tanks.telemetry import gauges
from tests.tanks.telemetry.gauges import clean_tables, days, sawtooth, telemetry_of


@pytest.fixture(params=["delivery", "collection"])
def read(request):
    return partial(gauges.read, direction=request.param)


def kinds(telemetry):
    return telemetry.alerts["kind"].tolist()


def noisy(used, noise=10.0):
    return used + np.random.default_rng(1).normal(0, noise, np.shape(used))


@pytest.mark.parametrize("capacity", [1000.0, 2500.0])
def test_a_bad_echo_is_neither_usage_nor_a_delivery(read, capacity):
    seen = read(capacity - np.array([800, 790, 200, 780, 770]), capacity=capacity)
    assert np.nanmax(seen.usage) < 12
    assert not seen.moved.any()
    assert seen.data_issues["rule"].tolist() == ["false_reading"]
    assert "2026-02-27" in seen.data_issues["row_key"][0]


def test_usage_is_spread_over_silent_days(read):
    seen = read([0, *[np.nan] * 9, 50])
    assert seen.usage[0, 1:] == approx([5] * 10, rel=1e-3)
    assert seen.trusted.all()


def test_a_top_up_with_no_ticket_is_a_delivery(read):
    used = 1000 + 20.0 * np.arange(20) - 500 * (np.arange(20) >= 12)
    seen = read(used, capacity=2500.0)
    assert seen.moved[0] == approx(500 * (np.arange(20) == 12))
    assert seen.usage[0, 1:] == approx([20] * 19, rel=1e-3)
    assert seen.used_then == approx([used[-1]], rel=1e-3)


@pytest.mark.parametrize("step", [1 / 24, 1 / 4, 1, 7])
def test_usage_is_unbiased_at_any_frequency(read, step):
    used, moved = sawtooth(np.full(round(280 / step), 12 * step))
    seen = read(noisy(used), step=step)
    assert np.nanmean(seen.usage) == approx(12, rel=0.03)
    assert np.nanmin(seen.usage) >= 0
    assert np.count_nonzero(seen.moved) == np.count_nonzero(moved)
    assert seen.used_then == approx([used[-1]], abs=25)


def test_noise_at_an_idle_site_is_measured_and_is_not_usage(read):
    seen = read(noisy(np.full(365, 400.0)))
    assert seen.noise == approx([10], rel=0.2)
    assert np.nansum(seen.usage) < 40  # differences clipped at zero add up to 2,000
    assert not seen.moved.any()
    assert kinds(seen) == []


@pytest.mark.parametrize("false_level", [0.0, 1000.0])
@pytest.mark.parametrize("length", [1, 3, 12])
def test_a_drop_out_to_either_end_of_the_scale_is_passed_over(read, false_level, length):
    used = 300 + 5.0 * np.arange(60)
    used[30 : 30 + length] = false_level
    seen = read(used)
    assert seen.usage[0, 1:] == approx([5] * 59, rel=0.01)
    assert not seen.moved.any()
    assert len(seen.data_issues) == length


def test_a_last_reading_that_leaps_needs_confirming_unless_the_sensor_never_errs(read):
    steady = noisy(100 + 5.0 * np.arange(40), 3)
    assert read([*steady, 950]).used_then == approx([950], abs=15)
    assert read([*steady, 1000]).used_then == approx([300], abs=15)
    steady[[9, 25]] = 800
    assert read([*steady, 950]).used_then == approx([300], abs=15)
    assert read([*steady, 900, 912, 919]).used_then == approx([919], abs=15)


def test_a_lump_that_a_visit_undid_at_once_is_no_echo(read):
    usage = np.full(60, 5.0)
    usage[40] = 700
    assert np.nansum(read(*sawtooth(usage)).usage) == approx(usage[1:].sum(), rel=0.02)


def test_the_pauses_of_a_lumpy_site_are_no_stuck_sensor(read):
    usage = np.where(np.arange(200) % 20 == 3, 250.0, 0.0)
    seen = read(*sawtooth(usage))
    assert seen.data_issues.empty
    assert kinds(seen) == []


def test_an_obstacle_that_echoes_most_of_the_time_is_seen_through(read):
    used, moved = sawtooth(np.full(24 * 90, 2.0), refill_at=900)
    echoes = (np.random.default_rng(2).random(len(used)) < 0.7) & (used < 600)
    seen = read(np.where(echoes, 600, noisy(used)), step=1 / 24)
    assert np.count_nonzero(seen.moved) == np.count_nonzero(moved)
    assert np.nanmean(seen.usage) == approx(48, rel=0.03)
    assert kinds(seen) == ["sensor_echoing"]


@pytest.mark.parametrize("step", [0.5, 1])
@pytest.mark.parametrize("rate", [100.0, 300.0])
def test_refills_that_always_come_at_one_level_are_no_obstacle(read, rate, step):
    seen = read(sawtooth(np.full(200, rate * step))[0], step=step)
    assert seen.data_issues.empty
    assert np.nanmean(seen.usage) == approx(rate, rel=0.01)


@pytest.mark.parametrize("days_off", [-1, 0, 1])
def test_a_ticket_gives_the_quantity_even_if_a_day_off(read, days_off):
    used, moved = sawtooth(np.full(45, 20.0))
    seen = read(noisy(used), np.roll(moved, days_off))
    assert seen.moved[0] == approx(moved)
    assert kinds(seen) == []


def test_the_sensor_overrules_a_ticket_and_says_so(read):
    used, moved = sawtooth(np.full(80, 20.0))
    tickets = moved.copy()
    tickets[70], tickets[76] = 0, 500
    seen = read(used, tickets)
    assert seen.moved[0] == approx(moved)
    assert sorted(kinds(seen)) == ["ticket_not_seen", "visit_without_ticket"]


def test_a_ticket_after_the_last_reading_is_pending(read):
    used, moved = sawtooth(np.full(37, 20.0))
    seen = read([*used[:35], np.nan, np.nan], moved)
    assert (seen.since, seen.used_then) == ([-2], approx([700], rel=1e-3))
    assert seen.pending <= [-2]


def test_a_silent_sensor_is_not_trusted(read):
    used, moved = sawtooth(np.full(100, 20.0))
    used[-21:] = np.nan
    seen = read(used, moved)
    assert kinds(seen) == ["sensor_silent"]
    assert "2026-02-08" in seen.alerts["message"][0]
    assert not seen.trusted.any()


@pytest.mark.parametrize("since", [0, 60, 80])
def test_a_stuck_sensor_at_a_busy_site_is_not_trusted(read, since):
    used, moved = sawtooth(np.full(100, 20.0))
    used[since:] = used[since]
    seen = read(used, moved)
    assert kinds(seen) == ["sensor_stuck"]
    assert not seen.trusted.any()
    assert seen.data_issues["rule"].tolist() == ["stuck"] * (99 - since)


def test_a_sensor_that_was_stuck_and_caught_up_is_trusted_again(read):
    used = 10.0 * np.arange(80)
    used[30:50] = used[30]
    seen = read(used)
    assert seen.usage[0, 1:] == approx([10] * 79, rel=0.01)
    assert seen.trusted.all()


def test_a_boiler_that_is_off_as_it_was_last_summer_is_not_a_stuck_sensor(read):
    heating = np.where(np.arange(620) % 365 < 220, 20.0, 0.0)
    seen = read(*sawtooth(heating))
    assert kinds(seen) == []
    assert seen.usage[0, -30:] == approx([0] * 30, abs=0.01)


def test_a_site_at_its_limit_is_not_stuck_and_its_usage_is_unknown(read):
    seen = read(np.minimum(50.0 * np.arange(40), 1000))
    assert kinds(seen) == []
    assert seen.used_then == approx([1000], abs=1)
    assert np.isnan(seen.usage[0, -15:]).all()


def test_usage_is_unknown_across_a_silence_that_could_hide_a_refill(read):
    used, _ = sawtooth(np.full(60, 100.0))
    used[30:38] = np.nan
    seen = read(used)
    assert np.isnan(seen.usage[0, 30:38]).all()
    assert np.nanmean(seen.usage) == approx(100, rel=0.01)


def test_a_leak_is_one_tank_losing_fast_not_a_cold_spell_or_one_burst():
    usage = np.random.default_rng(3).gamma(25, 0.2, (8, 70))
    leak, burst, cold = usage.copy(), usage.copy(), usage.copy()
    leak[2, -3:], burst[2, -2], cold[:, -3:] = 60, 180, 60
    alerts = gauges.read(*sawtooth(leak)).alerts
    assert alerts[["subject_id", "kind"]].to_numpy().tolist() == [["S002", "likely_leak"]]
    assert kinds(gauges.read(*sawtooth(burst))) == ["sudden_change"]
    assert kinds(gauges.read(*sawtooth(cold))) == []


@pytest.mark.parametrize("as_of", [date(2025, 11, 6), date(2026, 3, 12)])
def test_days_follow_the_business_clock_through_its_changes(as_of):
    zone = "America/Montreal"
    end = pd.Timestamp(as_of, tz=zone).tz_convert("UTC")
    read_at = pd.date_range(end=end, periods=3 * 24 * 10, freq="20min")[:-1]
    tables = clean_tables(
        sites={"site_id": ["A"], "direction": "collection", "capacity": 1000.0},
        readings={"site_id": "A", "read_at": read_at, "level": np.arange(len(read_at))},
    )
    hours = telemetry_of(tables, as_of, zone).usage[0, -8:] / 3
    changed = 25 if as_of.month == 11 else 23
    assert hours == approx([24] * 4 + [changed] + [24] * 3, abs=0.3)


def test_excluded_days_have_no_usage(read):
    spans = {"starts_on": days([-9, -3]), "ends_on": days([-8, -3]), "site_id": [None, "S001"]}
    seen = read([10.0 * np.arange(20)] * 2, exclusions=spans)
    unknown = [(np.flatnonzero(np.isnan(row[1:])) - 19).tolist() for row in seen.usage]
    assert unknown == [[-9, -8], [-9, -8, -3]]


def test_the_unit_does_not_matter(read):
    used, moved = sawtooth(gauges.seasonal_fleet(2, 200))
    used = noisy(used)
    litres, cubic_metres = read(used, moved), read(used / 1000, moved / 1000, capacity=1.0)
    assert 1000 * cubic_metres.usage == approx(litres.usage, nan_ok=True)


@pytest.mark.parametrize("seed", range(20))
def test_any_readings_give_a_level_and_no_negative_usage(read, seed):
    random = np.random.default_rng(seed)
    count = random.choice([1, 2, 3, 10, 200])
    used = random.choice([0, 1000, np.nan, *random.uniform(-100, 1100, 1 + seed)], (6, count))
    moved = random.uniform(0, 2000, (6, 40)) * (random.random((6, 40)) < seed / 40)
    seen = read(used, moved, step=random.choice([0.01, 1, 9]))
    assert ((seen.used_then >= 0) & (seen.used_then <= 1000)).all()
    assert not (seen.usage < 0).any()
    assert (seen.moved >= 0).all()


def test_a_fleet_with_no_readings_has_no_telemetry(read):
    seen = read([np.nan])
    assert len(seen) == len(seen.alerts) == len(seen.data_issues) == 0

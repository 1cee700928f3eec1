import numpy as np
import pandas as pd
import pytest

from tests.tanks.sites import day, plan, served

DAYS, COLD_DAYS, COLDER = 730, 7, 12.0


def usual(offsets):
    return 4 - 6 * np.cos(2 * np.pi * (offsets + 30) / 365.25)


def rows(offsets, temperature, entered=None, **columns):
    entered = entered and f"{day(entered)} 06:00"
    dates = [day(offset) for offset in offsets]
    return pd.DataFrame(
        {"date": dates, "temperature": temperature, "recorded_at": entered, **columns}
    )


def snap(first, colder=COLDER, entered=-1, **columns):
    offsets = first + np.arange(COLD_DAYS)
    return rows(offsets, usual(offsets) - colder, entered, **columns)


@pytest.fixture(scope="module")
def visits():
    """The plan for homes that burn 1 a degree day, given some rows besides the past weather."""
    offsets = np.arange(-DAYS, 0)
    past = usual(offsets) + np.random.default_rng(0).normal(0, 3, DAYS // 5).repeat(5)
    tables = served(np.tile(np.maximum(15.5 - past, 0), (16, 1)))

    def planned(*forecasts):
        weather = pd.concat([rows(offsets, past, area="north"), *forecasts])
        sites = tables["sites"].assign(area="north")
        result = plan(sites=sites, visits=tables["visits"], weather=weather)
        assert "weather" not in set(result["data_issues"]["table_name"])
        return result["visit_recommendations"].set_index("site_id")

    return planned


@pytest.fixture(scope="module")
def blind(visits):
    return visits()


def days_sooner(informed, blind):
    is_late = blind["limit_on"] > day(35)
    return np.mean([gap.days for gap in (blind["limit_on"] - informed["limit_on"])[is_late]])


def test_a_cold_snap_brings_dates_forward_by_the_fuel_it_burns(visits, blind):
    informed, rate = visits(snap(0)), 15.5 - usual(45)
    assert days_sooner(informed, blind) == pytest.approx(COLDER * COLD_DAYS / rate, rel=0.3)
    assert informed["reason"].str.contains("cold days forecast").mean() > 0.8


def test_a_mild_spell_puts_them_back_and_a_distant_snap_counts_for_little(visits, blind):
    assert days_sooner(visits(snap(0, -COLDER, area="north")), blind) < -4
    assert 0 < days_sooner(visits(snap(14)), blind) < 2.5


def test_only_the_latest_forecast_entered_before_the_morning_counts(visits, blind):
    unseen = snap(0, 20, entered=None), snap(0, 25, entered=1)
    revised = visits(snap(0, entered=-3, area="north"), snap(0, 0, area="north"), *unseen)
    assert abs(days_sooner(revised, blind)) < 1
    pd.testing.assert_frame_equal(visits(*unseen), blind)

import numpy as np
import pytest

from planning.progress import silent
from planning.settings.load import parse_settings
from planning.studies import sensors, visit_dates
from planning.tanks.data import FleetData
from planning.tanks.methods import FROM_VISITS
from planning.tanks.past_usage import daily_usage, without_sensors
from tests.tanks.sites import fleet_data, readings, ticket
from tests.tanks.telemetry.gauges import AS_OF, clean_tables, fleet_tables, sawtooth, seasonal_fleet


def find(study, tables, **tanks):
    finding = study.run(tables, AS_OF, parse_settings({"tanks": tanks}), silent)
    for chart in finding.charts:
        assert {chart.x, chart.y, chart.by or chart.x} <= set(finding.tables[chart.table])
    return finding


def test_usage_in_hindsight_is_the_sensors_or_else_spread_between_tickets():
    visits = [ticket(-12, 0), ticket(-7, 50), ticket(-5, 40)]
    usage = daily_usage(fleet_data(visits=visits, readings=readings([900, 870, 840])), 9)[0]
    assert usage == pytest.approx([10, 10, 20, 20, *[np.nan] * 3, 30, 30], nan_ok=True, rel=0.01)


def test_hiding_a_sensor_leaves_its_refills_as_tickets():
    used, moved = sawtooth(np.full(100, 25.0))
    tables, settings = fleet_tables(used), parse_settings({})
    hidden = without_sensors(tables, FleetData.of(tables, AS_OF, settings))
    assert hidden["readings"].empty
    assert hidden["visits"]["quantity"].tolist() == pytest.approx(moved[moved > 0], rel=0.01)


def test_every_method_dates_steady_tanks_by_their_known_cycle():
    """At 40 a day a tank of 1,000 is dry on the 25th morning, so 24 days is the longest wait."""
    finding = find(visit_dates, fleet_tables(*sawtooth(np.full((6, 240), 40.0))), visit_cost=50)
    methods = finding.tables["methods"].set_index("method")
    assert set(methods.index) == set(FROM_VISITS)
    exact = methods.loc["moving_average"]
    assert (exact.service, exact.absolute) == (1, 0)
    assert (exact.visits_a_year, exact.reliability) == pytest.approx((365 / 24, 1))
    costs = finding.tables["curves"].query("method == 'moving_average'")["transport_cost"]
    assert costs.tolist() == pytest.approx([6 * 50 * 365 / 24] * len(costs))


def test_seasonal_tanks_are_advised_to_return_to_the_default():
    usage = seasonal_fleet(12, 900)[::2]
    finding = find(visit_dates, fleet_tables(*sawtooth(usage)), method="ses")
    assert finding.tables["methods"]["method"][0] == "auto"
    assert finding.setting == 'tanks.method = "auto"'
    assert finding.tables["stand_ins"].set_index("error").loc["smae", "absolute"] > 0.5


@pytest.mark.parametrize("metered", [8, 0])
def test_a_sensor_pays_most_at_the_busy_and_erratic_site(metered):
    random = np.random.default_rng(0)
    usage = 20 * random.gamma(4, 1 / 4, (12, 60)).repeat(10, axis=1)
    usage[9], usage[10], usage[11] = 20, 2 * usage[10], usage[11] / 2
    used, moved = sawtooth(usage)
    used[metered:] = np.nan
    finding = find(sensors, fleet_tables(used, moved))
    ranked = finding.tables["sites"]["site_id"].tolist()
    assert (len(ranked), ranked[0], ranked[-1]) == (12 - metered, "S010", "S009")
    scenarios = finding.tables["scenarios"].query("target == 0.95").set_index("knowing")
    assert scenarios.loc["sensor_daily", "saving"] > scenarios.loc["sensor_weekly", "saving"] > 0
    stock = scenarios["stock_saving"]
    assert stock["sensor_daily"] > stock["sensor_lead_3"] > stock["sensor_lead_7"] > 0
    assert (scenarios["service"] >= 0.95).all()
    assert ("at most" in finding.answer) == (not metered)


@pytest.mark.parametrize("study", [sensors, visit_dates])
@pytest.mark.parametrize("days", [0, 1, 40, 100])
def test_too_little_data_is_said_plainly(study, days):
    tables = fleet_tables(*sawtooth(seasonal_fleet(6, days))) if days else clean_tables()
    finding = find(study, tables)
    assert finding.answer.startswith("The data cannot say")
    assert not finding.tables

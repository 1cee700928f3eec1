import numpy as np
import pytest

from planning.progress import silent
from planning.settings import Settings
from planning.studies import borrowing, usage
from tests.tanks.telemetry.gauges import AS_OF, clean_tables, fleet_tables, sawtooth, seasonal_fleet


def find(study, tables):
    finding = study.run(tables, AS_OF, Settings(), silent)
    for chart in finding.charts:
        assert {chart.x, chart.y, chart.by or chart.x} <= set(finding.tables[chart.table])
    return finding


@pytest.fixture(scope="module")
def seasonal():
    return fleet_tables(*sawtooth(seasonal_fleet()))


def test_usage_is_best_spread_over_the_days_in_which_it_was_used(seasonal):
    finding = find(usage, seasonal)
    conversions = finding.tables["conversions"].set_index("conversion")
    assert finding.answer.startswith("`between_visits` comes closest")
    assert conversions.loc["between_visits", "error"] == pytest.approx(0.22, abs=0.04)
    assert (conversions["error_own_window"] <= conversions["error"] + 1e-12).all()
    assert len(finding.tables["sites"]) == 24


def test_borrowing_helps_sites_that_share_their_seasons(seasonal):
    finding = find(borrowing, seasonal)
    errors = finding.tables["sources"].set_index("source")
    assert finding.answer.startswith("Yes.")
    assert errors.loc["own_sensor", "level_error"] == 0
    assert errors.loc["chosen", "smae_28"] < errors.loc["own_deliveries", "smae_28"]


def test_borrowing_does_not_help_steady_sites_with_erratic_neighbours():
    random = np.random.default_rng(0)
    weekly = random.gamma(2, 12, (12, 60)).repeat(7, axis=1)
    finding = find(borrowing, fleet_tables(*sawtooth([*weekly[:4], *np.full((8, 420), 25)])))
    assert not finding.answer.startswith("Yes.")


@pytest.mark.parametrize("study", [usage, borrowing])
@pytest.mark.parametrize("days", [0, 1, 40])
def test_too_little_data_is_said_plainly(study, days):
    tables = fleet_tables(*sawtooth(seasonal_fleet(6, days))) if days else clean_tables()
    finding = find(study, tables)
    assert finding.answer.startswith("The data cannot say")
    assert not finding.tables

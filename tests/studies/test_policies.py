from datetime import date

import numpy as np
import pytest

from planning.purchasing.policies import POLICIES
from planning.studies import policies
from tests.studies import weekly_sales
from tests.studies.weekly_sales import find


@pytest.fixture(scope="module")
def finding():
    """Demand that grows all the time, which levels set once a year cannot follow."""
    rate = np.linspace(5, 30, 75) * np.geomspace(0.5, 2, 30)[:, None]
    demand = np.random.default_rng(0).poisson(rate)
    return find(policies, demand, purchasing={"policy": "static"})


def test_every_policy_is_tried_and_one_that_follows_demand_is_advised(finding):
    results = finding.tables["policies"].set_index("policy")
    assert set(results.index) == set(POLICIES)
    assert results.loc["dynamic", "saving_low"] > 0.2
    assert results.loc["auto", "service"] > 0.85 > 0.6 > results.loc["static", "service"]
    assert finding.setting == f'purchasing.policy = "{results.index[0]}"'


def test_a_short_history_cannot_say():
    finding = find(policies, np.ones((30, 10)))
    assert "cannot say" in finding.answer and not finding.tables


def test_the_thesis_prices_every_period_and_mostly_what_is_bought(finding):
    """Demand outgrows `static`, which has more short and less bought than `dynamic`."""
    results = finding.tables["policies"].set_index("policy")
    assert (results["thesis_cost"] > 40 * results["bought"]).all()
    dynamic = results.loc["dynamic"]
    penalty = dynamic["thesis_cost"] - 40 * dynamic["bought"]
    assert 0.5 * dynamic["stock"] < penalty < 0.1 * dynamic["thesis_cost"]
    assert results.loc["static", "bought"] < dynamic["bought"]


def test_the_figures_do_not_depend_on_the_day(monkeypatch):
    monkeypatch.setattr(policies, "POLICIES", ["static", "dynamic"])
    demand = np.random.default_rng(0).poisson(np.linspace(5, 30, 36), (12, 36))
    found = []
    for today in (date(2026, 3, 2), date(2026, 9, 17)):  # Only the first span holds a new year.
        monkeypatch.setattr(weekly_sales, "MONDAY", today)
        found.append(find(policies, demand, purchasing={"policy": "static"}).tables["policies"])
    assert found[0].equals(found[1])

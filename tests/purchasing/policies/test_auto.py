import numpy as np
import pytest

from planning.forecasting.probabilistic import ensemble
from planning.forecasting.probabilistic.records import blend_records
from planning.inventory.simulation import simulate
from planning.inventory.validation import Episodes, ValidationSimulation
from tests.purchasing.policies.problems import (
    fit_pool,
    levels,
    lumpy,
    problem,
    set_levels,
    settings,
)

DEMAND = lumpy(400, 160)
PAST, FUTURE = DEMAND[:, :100], DEMAND[:, 100:]
SCALE = np.sqrt(np.square(PAST).mean(axis=1, keepdims=True))


def future_under(found):
    point = found.reorder_point[:, None]
    return simulate(FUTURE, point, point, 2, opening=point[:, 0])


def test_the_cycle_service_is_met_and_costs_less_than_the_textbooks():
    ours, theirs = (future_under(levels(problem(PAST), name)) for name in ("auto", "dynamic"))
    assert 0.935 < ours.served.mean() < 0.975
    assert (ours.cost(0.95) / SCALE).sum() < (theirs.cost(0.95) / SCALE).sum()


def test_a_fill_rate_is_met():
    replay = future_under(levels(problem(PAST), service_measure="fill_rate"))
    filled = 1 - (replay.missed / SCALE).sum() / (replay.demand / SCALE).sum()
    assert filled == pytest.approx(0.95, abs=0.02)


def test_steady_service_raises_no_alert():
    records = blend_records(fit_pool(problem(PAST), settings()).forecast)
    assert "alerts" not in records
    assert set(records["model_scores"]["candidate"]) == {*ensemble.CANDIDATES, ensemble.BLEND}
    assert records["model_scores"]["chosen"].sum() == 1


def test_service_that_has_slipped_raises_an_alert_and_the_levels():
    posed = problem(PAST * np.r_[np.ones(88), np.linspace(1, 5, 12)].round())
    pool = fit_pool(posed, settings())
    assert pool.forecast.service.achieved < 0.9
    assert list(blend_records(pool.forecast)["alerts"]["kind"]) == ["service_drift"]
    found = set_levels(posed, pool, settings())
    assert found.reorder_point.sum() > 1.1 * found.quantiles[:, 11].sum()


def test_a_model_asked_for_by_name_is_not_second_guessed():
    chosen = settings(model="sba")
    blend = fit_pool(problem(PAST, chosen=chosen), chosen).forecast
    assert blend.network is None and blend.weights[0] == 0


def test_weights_go_to_the_candidate_that_would_have_been_cheapest():
    each = np.ones((20, 10))
    runs = Episodes(each, each, each > 0, until_next=each, until_arrival=each, over_cover=2 * each)
    simulation = ValidationSimulation(runs, 0.9 * each, each < 0, each)
    tried = np.dstack([9 * each, 7 * each, 2 * each])
    usual = np.array([0.75, 0.25, 0])
    assert list(ensemble.weigh(simulation, tried, usual)) == [0, 0, 1]
    assert list(ensemble.weigh(simulation, np.dstack([3 * each] * 3), usual)) == list(usual)

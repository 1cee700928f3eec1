from dataclasses import replace

import numpy as np
import pytest

from planning.forecasting.probabilistic import ensemble
from planning.forecasting.probabilistic.records import ensemble_records
from planning.inventory.simulation import simulate
from planning.settings.load import parse_settings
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
    records = ensemble_records(fit_pool(problem(PAST), settings()).forecast)
    assert "alerts" not in records
    assert set(records["model_scores"]["candidate"]) == set(ensemble.CANDIDATES)
    assert records["model_scores"]["chosen"].sum() == 1


def test_service_that_has_slipped_raises_an_alert_and_the_distribution():
    posed = problem(PAST * np.r_[np.ones(88), np.linspace(1, 5, 12)].round())
    pool = fit_pool(posed, settings())
    assert pool.forecast.service.achieved < 0.92
    assert list(ensemble_records(pool.forecast)["alerts"]["kind"]) == ["service_drift"]
    found = set_levels(posed, pool, settings())
    uncontrolled = replace(pool, forecast=replace(pool.forecast, service=None))
    before = set_levels(posed, uncontrolled, settings()).reorder_point
    assert found.reorder_point.sum() > 1.05 * before.sum()
    assert found.reorder_point == pytest.approx(found.quantiles[:, 11], abs=0.5)


@pytest.mark.parametrize(
    "chosen", [{"purchasing": {"model": "sba"}}, {"forecasting": {"candidates": ["sba"]}}]
)
def test_models_asked_for_by_name_are_not_second_guessed(chosen):
    chosen = parse_settings(chosen)
    posed = problem(PAST, chosen=chosen)
    found = set_levels(posed, fit_pool(posed, chosen), chosen)
    assert set(found.model) == {"sba"} and (found.forecast == posed.known.point.mean).all()


def test_the_simple_model_has_more_say_where_demands_are_few():
    posed = problem(PAST[[0, 1, 2, -3, -2, -1]])
    point = replace(posed.known.point, mean=2 * posed.known.point.mean)
    doubled = replace(posed, known=replace(posed.known, point=point))
    moved = levels(doubled).expected_demand / levels(posed).expected_demand
    assert moved[:3].min() > 1.15 and moved[3:].max() < 1.05

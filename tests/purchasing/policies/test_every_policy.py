"""What must hold of every registered policy."""

from dataclasses import replace

import numpy as np
import pytest

from planning.job import fitted
from planning.purchasing.policies import POLICIES, PolicyPool
from tests.purchasing.policies.problems import (
    fit_pool,
    levels,
    lumpy,
    problem,
    rows_of,
    set_levels,
    settings,
)

ODD = {
    "never seen": [np.nan] * 80,
    "no demand": [0] * 80,
    "one demand": [0] * 70 + [6] + [0] * 9,
    "just launched": [np.nan] * 78 + [3, 4],
    "gaps": [5, np.nan] * 40,
    "huge": [1e9, 0] * 40,
}


@pytest.fixture(scope="module")
def posed():
    values = np.vstack([list(ODD.values()), lumpy(60, 80)])
    return problem(values, lead_days=np.array([7, 14, 14, 30]), on_hand=3)


@pytest.fixture(scope="module", params=POLICIES)
def name(request):
    return request.param


@pytest.fixture(scope="module")
def pool(posed, name):
    return fit_pool(posed, settings(name))


@pytest.mark.parametrize("measure", ["cycle", "fill_rate"])
@pytest.mark.parametrize("shortage", ["backorder", "lost"])
def test_levels_are_usable(posed, name, pool, measure, shortage):
    found = set_levels(posed, pool, settings(name, service_measure=measure, shortage=shortage))
    assert np.isfinite([found.reorder_point, found.order_up_to, found.expected_demand]).all()
    assert (found.order_up_to >= found.reorder_point).all() and found.reorder_point.min() >= 0
    assert (found.reorder_point % 1 == 0).all()
    assert (np.diff(found.quantiles) >= -1e-6 * found.quantiles[:, 1:]).all()
    assert found.order_up_to[list(ODD).index("no demand")] == 0
    assert found.reorder_point[-10:].sum() > 0.6 * found.expected_demand[-10:].sum()


def test_a_row_depends_on_itself_and_the_stored_pool_alone(posed, name, pool):
    stored = fitted.from_frame(PolicyPool, fitted.to_frame(pool))
    rows = np.array([40, 2, 65, 17])
    whole = set_levels(posed, pool, settings(name))
    part = set_levels(rows_of(posed, rows), stored, settings(name))
    for column, values in vars(part).items():
        np.testing.assert_array_equal(values, getattr(whole, column)[rows])


def test_learning_again_gives_the_same(posed, name, pool):
    assert fitted.to_frame(fit_pool(posed, settings(name))).equals(fitted.to_frame(pool))


def test_more_service_takes_more_stock(posed, name, pool):
    points = [
        set_levels(
            replace(posed, terms=replace(posed.terms, service_level=np.full(66, p))),
            pool,
            settings(name),
        )
        for p in (0.8, 0.95, 0.99)
    ]
    steps = np.diff([each.reorder_point for each in points], axis=0)
    assert steps.min() >= 0 and (steps[:, -10:].sum(axis=1) > 0).all()


def test_the_unit_of_measure_does_not_matter(name, pool):
    values = lumpy(5, 80, seed=1)
    grams, kilograms = (
        set_levels(problem(values * unit, whole=False), pool, settings(name)) for unit in (1000, 1)
    )
    assert grams.reorder_point == pytest.approx(1000 * kilograms.reorder_point, rel=0.01)


@pytest.mark.parametrize("values", [[7, 7, 7, 6, 6], [4]])
def test_one_short_series_gets_the_prior_or_a_fallback_under_its_own_name(name, values):
    found = levels(problem(values), name)
    by_prior = ("blend", "pooled") if len(values) > 1 else ()
    assert found.policy.item() in ("negative_binomial", "order_up_to", "dynamic", *by_prior)
    assert 2 * np.mean(values) < found.reorder_point.item() < 12 * np.mean(values)

from typing import get_args

import numpy as np
import pytest

from planning.inventory.policies.learners import Kind, Learner
from planning.job import fitted
from tests.purchasing.policies.problems import levels, problem


@pytest.mark.parametrize("kind", get_args(Kind))
def test_each_learner_finds_a_product(kind):
    features = np.random.default_rng(0).normal(size=(5000, 3))
    labels = 2 * features[:, 0] + features[:, 1] * features[:, 2]
    errors = Learner.fit(kind, features[:4000], labels[:4000]).predict(features[4000:])
    assert np.std(errors - labels[4000:]) < 0.3 * labels.std()


@pytest.mark.parametrize("stock", [0, 20])
def test_steady_demand_is_stocked_to_the_targets_share_of_the_cover(stock):
    """Equation 6.8 lifts the position to 90% of three weeks of 10, whatever it was."""
    values = np.random.default_rng(0).normal(10, 1, (40, 80))
    found = levels(problem(values, whole=False, on_hand=stock, service_level=0.9), "imitation")
    assert found.reorder_point.mean() == pytest.approx(27, rel=0.05)
    assert set(found.policy) == {"imitation"}


@pytest.mark.parametrize("kind", get_args(Kind))
def test_a_stored_learner_predicts_each_row_as_it_would_alone(kind):
    features = np.random.default_rng(0).normal(size=(400, 3))
    learner = Learner.fit(kind, features, features[:, 0] ** 2)
    stored = fitted.from_frame(Learner, fitted.to_frame(learner))
    parts = [stored.predict(part) for part in np.split(features, [1, 8, 135])]
    np.testing.assert_array_equal(np.concatenate(parts), learner.predict(features))

import numpy as np
import pytest

from planning.distributions import families
from planning.distributions.cover import Cover
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.forecasting.probabilistic.blending import blend
from planning.forecasting.probabilistic.features import Past
from planning.forecasting.probabilistic.history import History

ONE = np.ones(1)


def weekly(mean, variation):
    quantiles = families.gamma(mean * ONE, (variation * mean) ** 2 * ONE)
    return LeadTimeDemand(np.full((1, 4), mean), quantiles, ONE, Cover(0 * ONE[None], ONE), ONE < 0)


def blended(values, learned, simple, variation=0.1):
    history = History.of(np.array([values], float), np.ones((1, len(values) + 4)), ONE < 0, "week")
    past = Past.of(history, np.array([0]), np.array([len(values)]))
    return blend(weekly(learned, variation), weekly(simple, variation), past).expected.item()


def test_the_simple_model_counts_by_the_periods_with_no_demand_and_within_bounds():
    assert blended([5] * 100, 10.0, 20.0) == pytest.approx(10)
    assert blended([5, 0] * 50, 10.0, 20.0) == pytest.approx(12, rel=0.01)
    assert blended([5, 0] * 50, 10.0, 999.0) == pytest.approx(14, rel=0.01)


def test_in_its_first_year_a_lively_item_is_followed_by_the_short_memory():
    assert blended([0] * 60 + [0, 5] * 15 + [0, 50] * 5, 10.0, 1.0) > 12.5


def test_an_erratic_launch_is_discounted_and_a_steady_one_hardly():
    launch = [0] * 60 + [10] * 4
    assert blended(launch, 10.0, 10.0, 1.0) == pytest.approx(10 - 4 * np.exp(-28 / 55), rel=0.01)
    assert blended(launch, 10.0, 10.0, 0.1) > 9.9

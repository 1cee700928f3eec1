import numpy as np
import pytest
from numpy.testing import assert_array_equal

from planning.errors import SettingsError
from planning.forecasting import metrics
from planning.forecasting.metrics import METRICS, score

nan = np.nan
HISTORY = np.array([[nan, 0, 4, 0, 4]])
"""Its mean is 2, and its mean absolute change 4."""
ACTUAL, FORECAST = np.array([[0.0, 5, 1]]), np.array([[1.0, 1, 1]])
BY_HAND = {
    "sme": 3 / 3 / 2,
    "smae": 5 / 3 / 2,
    "smse": 17 / 3 / 4,
    "srmse": (17 / 3) ** 0.5 / 2,
    "mase": 5 / 3 / 4,
    "smape": (2 + 8 / 6) / 3,
    "maape": (np.pi / 2 + np.arctan(0.8)) / 3,
    "spis": (1 - 3 - 3) / 2,
    "sapis": 5 / 2,
}


@pytest.mark.parametrize("name", METRICS)
def test_by_hand_with_an_origin_that_was_not_observed(name):
    assert score(name, ACTUAL, FORECAST, HISTORY) == pytest.approx(BY_HAND[name])
    actual = np.stack([ACTUAL, ACTUAL * nan, FORECAST], axis=1)
    assert score(name, actual, FORECAST[:, None], HISTORY) == pytest.approx(BY_HAND[name] / 2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", METRICS)
def test_at_zero_scale(name):
    zeros = np.zeros((1, 3))
    right, wrong = {"smape": (0, 2), "maape": (0, np.pi / 2)}.get(name, (nan, nan))
    assert_array_equal(score(name, zeros, zeros, zeros), right)
    assert_array_equal(score(name, zeros, FORECAST, zeros), wrong)


def test_an_unknown_metric_is_refused():
    with pytest.raises(SettingsError, match="did you mean 'srmse'"):
        score("rmse", ACTUAL, FORECAST, HISTORY)


def test_outcomes_start_at_the_origin_and_run_out():
    following = metrics.outcomes(np.array([[1.0, 2, 3]]), np.array([0, 2]), 2)
    assert_array_equal(following, [[[1, 2], [3, nan]]])


def test_tick_loss_is_least_at_the_true_quantile():
    assert metrics.tick_loss(np.array([10, 4]), np.array(6), 0.9) == pytest.approx([3.6, 0.2])
    losses = metrics.tick_loss(np.arange(101), np.arange(101)[:, None], 0.9).mean(axis=1)
    assert losses.argmin() == 90


def test_the_relative_geometric_mean_leaves_out_zeros_and_signs():
    scores, benchmark = np.array([1, -16, 0, 3, nan]), np.array([2, 2, 5, 0, 1])
    assert metrics.relative_geometric_mean(scores, benchmark) == pytest.approx(2)


def test_ranking_takes_the_order_of_the_bias_and_then_accuracy():
    spis = np.array([[30, -2, 8, nan], [0, 0.9, 1.1, 0.001]])
    srmse = np.array([[0.1, 0.9, 0.5, 0.0], [0.7, 0.5, 0.1, 0.6]])
    assert metrics.rank_by_bias_then_accuracy(spis, srmse).tolist() == [[2, 1, 0, 3], [2, 0, 3, 1]]

import numpy as np
import pandas as pd
import pytest

from planning.settings import Settings
from planning.studies import fitting, metrics, selection
from planning.studies.sampling import without_gaps
from tests.studies.weekly_sales import find


@pytest.fixture(scope="module")
def measured():
    return find(metrics, np.random.default_rng(0).poisson(3, (300, 60)))


def test_the_rates_that_do_not_depend_on_the_data_are_those_of_the_thesis(measured):
    rates = measured.tables["sensitivity"].set_index(["fault", "measure"])
    for key in [("spread", "sapis"), ("spread", "srmse"), ("bias", "sapis"), ("bias", "srmse")]:
        assert rates.loc[key, "rate_by_horizon"] == pytest.approx(
            rates.loc[key, "thesis"], rel=0.07
        )
    assert rates.loc[("bias", "spis"), "rate_by_horizon"] == pytest.approx(12)
    assert rates.loc[("bias", "spis"), "rate"] == pytest.approx(23 * 24 / 2)


def test_bias_hides_spread_from_sapis(measured):
    rates = measured.tables["interaction"].query("fault == 'spread' and measure == 'sapis'")
    by_bias = rates.set_index("other_fault")["rate"]
    assert by_bias[0.5] < by_bias[0] / 5


def test_srmse_ranks_spread_best_and_spis_bias(measured):
    assert "spread are ranked best by `srmse`" in measured.answer
    assert "bias are ranked best by `spis`" in measured.answer
    assert set(measured.tables["models"]["model"]) == set(Settings().forecasting.candidates)


def test_ranking_quality_by_hand():
    random = np.random.default_rng(0)
    assert metrics.ranking_quality(np.array([[1.0, 2, 3]]), random) == pytest.approx((1, 1))
    ndcg = (1 / 3 + 1 / 2 / np.log2(3) + 1 / 2) / (1 + 1 / 2 / np.log2(3) + 1 / 6)
    assert metrics.ranking_quality(np.array([[3.0, 2, 1]]), random) == pytest.approx((-1, ndcg))


def test_fitting_meets_its_targets_on_demand_that_suits_ses():
    finding = find(fitting, np.random.default_rng(0).poisson(50, (12, 75)))
    curves = finding.tables["curves"].query("fitting == 'mse'")
    assert curves["service"].tolist() == pytest.approx([0.90, 0.95, 0.99], abs=0.05)
    assert curves["stock"].is_monotonic_increasing
    assert curves["lost"].is_monotonic_decreasing
    assert curves[["rmse", "ame", "saving"]].to_numpy().tolist() == [[1, 1, 0]] * 3
    assert len(finding.tables["trials"]) == 7 * 2 * 3


def test_a_setting_is_advised_only_for_a_sure_saving():
    costs = pd.DataFrame(
        {"fitting": ["inventory", "mar"], "saving": [0.2, 0.1], "saving_low": [-0.1, 0.05]}
    ).assign(saving_high=0.5, ame=1, rmse=1)
    assert fitting._answer(costs, "auto")[1] == 'forecasting.fitting = "mar"'
    assert fitting._answer(costs, "mar")[1] is None
    assert fitting._answer(costs.assign(saving_low=-0.1), "auto")[1] is None


@pytest.mark.parametrize("study", [metrics, fitting, selection])
@pytest.mark.parametrize("shape", [(0, 1), (3, 80), (30, 15)])
def test_too_little_data_is_said_plainly(study, shape):
    finding = find(study, np.random.default_rng(0).poisson(5, shape))
    assert finding.answer.startswith("The data cannot say")
    assert not finding.tables


def test_gaps_are_closed_in_order():
    closed = without_gaps(np.array([[3, np.nan, 0, 1, np.nan]]))
    np.testing.assert_array_equal(closed, [[np.nan, np.nan, 3, 0, 1]])


def test_a_dead_item_does_not_decide_the_ratios_of_errors():
    values = np.random.default_rng(0).poisson(50, (12, 60))
    values[0, 25:] = 0
    assert find(fitting, values).tables["costs"]["rmse"].between(0.9, 1.2).all()

import numpy as np
import pytest
from numpy.testing import assert_allclose

from planning.forecasting.models import Options, forecast

nan = np.nan


def ahead(model, series, horizon=1, **options):
    result = forecast(model, np.array([series], float), horizon, Options(**options))
    assert result.model[0] == model
    return result.mean[0]


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        ("croston", 2.72 / 3.01),
        ("sba", 0.95 * 2.72 / 3.01),
        ("sbj", 18 / 19 * 2.72 / 3.01),
        ("tsb", 2.72 * 0.1 * (0.9**7 + 0.9**5 + 0.9)),
    ],
)
def test_the_croston_family_by_hand(model, expected):
    """Sizes 3, 1, 2 smooth to 2.72, and intervals 3, 2, 4 to 3.01. A gap is no empty period."""
    assert ahead(model, [0, 0, 3, 0, 1, 0, 0, 0, 2, 0]) == pytest.approx(expected)
    assert ahead(model, [0, 0, 3, nan, 0, 1, 0, -4, 0, nan, 2, 0]) == pytest.approx(expected)


def test_the_baselines_by_hand():
    series = [1, 2, 3, 4, nan, 6, 7, nan]
    assert ahead("naive", series) == 7
    assert ahead("moving_average", series, window=3) == pytest.approx(17 / 3)
    assert ahead("seasonal_naive", series, 4, season_length=3).tolist() == [6, 7, 2, 6]
    assert ahead("ses", [4, 8, nan, 2], fitting="fixed", weight=0.5) == 4


def test_ses_follows_a_shift_and_averages_noise():
    noise = np.random.default_rng(0).normal(0, 1, 100)
    assert ahead("ses", 10 + noise) == pytest.approx(10, abs=0.3)
    assert ahead("ses", np.repeat([10, 40], [95, 5]) + noise) == pytest.approx(40, abs=2)


def test_aggregation_by_hand():
    """The mean interval is 2, and the blocks that end with the last period all sum to 6."""
    assert ahead("adida", [0, 6, 0, 6, 0, 6, 0]) == pytest.approx(3)
    assert ahead("imapa", [0, 6]) == pytest.approx((0.2 * 6 + 3) / 2)


@pytest.mark.parametrize(("model", "slope"), [("ets", 2), ("arima", 2), ("theta", 1)])
def test_a_straight_line_goes_on_at_its_slope_or_for_theta_at_half(model, slope):
    mean = ahead(model, [*range(10, 70, 2), nan, nan], 4)
    assert_allclose(np.diff(mean), slope, rtol=0.01)
    assert mean[0] == pytest.approx(68 + 3 * slope, rel=0.01)


@pytest.mark.parametrize("model", ["seasonal_naive", "ets", "theta", "arima", "mapa"])
def test_a_season_keeps_its_phase_across_gaps(model):
    truth = np.resize([100, 140, 90, 60, 75, 135], 66)
    series = truth[:60] + np.random.default_rng(0).normal(0, 1, 60)
    series[[2, 30, 31, 32, 33, 59]] = nan
    tolerance = 0.25 if model == "mapa" else 0.06  # MAPA shrinks seasons by design
    assert_allclose(ahead(model, series, 6, season_length=6), truth[60:], rtol=tolerance)


def test_mapa_weights_each_lengths_season():
    """Lengths 1 and 2 have a season, with weights 1 and 1/2."""
    whole, pairs = np.array([-30, 10, 20, 0]), np.array([-10, -10, 10, 10])
    mixed = (whole + pairs / 2) / 1.5
    series = np.tile(100 + whole, 12) + np.random.default_rng(0).normal(0, 0.05, 48)
    assert_allclose(ahead("mapa", series, 4, season_length=4), 100 + (mixed + whole) / 2, atol=0.2)


def test_asact_spreads_its_blocks_evenly_at_the_rate_of_demand():
    series = np.zeros(140)
    series[4::5] = np.random.default_rng(0).normal(50, 2, 28)
    mean = ahead("asact", series, 14, season_length=7)
    assert_allclose(mean, 10, rtol=0.05)
    assert len(set(mean[:7])) == 1


def test_arima_finds_an_autoregression():
    series = np.zeros(300)
    for t, shock in enumerate(np.random.default_rng(2).normal(0, 1, 299)):
        series[t + 1] = -0.7 * series[t] + shock
    series[-1] = 4
    assert_allclose(ahead("arima", 50 + series, 3), 50 + 4 * (-0.7) ** np.arange(1, 4), atol=0.5)


def test_arima_does_not_learn_the_distance_between_three_sales_by_heart():
    values = np.zeros((1, 130))
    values[0, [-10, -6, -2]] = 10
    assert np.ptp(forecast("arima", values, 12).mean[0, 2:]) < 1

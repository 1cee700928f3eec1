import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz
from scipy.optimize import rosen
from scipy.signal import lfilter

from planning.forecasting.estimation import arma, recursions
from planning.forecasting.estimation.costs import COSTS, fitting_cost
from planning.forecasting.estimation.optimiser import advance, start_search
from planning.forecasting.estimation.weights import fitted_parameters, fixed_parameters
from planning.forecasting.models import Options, forecast


def minimum(cost, start, lower, upper):
    search = start_search(*(np.array(v, float) for v in (start, lower, upper)), 1e-14)
    while advance(search, float(cost(search.point))):
        pass
    return search.point


def test_the_optimiser_finds_rosenbrocks_valley_and_settles_on_a_bound():
    assert_allclose(minimum(rosen, [-1.2, 1], [-2, -2], [2, 2]), [1, 1], atol=1e-4)
    assert_allclose(minimum(rosen, [-1.2, 1], [-2, -2], [0.5, 2]), [0.5, 0.25], atol=1e-4)


def test_the_optimiser_steps_around_nan_and_stops_on_a_plateau():
    found = minimum(lambda x: np.nan if x[0] > 0.55 else (x[0] - 0.3) ** 2, [0.5], [0], [1])
    assert found == pytest.approx(0.3, abs=1e-4)
    assert minimum(lambda x: 1, [0.4, 0.6], [0, 0], [1, 1]) == pytest.approx([0.4, 0.6])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("mse", (1 + 4 + 9 + 4) / 4),
        ("mse_h", (1 + 16 + 1) / 3),
        ("mse_1_to_h", (18 / 4 + 18 / 3) / 2),
        ("mse_cumulative", (0 + 4 + 4) / 3),
        ("mar", (0 + 1 + 1 / 3 + 1.5) / 4),
        ("msr", (0 + 1 + 1 / 9 + 2.25) / 4),
        # Ordering up to 2, 4, 6, 8 a period ahead leaves 2, 0, 4, 2 to meet 2, 0, 6, 2.
        ("inventory", (0.9 - 2 / 3) ** 2),
    ],
)
def test_each_cost_by_hand(name, expected):
    """The cover is 2. The mean rates are 1, 1, 8/3 and 2.5, the first held at the second."""
    series, levels = np.array([2.0, 0, 6, 2]), np.array([1.0, 2, 3, 4, 5])
    assert fitting_cost(COSTS.index(name), series, levels, 0.1, 2, 0.9, 0.0) == pytest.approx(
        expected
    )


def test_the_lead_time_variance_is_that_of_the_summed_errors():
    """A shock j periods before the end of the cover counts 1 + jα times."""
    summed = 4 * sum((1 + 0.3 * j) ** 2 for j in range(5))
    assert recursions.lead_time_variance(4.0, 0.3, 5) == pytest.approx(summed)


def wandering(rows=20, periods=120, weight=0.3):
    shocks = np.random.default_rng(0).normal(0, 5, (rows, periods))
    return 200 + shocks + weight * (shocks.cumsum(axis=1) - shocks)


def test_the_search_recovers_the_true_weight_and_agrees_with_the_grid():
    values = wandering()
    fitted = fitted_parameters(recursions.SES, values, Options(fitting="mse"))
    assert fitted[:, recursions.WEIGHT].mean() == pytest.approx(0.3, abs=0.04)
    searched = recursions.levels(recursions.SES, values, fitted)[:, -1]
    assert_allclose(forecast("ses", values, 1).mean[:, 0], searched, atol=0.4)


@pytest.mark.parametrize("name", COSTS)
@pytest.mark.parametrize("method", [recursions.SES, recursions.SBA, recursions.TSB])
def test_fitted_weights_cost_less_than_fixed_ones(method, name):
    random = np.random.default_rng(0)
    values = random.poisson(np.linspace(9, 3, 80), (8, 80)) * (random.random((8, 80)) < 0.6) * 1.0
    options = Options(fitting=name, cover=3, service_level=0.9)

    def total(parameters):
        paths = np.nan_to_num(recursions.levels(method, values, parameters))
        rows = zip(values, paths, parameters[:, recursions.WEIGHT], strict=True)
        return sum(fitting_cost(COSTS.index(name), *row, 3, 0.9, 1.2815515655) for row in rows)

    fitted = fitted_parameters(method, values, options)
    assert total(fitted) < total(fixed_parameters(values, options))
    if method == recursions.TSB:
        assert (fitted[:, recursions.TIMING_WEIGHT] <= fitted[:, recursions.WEIGHT]).all()


@pytest.mark.parametrize("orders", [(0, 0, 0, 0), (1, 0, 0, 0), (0, 2, 0, 0), (3, 1, 1, 2)])
def test_the_arma_filter_agrees_with_the_full_covariance_matrix(orders):
    random = np.random.default_rng(0)
    ar, ma = arma.polynomials(random.uniform(-0.6, 0.6, sum(orders)), np.array(orders), 4)
    response = lfilter(ma, ar, np.eye(1, 2000)[0])
    covariance = toeplitz([response[: 2000 - lag] @ response[lag:] for lag in range(52)])
    series, ahead = random.normal(size=40), np.empty(12)
    weights = np.linalg.solve(covariance[:40, :40], series)
    deviance = 40 * np.log(series @ weights) + np.linalg.slogdet(covariance[:40, :40])[1]
    assert arma.filter_series(series, ar, ma, ahead) == pytest.approx(deviance, abs=1e-4)
    assert_allclose(ahead, covariance[40:, :40] @ weights, atol=1e-5)
    if len(ar) > 1:
        nearest = np.abs(np.roots(ar[::-1])).min()
        assert arma.roots_beyond(ar, 0.99 * nearest)
        assert not arma.roots_beyond(ar, 1.01 * nearest)

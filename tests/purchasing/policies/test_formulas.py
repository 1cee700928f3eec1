import numpy as np
import pytest
from scipy import stats

from planning.distributions import families
from planning.distributions.quantiles import QUANTILE_LEVELS
from planning.inventory.loss_functions import expected_shortage, stockout_risk
from tests.purchasing.policies.problems import expecting, levels, problem

Z95 = 1.644854


def normal_loss(level, mean, deviation):
    z = (level - mean) / deviation
    return deviation * (stats.norm.pdf(z) - z * stats.norm.sf(z))


def test_the_dynamic_reorder_point_and_quantity():
    found = levels(expecting(100, 20, lead_days=21), "dynamic")
    assert found.reorder_point == pytest.approx([400 + Z95 * 20 * 2])
    assert found.order_up_to - found.reorder_point == pytest.approx([100])


def test_an_uncertain_lead_time_adds_its_variance():
    """σ² = E[L] σ_d² + μ_d² Var[L], with covers of two and four weeks."""
    found = levels(expecting(100, 20, lead_days=np.array([7, 21])), "dynamic")
    assert found.reorder_point == pytest.approx([300 + Z95 * np.sqrt(3 * 400 + 100**2 * 1)])


def test_order_up_to_has_the_variance_of_exponential_smoothing_at_the_fitted_weight():
    variance = 20**2 * 4 * (1 + 0.4 * 3 + 0.4**2 * 3 * 7 / 6)
    found = levels(expecting(100, 20, weight=0.4, lead_days=21), "order_up_to")
    assert found.reorder_point == found.order_up_to == pytest.approx(400 + Z95 * variance**0.5)


def test_static_levels_ignore_what_came_since_new_year():
    found = levels(problem([8, 12] * 26 + [50] * 9, whole=False), "static")
    assert found.reorder_point == pytest.approx([30 + Z95 * 2 * np.sqrt(3)])
    assert (found.policy.item(), found.model.item()) == ("static", "mean")


@pytest.mark.parametrize(("mean", "variance"), [(0.2, 0.5), (3, 3.0001), (12, 60)])
def test_count_quantiles_round_to_scipys(mean, variance):
    found = families.negative_binomial(np.array([mean]), np.array([variance]), np.array([True]))
    exact = stats.nbinom(mean**2 / (variance - mean), mean / variance)
    assert np.ceil(found[0, 1:-1] - 0.5) == pytest.approx(exact.ppf(QUANTILE_LEVELS[1:-1]))
    risk = stockout_risk(found, np.array([np.ceil(mean)]), np.array([True]))
    assert risk == pytest.approx([exact.sf(np.ceil(mean))], abs=0.02)


def test_gamma_quantiles_are_scipys():
    found = families.gamma(np.array([10.0]), np.array([40.0]))
    assert found[0, 1:-1] == pytest.approx(
        stats.gamma.ppf(QUANTILE_LEVELS[1:-1], 2.5, scale=4), rel=1e-3
    )


def test_expected_shortage_is_the_normal_loss_function():
    quantiles = families.normal(np.full(3, 100.0), np.full(3, 225.0))
    stock = np.array([90.0, 100.0, 120.0])
    assert expected_shortage(quantiles, stock) == pytest.approx(normal_loss(stock, 100, 15), 0.1)


@pytest.mark.parametrize("lot", [0, 300])
def test_a_fill_rate_solves_the_loss_equation(lot):
    """Hadley and Whitin (1963): missed demand is G_cover(y) − G_lead(y), over y from s to S."""
    posed = expecting(100, 30, lead_days=21, lot_size=lot)
    found = levels(posed, "dynamic", service_measure="fill_rate")
    y = np.linspace(found.reorder_point.item(), found.order_up_to.item(), 200)
    missed = normal_loss(y, 400, 60) - normal_loss(y, 300, 30 * np.sqrt(3))
    assert 1 - missed.mean() / 100 == pytest.approx(0.95, abs=0.006)


def test_lost_sales_need_less_only_while_the_shelf_is_empty():
    backordered = levels(expecting(100, 20), "negative_binomial").reorder_point.item()
    empty, full = (
        levels(expecting(100, 20, on_hand=stock), "negative_binomial", shortage="lost")
        for stock in (0, 1000)
    )
    assert full.reorder_point.item() == pytest.approx(backordered)
    assert 120 < empty.reorder_point.item() < 150

"""The methods of the papers, on histories short enough to work out by hand."""

import numpy as np
import pytest
from scipy.stats import norm

from planning.tanks.methods import METHODS, rates
from planning.tanks.methods.bootstraps import BOOTSTRAP
from planning.tanks.methods.intervals import Intervals
from tests.tanks.sites import fleet_data, readings, served, stage, ticket, visit

RECENCY = BOOTSTRAP.recencies[0]
KEPT = (1 - rates.SMOOTHING.weight_per_day[0]) ** 20
CROSTON = (100 + 0.3 * 500) / (10 + 0.3 * 10)


def history(days, usage, settings=None):
    """Intervals that end yesterday."""
    ends = np.cumsum([0, *days]) - sum(days) - 1
    return fleet_data(
        settings, visits=[ticket(*row) for row in zip(ends, [0, *usage], strict=True)]
    )


def chance(distribution, days, quantity):
    return distribution.exceedance(np.array([days]), np.array([float(quantity)]))[0]


@pytest.mark.parametrize(
    ("name", "rate"),
    [
        ("moving_average", 20),
        ("ses", 10 + 0.3 * 20),
        ("daily_moving_average", 700 / 30),
        ("daily_ses", 10 * KEPT + 30 * (1 - KEPT)),
        ("croston", CROSTON),
        ("asact_moving_average", (10 * 10 + 20 * CROSTON) / 30),
        ("asact_ses", 10 * KEPT + CROSTON * (1 - KEPT)),
        ("converted_moving_average", 700 / 30),
    ],
)
def test_rates_after_ten_days_at_10_and_twenty_at_30(name, rate):
    assert METHODS[name](history([10, 20], [100, 600])).usage(np.ones(1)) == pytest.approx([rate])


def test_moving_averages_forget_what_is_outside_their_windows():
    past = Intervals.of(history([50] * 13, [950, *[500] * 12]).fleet)
    assert rates.moving_average(past, 12) == rates.daily_moving_average(past, 400) == [10]


def test_the_two_step_quantile_adds_centred_errors_to_the_rate():
    """The forecasts were 100, 150 and 200, so the errors 100, 150 and 200 centre on −50, 0, 50."""
    distribution = METHODS["moving_average"](history([10] * 4, [100, 200, 300, 400]))
    chances = [chance(distribution, 10, quantity) for quantity in (200, 201, 251, 301)]
    assert chances == pytest.approx([1, 2 / 3, 1 / 3, 0])
    assert distribution.days_until(np.array([1000.0]), 0.05) == [38]


def test_the_independent_bootstrap_parts_usage_from_its_days():
    distribution = METHODS["independent_bootstrap"](history([10, 30], [100, 300]))
    assert chance(distribution, 10, 300) == pytest.approx(1 / 2, abs=0.05)
    # Over 20 days: one long draw, of which half reach 300; or two draws, of which 3 in 4 do.
    assert chance(distribution, 20, 300) == pytest.approx(5 / 8, abs=0.05)


def test_the_paired_bootstrap_keeps_them_together():
    distribution = METHODS["paired_bootstrap"](history([10, 30], [100, 300]))
    assert (chance(distribution, 20, 200), chance(distribution, 20, 201)) == (1, 0)
    distribution = METHODS["paired_bootstrap"](history([10, 30], [200, 300]))
    assert chance(distribution, 1, 15) == pytest.approx(1 / 4, abs=0.04)


def test_jitter_is_normal_and_grows_with_the_root_of_the_days():
    distribution = METHODS["jittered_bootstrap"](history([10, 30], [100, 300]))
    assert chance(distribution, 25, 300) == pytest.approx(norm.sf(300, 250, 10 * 25**0.5))


def test_the_weighted_bootstrap_leans_to_the_latest_interval():
    distribution = METHODS["weighted_bootstrap"](history([10, 10], [100, 300]))
    assert distribution.usage(np.array([10])) == pytest.approx(
        [(100 * RECENCY + 300) / (RECENCY + 1)]
    )


def test_the_sensor_method_runs_the_named_model_to_the_limit():
    levels = readings([990 - 10 * n for n in range(40)])
    found = visit(stage({"method": "sensor", "sensor_model": "naive"}, readings=levels))
    assert found.method == "sensor_naive"
    assert found.limit_on == pytest.approx(60, abs=1)


def test_adida_is_sba_on_blocks_of_the_chosen_length():
    """Every other block of ten days holds 200."""
    known = history([20] * 6, [200] * 6, {"window_days": 10})
    weight = known.settings.forecasting.smoothing_weight
    assert METHODS["adida"](known).usage(np.ones(1)) == pytest.approx([10 * (1 - weight / 2)])


@pytest.mark.parametrize(("window", "rate"), [(20, 20), (40, 20)])
def test_the_window_of_a_conversion_can_be_set(window, rate):
    known = history([20, 20], [200, 600], {"window_days": window})
    found = METHODS["converted_moving_average"](known).usage(np.ones(1))[0]
    assert (found > rate + 0.5) == (window == 20)
    assert found == pytest.approx(rate, abs=1)


def fitted(method, usage):
    scores = stage({"method": method}, **served(usage))["model_scores"]
    return float(scores.loc[scores["chosen"], "candidate"].iloc[0].split()[-1])


def test_weights_and_jitter_are_fitted_to_the_fleet():
    random = np.random.default_rng(0)
    wandering = 20 * np.exp(random.normal(0, 0.03, (30, 600)).cumsum(axis=1))
    noisy, steady = random.gamma(0.3, 20 / 0.3, (30, 600)), np.full((30, 600), 20.0)
    assert fitted("ses", wandering) > 0.3 >= fitted("ses", noisy)
    assert fitted("jittered_bootstrap", steady) < fitted("jittered_bootstrap", wandering)

import numpy as np
import pytest

from planning.forecasting.seasonality import adjusted, fit_seasons, season_factors
from tests.series.panels import panel_from


def wave(periods, length, height=0.6):
    return 1 + height * np.sin(2 * np.pi * np.arange(periods) / length)


def factors_of(values, period, horizon, category=""):
    panel = panel_from(values, period, category)
    return season_factors(panel, fit_seasons(panel), horizon)


@pytest.mark.parametrize(("period", "length"), [("month", 12), ("week", 52.18), ("day", 365.25)])
def test_a_thin_item_gets_the_season_of_its_category_and_not_of_another(period, length):
    past, year = int(3 * length), int(length)
    season = wave(past + year, length)
    means = np.resize(np.array([season, np.ones_like(season)])[:, :past], (120, past))
    values = np.random.default_rng(0).poisson(3 * means).astype(float)
    values[:2, :-5] = np.nan
    factors = factors_of(values, period, year, ["skis", "bolts"])
    assert np.abs(factors[0] - season).mean() < 0.07
    assert np.abs(factors[1] - 1).mean() < 0.07


def test_a_busy_item_keeps_its_own_season_among_others_with_none():
    means = np.full((100, 48), 50.0)
    means[0] *= wave(48, 12)
    factors = factors_of(np.random.default_rng(0).poisson(means), "month", 12)
    assert np.abs(factors[0] - wave(60, 12)).mean() < 0.1
    assert np.abs(factors[1:] - 1).mean() < 0.02


@pytest.mark.parametrize(("period", "past"), [("month", 40), ("week", 130)])
def test_noise_is_hardly_ever_taken_for_a_season(period, past):
    values = np.random.default_rng(0).negative_binomial(1, 0.3, (300, past))
    factors = factors_of(values, period, 0, [str(group) for group in range(20)])
    assert np.abs(factors - 1).mean() < 0.01


@pytest.mark.parametrize(
    "history",
    [np.arange(1, 121), [5] * 90 + [20] * 30, [5] * 100 + [50] * 4 + [5] * 16, wave(50, 52)],
    ids=["trend", "step", "one promotion", "one year"],
)
def test_what_does_not_repeat_is_no_season(history):
    assert (factors_of(history, "week", 13) == 1).all()


def test_weekdays_are_learned_and_closed_days_say_nothing_of_the_level():
    values = np.resize([14.0, 14, 14, 14, 14, 0, 0], (1, 70))
    factors = factors_of(values, "day", 7)
    assert factors[0, 70:] == pytest.approx([1.4] * 5 + [0, 0], abs=0.03)
    assert adjusted(values, factors)[0, :7] == pytest.approx(
        [10] * 5 + [np.nan] * 2, 0.02, nan_ok=True
    )

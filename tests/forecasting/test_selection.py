import numpy as np
import pytest

from planning.forecasting import cross_validation, selection
from planning.forecasting.cross_validation import CrossValidation, Hindcast
from planning.forecasting.models import Options, rolling_forecasts

# A year of monthly losses, by candidate, item and quarter. Item 0 dwarfs the other two.
LOSSES = np.repeat(
    [
        [[9, 1, 1, 1], [2, 2, 2, 2], [1, 2, 2, 2]],
        [[1, 30, 30, 30], [1, 1, 1, 1], [2, 1, 1, 1]],
    ],
    3,
    axis=2,
).astype(float)


def weights_of(scheme):
    classes = np.array(["lumpy"] * 3)
    validation = CrossValidation.over(np.ones((3, 13)), 12, Options())
    hindcasts = [Hindcast(made, made) for made in 1 + np.sqrt(LOSSES)]
    year = 12 if scheme in selection.PER_QUARTER else None
    scores = selection.item_scores(validation, hindcasts, "error", False, year)
    groups = selection.group_scores(scores, classes, scheme)
    standing = selection.standings(scores, groups, classes, scheme)
    return selection.weigh(standing, np.ones((3, 2), bool), scheme)


@pytest.mark.parametrize(
    ("scheme", "chosen"),
    [
        ("smss", [0, 0, 0]),
        ("smrs", [1, 1, 1]),
        ("mmis", [0, 1, 1]),
        ("mmps", [1, 1, 1]),
        ("mmips", [1, 1, 0]),
    ],
)
def test_each_scheme_by_hand(scheme, chosen):
    assert (weights_of(scheme) == np.eye(2)[chosen]).all()


def test_combine_leans_to_an_items_own_best_and_is_drawn_to_its_class():
    weights = weights_of("combine")
    assert weights.sum(axis=1) == pytest.approx(1)
    assert weights[0, 0] > weights[2, 0] > weights[1, 0] > 0.1
    assert weights[2, 0] > 0.5  # Its own losses mildly favour the other.


def test_crostons_models_join_only_while_an_item_is_lively():
    values = np.array([[0, 3, 0, 3, 0, 3, 0, 3], [3, 3, 3, 0, 0, 0, 0, 0], [3.0] * 8])
    suitable = selection.suitable_candidates(values, ("ses", "croston", "sba"))
    assert suitable.tolist() == [[True, False, True], [True, False, False], [True, False, False]]


def test_error_over_the_cover_by_hand():
    validation = CrossValidation.over(np.array([[np.nan, 2, 4, np.nan, 4, 0]]), 5, Options(cover=2))
    losses = validation.losses(validation.run("naive"), "error")
    assert validation.scale == pytest.approx(3)
    assert 9 * losses[0] == pytest.approx([np.nan, 4, np.nan, 4, 16], nan_ok=True)


def test_inventory_cost_by_hand():
    """At a target of one half there is no safety stock, and a unit held or short costs 1."""
    validation = CrossValidation.over(
        np.array([[2.0, 1, 5, 2]]), 3, Options(cover=2, service_level=0.5)
    )
    hindcast = Hindcast(*np.full((2, 1, 3), 2.0))
    assert validation.replay(hindcast, lost=False).closing.tolist() == [[3, -2, -3]]
    assert validation.losses(hindcast, "inventory")[0] * validation.scale == pytest.approx(
        [3, 2, 3]
    )


@pytest.mark.parametrize("name", ["ses", "seasonal_naive"])
def test_a_hindcast_does_not_see_the_period_that_it_forecasts(name):
    values = np.random.default_rng(0).poisson(5, (1, 40)).astype(float)
    changed = values + 100 * (np.arange(40) >= 30)
    options = Options(season_length=4, cover=3)
    before, after = (
        CrossValidation.over(each, 20, options).run(name) for each in (values, changed)
    )
    assert (before.over_cover[0, :11] == after.over_cover[0, :11]).all()
    assert after.over_cover[0, -1] > before.over_cover[0, -1]


def test_a_seasonal_forecast_is_averaged_over_the_cover():
    validation = CrossValidation.over(
        np.resize([1.0, 2, 6], (1, 30)), 20, Options(season_length=3, cover=2)
    )
    hindcast = validation.run("seasonal_naive")
    assert (hindcast.next_period == validation.actual).all()
    assert (hindcast.over_cover == validation.rate)[0, :-1].all()


def test_rows_keep_their_own_cover_in_blocks_of_any_size(monkeypatch):
    values = np.random.default_rng(0).poisson(5, (7, 30)).astype(float)
    validation = CrossValidation.over(values, 10, Options(season_length=4, cover=1 + np.arange(7)))
    whole = validation.run("theta")
    monkeypatch.setattr(cross_validation, "MOST_CELLS", 150)
    assert (validation.run("theta").over_cover == whole.over_cover).all()


@pytest.mark.parametrize("name", ["theta", "ets", "arima", "adida", "imapa"])
def test_a_hindcast_is_about_as_good_as_refitting_in_every_period(name):
    """On a random walk, a forecast that is not updated falls far behind."""
    values = 200 + np.random.default_rng(0).normal(0, 3, (12, 120)).cumsum(axis=1)
    validation = CrossValidation.over(values, 40, Options())
    refitted = rolling_forecasts(name, values, np.arange(80, 120), 1)[:, :, 0]
    errors = [validation.actual - made for made in (validation.run(name).next_period, refitted)]
    assert np.mean(errors[0] ** 2) == pytest.approx(np.mean(errors[1] ** 2), rel=0.05)


def steady_low_and_noisy():
    """Demand of 8 and 12 in turn. One forecast is always 1 too low, and the other is 10."""
    validation = CrossValidation.over(np.resize([8.0, 12], (1, 22)), 20, Options())
    forecasts = validation.actual - 1, np.full((1, 20), 10.0)
    return validation, [Hindcast(made, made) for made in forecasts]


@pytest.mark.parametrize(
    ("measure", "figures"),
    [
        ("mase", [1 / 4, 2 / 4]),
        ("srmse", [1 / 10, 2 / 10]),
        ("sapis", [210 / 10, 20 / 10]),
        ("bias_then_accuracy", [2, 1]),
    ],
)
def test_each_measure_by_hand(measure, figures):
    scores = selection.item_scores(*steady_low_and_noisy(), measure, False)
    assert scores.figures()[0] == pytest.approx(figures)


def test_one_model_for_all_is_ranked_by_the_mean_bias_in_which_signs_cancel():
    scores = selection.Scores(np.array([[1.0, 2], [1, 2]]), np.array([[50.0, 5], [-50, 5]]))
    classes = np.array(["lumpy"] * 2)
    assert selection.group_scores(scores, classes, "smss")[0].tolist() == [1, 2]
    assert selection.group_scores(scores, classes, "smrs")[0].tolist() == [2, 1]

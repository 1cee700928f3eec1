import numpy as np
import pytest

from planning.forecasting import selection
from planning.forecasting.cross_validation import CrossValidation, Hindcast
from planning.forecasting.models import Options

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
    scores = selection.item_scores(LOSSES, scheme, 12)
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
def test_a_trial_does_not_see_the_period_that_it_forecasts(name):
    values = np.random.default_rng(0).poisson(5, (1, 40)).astype(float)
    changed = values + 100 * (np.arange(40) >= 30)
    options = Options(season_length=4, cover=3)
    before, after = (
        CrossValidation.over(each, 20, options).run(name) for each in (values, changed)
    )
    assert (before.over_cover[0, :11] == after.over_cover[0, :11]).all()
    assert after.over_cover[0, -1] > before.over_cover[0, -1]


def test_a_model_that_is_refitted_runs_on_between_fits():
    validation = CrossValidation.over(
        np.resize([1.0, 2, 6], (1, 30)), 20, Options(season_length=3, cover=2)
    )
    hindcast = validation.run("seasonal_naive")
    assert (hindcast.next_period == validation.actual).all()
    assert (hindcast.over_cover == validation.rate)[0, :-1].all()

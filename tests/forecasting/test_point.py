from itertools import product
from typing import get_args

import numpy as np
import pytest

from planning.errors import SettingsError
from planning.forecasting import models
from planning.forecasting.monitoring import drift_alerts
from planning.forecasting.point import Terms, fit_pool, forecast_panel
from planning.settings.forecasting import Measure, Scheme
from planning.settings.load import parse_settings
from tests.series.panels import panel_from


def nightly(panel, model="auto", **forecasting):
    purchasing = {"model": model, "period": panel.period}
    settings = parse_settings({"purchasing": purchasing, "forecasting": forecasting})
    return forecast_panel(panel, fit_pool(panel, settings), 4, settings)


@pytest.fixture(scope="module")
def panel():
    """Seasonal items, slow to fast, with gaps; one with no demand and one never observed."""
    random = np.random.default_rng(0)
    season = 1 + 0.5 * np.sin(np.arange(130) * 2 * np.pi / 52)
    values = random.poisson(np.geomspace(0.05, 50, 40)[:, None] * season).astype(float)
    values[random.random(values.shape) < 0.05] = np.nan
    values[0], values[1], values[30, :-2] = 0, np.nan, np.nan
    return panel_from(values, category=["a", "b"])


@pytest.mark.parametrize(("scheme", "measure"), [*product(get_args(Scheme), get_args(Measure))])
def test_every_scheme_gives_one_winner_and_the_same_bits_in_any_shard(panel, scheme, measure):
    settings = parse_settings({"forecasting": {"selection": scheme, "selection_measure": measure}})
    terms = Terms(1 + np.arange(40) % 9, np.resize([0.8, 0.95], 40))
    pool = fit_pool(panel, settings, terms)
    whole = forecast_panel(panel, pool, 12, settings, terms)
    assert (whole.mean >= 0).all()
    assert np.isfinite(whole.spread).all()
    assert (whole.scores.groupby("subject_id")["chosen"].sum() == 1).all()
    for rows in (np.array([37]), np.arange(0, 40, 3), np.arange(0)):
        own = Terms(terms.cover[rows], terms.service_level[rows])
        part = forecast_panel(panel.take(rows), pool, 10, settings, own)
        assert (part.mean == whole.mean[rows, :10]).all()
        assert (part.spread == whole.spread[rows]).all()


def test_the_winner_has_the_lowest_score_and_makes_the_forecast(panel):
    result = nightly(panel, selection="mmis")
    scores = result.scores.set_index("subject_id")
    winners = scores[scores["chosen"]]
    assert (winners["score"] == scores.groupby("subject_id")["score"].min()).all()
    assert list(winners["candidate"][-9:]) == list(result.model[-9:])
    assert winners["candidate"].nunique() > 1


@pytest.mark.parametrize("name", ["naive", "seasonal_naive", "moving_average", "ses", "sba", "tsb"])
def test_a_model_asked_for_by_name_is_the_textbooks(panel, name):
    old = panel.take(np.arange(31, 40))
    textbook = models.forecast(name, old.values, 4, models.Options(season_length=52))
    result = nightly(old, name)
    assert (result.mean == textbook.mean).all()
    assert list(result.model) == list(textbook.model)


def test_a_named_model_is_lent_seasons_for_a_young_item_unless_they_are_off(panel):
    assert nightly(panel, "ses").factors[30].std() > 0.2
    assert (nightly(panel, "ses", seasons=False).factors == 1).all()


def test_a_fallback_goes_by_its_own_name():
    assert list(nightly(panel_from([3, 4]), "seasonal_naive").model) == ["naive"]


def test_an_unknown_candidate_is_refused(panel):
    with pytest.raises(SettingsError, match="did you mean 'tsb'"):
        nightly(panel, candidates=["ses", "tsbb"])


def test_drift_raises_an_alert_and_corrects_the_forecast_as_the_setting_says():
    shifted = panel_from([*np.resize([9, 10, 12, 11, 8], 45), 30, 31, 29, 30])
    off, alert, correct = (nightly(shifted, drift=each) for each in ("off", "alert", "correct"))
    assert drift_alerts(shifted, off.drift, off.mean[:, 0]).empty
    message = drift_alerts(shifted, alert.drift, np.array([27.0]))["message"].item()
    assert "averaged 30 a week for 4 weeks" in message and "coming week is 27." in message
    assert "not followed" in drift_alerts(shifted, alert.drift, np.array([9.0]))["message"].item()
    slight = alert.drift._replace(lately=1.05 * alert.drift.expected)
    assert drift_alerts(shifted, slight, alert.mean[:, 0]).empty
    assert off.mean[0, 0] == alert.mean[0, 0] < correct.mean[0, 0] <= 30


def test_what_a_new_item_borrows_fades_within_four_weeks():
    values = np.full((6, 30), 100.0)
    for row, weeks in enumerate((1, 3, 4)):
        values[row] = [np.nan] * (30 - weeks) + [10] * weeks
    values = np.vstack([values, values[-1]])
    result = nightly(panel_from(values, category="a"))
    assert 32 > result.mean[0, 0] > result.mean[1, 0] > result.mean[2, 0] == pytest.approx(10)
    assert list(result.model[:3]) == ["category", "category", "combination"]


@pytest.mark.parametrize("fitting", ["auto", "mse_cumulative"])
def test_the_weight_is_that_of_the_process(fitting):
    """SES with weight α is optimal for a level that moves by α times each shock."""
    shocks, weights = np.random.default_rng(0).normal(0, 5, (3, 2000)), np.array([0.05, 0.3, 0.8])
    values = 2000 + shocks + weights[:, None] * (shocks.cumsum(axis=1) - shocks)
    values = np.vstack([values, np.r_[np.full(1999, np.nan), 5]])
    found = nightly(panel_from(values), fitting=fitting, seasons=False).weight
    assert found == pytest.approx([*weights, 0.1], abs=0.05)


def test_a_fixed_weight_is_the_settings(panel):
    assert (nightly(panel, fitting="fixed", smoothing_weight=0.2).weight == 0.2).all()

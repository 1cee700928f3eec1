"""What holds for every registered model, and for every way of fitting weights."""

from dataclasses import replace
from typing import get_args

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from planning.errors import SettingsError
from planning.forecasting.models import MODELS, Model, Options, forecast, rolling_forecasts
from planning.forecasting.models.interface import refitted
from planning.settings.forecasting import Fitting

PERIODS, HORIZON, nan = 40, 5, np.nan
VARIANTS = [(name, "auto") for name in MODELS] + [
    (name, fitting) for name in ("ses", "sba", "tsb") for fitting in get_args(Fitting)[1:]
]


@pytest.fixture(params=VARIANTS, ids="-".join)
def model(request):
    name, fitting = request.param
    return name, Options(season_length=4, fitting=fitting, cover=3)


def ordinary():
    """Intermittent, smooth and seasonal rows, some with a late launch and gaps."""
    random = np.random.default_rng(0)
    season = 1 + 0.5 * np.sin(np.arange(PERIODS) * np.pi / 2)
    rates = np.array([[0.3], [1], [8], [50]]) * [np.ones(PERIODS), season, season, season]
    values = np.tile(random.poisson(rates).astype(float), (2, 1))
    values[4:, :7] = values[4:, 20:23] = values[6:, -2:] = nan
    return values


def awkward():
    endings = [[], [0], [6], [0] * 30, [6] + [0] * 29, [0] * 29 + [6], [7, 7, 7, 6, 6], [3] * 30]
    endings += [[0, 0, 0, 6, 0, -1, 0, 6], [-2, -1] * 10, [5] + [nan] * 20, [1, nan, 2, nan] * 9]
    endings += [range(40, 0, -1), [1e15, 0, 1] * 10, [1e-12, 3e-12] * 15, [1, 2, 3, 9] * 10]
    return np.array([[nan] * (PERIODS - len(ending)) + list(ending) for ending in endings])


def run(model, values):
    return forecast(model[0], values, HORIZON, model[1])


def test_any_series_gets_a_usable_forecast_from_a_named_model(model):
    values = np.vstack([ordinary(), awkward()])
    result = run(model, values)
    assert result.mean.shape == (len(values), HORIZON)
    assert (result.mean >= 0).all()
    assert (result.mean <= 3 * np.nan_to_num(np.abs(values)).max(axis=1, keepdims=True)).all()
    assert set(result.model[: len(ordinary())]) == {model[0]}


def test_a_fallback_gives_what_the_model_it_names_would_give(model):
    values = awkward()
    result = run(model, values)
    for row, name in enumerate(result.model):
        assert_array_equal(result.mean[row], run((name, model[1]), values[[row]]).mean[0])
    assert result.model[0] == "naive"


def test_steady_demand_is_forecast_near_its_rate(model):
    values = np.random.default_rng(1).normal(100, 3, (3, PERIODS))
    assert_allclose(run(model, values).mean, 100, rtol=0.15)


def test_padding_and_other_rows_change_no_bit(model):
    values = np.vstack([ordinary(), awkward()])
    padded = np.pad(values, ((0, 0), (11, 0)), constant_values=nan)[::-1]
    assert_array_equal(run(model, padded).mean[::-1], run(model, values).mean)
    assert_array_equal(run(model, values[[5], 7:]).mean[0], run(model, values).mean[5])


def test_the_unit_does_not_matter(model):
    values = ordinary()
    assert_allclose(run(model, values * 1024).mean / 1024, run(model, values).mean, rtol=0.01)


def test_each_origin_knows_only_its_past(model):
    values, origins = ordinary(), [0, 1, 9, 22, 22, PERIODS]
    rolling = rolling_forecasts(model[0], values, origins, HORIZON, model[1])
    for k, origin in enumerate(origins):
        assert_array_equal(rolling[:, k], run(model, values[:, :origin]).mean)


def test_between_refits_a_model_takes_in_each_period_and_no_later_one(model):
    walk = 100 + np.random.default_rng(0).normal(0, 5, (1, PERIODS)).cumsum(axis=1)
    values = np.vstack([walk, ordinary()])
    changed = values + 30 * (np.arange(PERIODS) >= 33)
    origins, options = np.arange(30, PERIODS), replace(model[1], refit_every=10)
    before, after = (
        rolling_forecasts(model[0], each, origins, HORIZON, options) for each in (values, changed)
    )
    assert_array_equal(before[:, 0], run(model, values[:, :30]).mean)
    assert_array_equal(before[:, :4], after[:, :4])
    assert after[0, -1].sum() > before[0, -1].sum()


def test_a_model_that_says_it_is_flat_is(model):
    found = MODELS[model[0]]
    steps = found.predict(ordinary(), np.array([PERIODS]), HORIZON, model[1]).shape[2]
    assert steps == (1 if found.flat else HORIZON)


def test_the_input_is_left_alone_and_may_be_empty(model):
    values = ordinary()
    run(model, values)
    assert_array_equal(values, ordinary())
    assert run(model, values[:0]).mean.shape == (0, HORIZON)


def test_threads_change_no_bit_and_each_row_keeps_its_own_options(monkeypatch):
    values, covers = np.tile(ordinary(), (6, 1)), 1 + np.arange(48) % 5
    options = Options(fitting="mse_h", cover=covers)
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 3)
    together = forecast("ses", values, 1, options).mean
    for row, cover in enumerate(covers):
        alone = forecast("ses", values[[row]], 1, replace(options, cover=cover)).mean
        assert together[row] == alone[0]


def test_every_chain_of_fallbacks_ends_at_naive():
    for name in MODELS:
        for _ in MODELS:
            name = MODELS[name].fallback or name
        assert name == "naive"


def test_a_new_model_needs_only_a_function_and_a_line(monkeypatch):
    @refitted
    def first(values, horizon, options):
        return values[:, :1]

    monkeypatch.setitem(MODELS, "first", Model(first, fallback="naive"))
    result = forecast("first", np.array([[1.0, 2], [nan, 3]]), 2)
    assert result.mean.tolist() == [[1, 1], [3, 3]]
    assert result.model.tolist() == ["first", "naive"]


def test_a_wrong_name_or_origin_is_refused():
    with pytest.raises(SettingsError, match="did you mean 'croston'"):
        forecast("crostn", ordinary(), 1)
    for origins in ([5, 4], [-1], [PERIODS + 1]):
        with pytest.raises(ValueError, match="Origins must ascend"):
            rolling_forecasts("naive", ordinary(), origins, 1)

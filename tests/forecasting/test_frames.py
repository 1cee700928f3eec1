import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import planning
from planning.forecasting import models


def history():
    days = pd.date_range("2026-01-05", periods=10, freq="7D")
    return pd.DataFrame(
        {
            "unique_id": ["7"] * 10 + ["007"] * 3,
            "ds": [*days, *days[:3]],
            "y": [0, 0, 3, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0],
        }
    )


def one_series(ds, y=1.0):
    return pd.DataFrame({"unique_id": "a", "ds": ds, "y": y})


def test_each_series_goes_on_from_its_own_last_date():
    result = planning.forecast(history(), models=["sba", "naive"], horizon=2, period="week")
    assert list(result.columns) == ["unique_id", "ds", "sba", "naive"]
    assert result["unique_id"].tolist() == ["007", "007", "7", "7"]
    assert result["ds"].dt.strftime("%m-%d").tolist() == ["01-26", "02-02", "03-16", "03-23"]
    assert result["sba"].tolist() == pytest.approx([0, 0, 0.8584717608, 0.8584717608])


def test_fallbacks_are_shown_on_request():
    result = planning.forecast(history(), "sba", 1, show_fallbacks=True)
    assert result["sba_used"].tolist() == ["naive", "sba"]


def test_settings_and_season_length_reach_the_models():
    settings = {"forecasting": {"moving_average_periods": 2}}
    names = ["moving_average", "seasonal_naive"]
    result = planning.forecast(history(), names, 1, season_length=2, settings=settings)
    assert result[names].iloc[-1].tolist() == [1, 2]


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame.sample(frac=1, random_state=0),
        lambda frame: frame.astype({"unique_id": object, "y": "Int64"}),
        lambda frame: frame.astype({"unique_id": "category", "y": "float32"}),
        lambda frame: frame.astype({"ds": str, "y": str}),
        lambda frame: frame.assign(ds=frame["ds"].dt.date, price=1).set_axis([0] * 13),
        lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    ],
)
def test_order_and_types_do_not_matter(change):
    given = change(history())
    before = given.copy()
    result = planning.forecast(given, ["tsb"], 2)
    expected = planning.forecast(history(), ["tsb"], 2)
    assert_frame_equal(result.astype(expected.dtypes), expected)
    assert_frame_equal(given, before)


def test_a_missing_row_is_a_period_not_observed():
    frame = one_series(range(1, 7), [1, 2, 3, 4, 5, 6.0])
    for gap in (frame.drop(index=4), frame.replace({"y": {5: np.nan}})):
        result = planning.forecast(gap, "seasonal_naive", 3, season_length=3)
        assert result[["ds", "seasonal_naive"]].to_numpy().tolist() == [[7, 4], [8, 2], [9, 6]]


def test_series_of_very_different_lengths_each_get_their_own_forecast():
    random = np.random.default_rng(0)
    series = [random.poisson(2, length) * 1.0 for length in (3000, 5, 300, 40)]
    frame = pd.concat(
        one_series(range(len(y)), y).assign(unique_id=k) for k, y in enumerate(series)
    )
    expected = [models.forecast("ses", y[None], 1).mean[0, 0] for y in series]
    assert planning.forecast(frame, "ses", 1)["ses"].tolist() == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["2025-12-01", "2026-01-01"], ["2026-02-01", "2026-03-01"]),
        (["2026-01-31", "2026-02-28"], ["2026-03-31", "2026-04-30"]),
        (["2026-01-28", "2026-02-28"], ["2026-03-28", "2026-04-28"]),
        (["2025-12-30", "2026-01-30"], ["2026-02-28", "2026-03-30"]),
    ],
)
def test_months_keep_their_day_or_their_end(given, expected):
    result = planning.forecast(one_series(given), "naive", 2, "month")
    assert result["ds"].astype(str).tolist() == expected


def test_days_follow_the_local_clock_when_it_changes():
    days = pd.date_range("2026-03-27", periods=6, tz="Europe/Paris")
    for known in (2, 4):
        result = planning.forecast(one_series(days[:known]), "naive", 6 - known, "day")
        assert result["ds"].tolist() == days[known:].tolist()


def test_an_empty_history_has_an_empty_forecast():
    for empty in (history().iloc[:0], pd.DataFrame(columns=["unique_id", "ds", "y"])):
        result = planning.forecast(empty, ["sba"], 3)
        assert (list(result.columns), len(result)) == (["unique_id", "ds", "sba"], 0)


def with_cell(column, value):
    frame = history().astype({column: object})
    frame.loc[4, column] = value
    return frame


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        ([1, 2], "must be a pandas DataFrame, not list"),
        (history().drop(columns="y"), "needs one column 'y', and has 0"),
        (with_cell("unique_id", None), "row 4 .* unique_id is missing"),
        (with_cell("unique_id", pd.NA), "row 4 .* unique_id is missing"),
        (with_cell("ds", "02/02/2026"), "row 4 .* ds is not a date"),
        (with_cell("ds", None), "row 4 .* ds is not a date"),
        (with_cell("ds", pd.Timestamp("2026-02-03")), "row 4 .* not a whole number of weeks"),
        (with_cell("ds", pd.Timestamp("2026-01-26")), "row 4 .* another row for that week"),
        (with_cell("y", "many"), "row 4 .*'many'.* y is not a number"),
        (with_cell("y", np.inf), "row 4 .* y is beyond"),
        (one_series([0.5, 1.5]), "ds must hold dates or integers"),
        (one_series([0, 10**12]), "spans more than 100,000 periods"),
    ],
)
def test_a_bad_history_is_refused_with_its_row_and_cause(frame, message):
    with pytest.raises(planning.InputError, match=message):
        planning.forecast(frame, ["sba"], 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"models": ["sbaa"]}, "did you mean 'sba'"),
        ({"models": []}, "at least one model"),
        ({"horizon": 0}, "horizon must be a whole number"),
        ({"horizon": 2.5}, "horizon must be a whole number"),
        ({"period": "weekly"}, "did you mean 'week'"),
        ({"season_length": 0}, "season_length must be a whole number"),
        ({"settings": {"forecasting": {"fitting": "best"}}}, "forecasting.fitting"),
    ],
)
def test_a_bad_argument_is_refused(arguments, message):
    with pytest.raises(planning.InputError, match=message):
        planning.forecast(history(), **{"models": ["sba"], "horizon": 2} | arguments)

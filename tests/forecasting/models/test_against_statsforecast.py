"""make_references.py says how the reference values were made."""

import json
from pathlib import Path

import numpy as np
import pytest

from planning.forecasting.models import Options, forecast

CASES = json.loads(Path(__file__).with_name("references.json").read_text())


def ours(model, case):
    values, options = np.array([case["values"]]), Options(case["season_length"])
    result = forecast(model, values, len(case[model]), options)
    assert result.model[0] == model
    return result.mean[0]


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("model", ["croston", "sba", "tsb", "croston_optimized", "adida", "imapa"])
def test_the_intermittent_models_give_the_same_figures(model, name):
    assert ours(model, CASES[name]) == pytest.approx(CASES[name][model], rel=1e-6)


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize(("model", "share"), [("theta", 0.03), ("ets", 0.15), ("arima", 0.15)])
def test_the_smooth_models_come_within_a_share_of_the_standard_deviation(model, share, name):
    case = CASES[name]
    expected = np.maximum(case[model], 0)
    assert ours(model, case) == pytest.approx(expected, abs=share * np.std(case["values"]))

import numpy as np
import pytest

from planning.studies import selection
from tests.studies.weekly_sales import find


def ways_of(finding):
    return finding.tables["ways"].set_index("way")


@pytest.fixture(scope="module")
def two_kinds():
    """Half the items wander, which suits `naive`. The others are steady noise, which does not."""
    random = np.random.default_rng(0)
    wandering = 300 + random.normal(0, 8, (40, 180)).cumsum(axis=1)
    return np.vstack([wandering.clip(min=1), random.poisson(100, (40, 180))]).round()


def test_choosing_per_item_wins_where_items_differ_and_is_advised(two_kinds):
    chosen = {"candidates": ["naive", "moving_average"], "selection": "smss"}
    finding = find(selection, two_kinds, forecasting=chosen)
    ways = ways_of(finding)
    assert ways.loc["mmis by error", "saving_low"] > 0.05
    assert ways.loc["smss by error", "saving"] == 0
    assert len(ways) == 6 * 6 + 2
    assert finding.setting.startswith(
        ('forecasting.selection = "mmi', 'forecasting.selection = "c')
    )
    shares = finding.tables["choices"].set_index(["way", "model"])["share"]
    assert shares["mmis by error", "naive"] == pytest.approx(0.5, abs=0.1)


def test_no_change_is_advised_where_items_are_alike():
    finding = find(selection, np.random.default_rng(0).poisson(5, (60, 120)))
    assert finding.setting is None
    assert ways_of(finding).loc["combine by error", "service"] == pytest.approx(0.95, abs=0.03)


def test_the_first_choice_knows_nothing_of_the_held_out_periods(two_kinds, monkeypatch):
    choose, made = selection._choose, []
    monkeypatch.setattr(
        selection, "_choose", lambda *given: made.append(choose(*given)) or made[-1]
    )
    changed = two_kinds.copy()
    changed[:, -52:] = two_kinds[::-1, -52:]
    for values in (two_kinds, changed):
        find(selection, values, forecasting={"candidates": ["naive", "moving_average"]})
    same = [
        all(np.allclose(weights, other[way]) for way, weights in one.items())
        for one, other in zip(made[:4], made[4:], strict=True)
    ]
    assert same == [True, False, False, False]

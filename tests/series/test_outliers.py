import numpy as np
import pytest

from planning.series.outliers import outlier_ceilings

STEADY = np.resize([9.0, 10, 12, 8, 11], 120)


def ceiling(peaks):
    values = STEADY.copy()
    values[list(peaks)] = list(peaks.values())
    return outlier_ceilings(values[None], 52.18)[0]


@pytest.mark.parametrize("peaks", [{119: 500}, {20: 500, 100: 800}])
def test_freaks_are_capped_at_the_largest_ordinary_period(peaks):
    assert ceiling(peaks) == 12


@pytest.mark.parametrize(
    "peaks",
    [{50: 40}, {118: 500, 119: 600}, {20: 500, 72: 600}],
    ids=["busy week", "new level", "season"],
)
def test_what_is_no_freak(peaks):
    assert ceiling(peaks) == np.inf


def test_a_few_demands_cannot_say_what_is_ordinary():
    assert outlier_ceilings(np.array([[1.0, 0, 1, 0, 0, 1, 900]]), 12)[0] == np.inf


@pytest.mark.parametrize("chance", [0.08, 0.3, 1.0])
def test_ordinary_lumpy_demand_keeps_its_tail(chance):
    random = np.random.default_rng(0)
    values = np.ceil(random.lognormal(1, 1.2, (4000, 120))) * (random.random((4000, 120)) < chance)
    assert np.isfinite(outlier_ceilings(values, 52.18)).mean() < 0.02

import numpy as np
import pytest

from planning.series.classes import demand_classes, demand_pattern, suited_models


def test_pattern_by_hand_leaves_out_what_was_not_observed():
    interval, variation = demand_pattern(np.array([[np.nan, 0, 0, 3, 0, 1, 0, 0, 0, 2]]))
    assert (interval[0], variation[0]) == pytest.approx((3, 0.25))


def test_classes():
    rows = {
        "smooth": [5, 6, 5, 4, 5, 6],
        "erratic": [1, 20, 2, 1, 30, 1],
        "intermittent": [5, 4, 6, 0, 0, 0],
        "lumpy": [0, 1, 0, 0, 30, 0],
        "none": [0, 0, 0, np.nan, 0, 0],
    }
    assert list(demand_classes(np.array(list(rows.values())))) == list(rows)


def test_with_no_smoothing_the_bound_between_croston_and_sba_is_two_over_p_less_one_and_a_half():
    interval, variation = np.array([1.0, 1.25, 1.25, 2.0]), np.array([3.0, 0.099, 0.101, 0.0])
    assert list(suited_models(interval, variation, 0.0)) == ["ses", "croston", "sba", "sba"]

import numpy as np
import pytest
from pytest import approx

from planning.series.consumption import (
    CONVERSIONS,
    between_visits,
    conversion_errors,
    croston,
    exponential,
    moving_average,
    window_errors,
)

DELIVERIES = np.array([[0, 0, 3, 0, 1, 0, 0, 0, 2, 0]], float)


def test_moving_average_counts_its_blocks_from_the_end():
    assert moving_average(DELIVERIES, 4)[0] == approx([0, 0, 1, 1, 1, 1, 0.5, 0.5, 0.5, 0.5])


def test_exponential_halves_each_day_in_a_window_of_three():
    assert exponential(np.array([[0.0, 7, 0]]), 3)[0] == approx([4, 2, 1])


def test_croston_by_hand():
    # From size 2 and interval 3: sizes 2.1, 1.99, 1.991 and intervals 3, 2.9, 3.01.
    rates = np.repeat([2 / 3, 2.1 / 3, 1.99 / 2.9, 1.991 / 3.01], [2, 2, 4, 2])
    assert croston(DELIVERIES)[0] == approx(rates * 6 / rates.sum())


def test_between_visits_by_hand():
    assert between_visits(DELIVERIES[:, :-1])[0] == approx([1, 1, 1] + [0.5] * 6)


@pytest.mark.parametrize("name", CONVERSIONS)
def test_every_conversion_keeps_totals_gaps_and_units(name):
    random = np.random.default_rng(0)
    deliveries = random.gamma(2, 100, (6, 200)) * (random.random((6, 200)) < 0.05)
    deliveries[0], deliveries[1], deliveries[2, :77], deliveries[3, -9:] = 0, np.nan, np.nan, np.nan
    converted = CONVERSIONS[name](deliveries)
    assert np.nansum(converted, axis=1) == approx(np.nansum(deliveries, axis=1))
    assert (np.isnan(converted) == np.isnan(deliveries)).all()
    assert np.nanmin(converted) >= 0
    assert CONVERSIONS[name](deliveries / 1000) == approx(converted / 1000, nan_ok=True)
    assert CONVERSIONS[name](deliveries[:0]).shape == (0, 200)


def test_errors_leave_out_unknown_days():
    converted, metered = np.array([[1, 5, 9], [np.nan] * 3]), np.array([[2, np.nan, 2], [1, 1, 1]])
    assert conversion_errors(converted, metered) == approx([5, np.nan], nan_ok=True)


def test_the_best_window_is_the_one_between_deliveries():
    consumption = np.repeat([1.0, 5, 2, 8, 3, 6], 10)[None]
    deliveries = np.where(np.arange(60) % 10 == 9, 10 * consumption, 0)
    errors = window_errors(moving_average, deliveries, consumption, range(1, 31))
    assert errors.argmin() + 1 == 10

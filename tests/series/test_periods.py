from datetime import date

import numpy as np
import pytest

from planning.series.periods import period_edges, periods_back


def test_weeks_end_the_day_before_as_of():
    edges = period_edges(date(2026, 3, 4), "week", 2, 1)
    assert list(edges.astype(str)) == ["2026-02-18", "2026-02-25", "2026-03-04", "2026-03-11"]


def test_months_keep_the_day_of_as_of_or_the_last_that_they_have():
    edges = period_edges(date(2024, 3, 31), "month", 2, 1)
    assert list(edges.astype(str)) == ["2024-01-31", "2024-02-29", "2024-03-31", "2024-04-30"]


@pytest.mark.parametrize("period", ["day", "week", "month"])
def test_periods_back_are_the_fewest_that_hold_the_days(period):
    as_of = date(2026, 3, 30)
    for days in range(1, 800, 3):
        edges = period_edges(as_of, period, periods_back(as_of, period, days))
        assert edges[0] <= np.datetime64(as_of) - days < edges[1]

import numpy as np
import pytest

from planning.inventory.simulation import serve, simulate

DEMAND = np.array([[3.0, 4, 0, 6, 2, 1]])


def test_backorders_agree_with_a_case_worked_by_hand():
    # Positions at review: 5, 2, 4, 8, 2, 6. Each one below 5 is lifted to 8, two periods later.
    replay = simulate(DEMAND, 5, 8, 2, opening=5)
    assert replay.ordered.tolist() == [[0, 6, 4, 0, 6, 0]]
    assert replay.closing.tolist() == [[2, -2, -2, -2, 0, -1]]
    assert replay.missed.tolist() == [[0, 2, 0, 2, 0, 1]]
    assert replay.served.tolist() == [[True, False, False, False, True, False]]
    assert replay.cost(0.8).sum() == pytest.approx((0.2 * 2 + 0.8 * 7) / 0.4)


def test_lost_sales_agree_with_a_case_worked_by_hand():
    # Positions at review: 5, 2, 6, 6, 0, 8. What was lost is not bought again.
    replay = simulate(DEMAND, 5, 8, 2, opening=5, lost=True)
    assert replay.ordered.tolist() == [[0, 6, 0, 0, 8, 0]]
    assert replay.closing.tolist() == [[2, 0, 0, 0, 0, 0]]
    assert replay.short.tolist() == [[0, 2, 0, 0, 2, 1]]


def test_equal_levels_with_a_multiple_order_whole_lots():
    replay = simulate(DEMAND, 5, 5, 0, multiple=4)
    assert replay.ordered.tolist() == [[8, 0, 4, 0, 8, 0]]


def test_a_later_order_may_overtake_an_earlier_one():
    replay = simulate(np.zeros((1, 4)), [[1, 11, np.nan, np.nan]], 0, [[3, 1, 0, 0]])
    assert replay.closing.tolist() == [[0, 0, 10, 11]]


@pytest.mark.parametrize("lost", [False, True])
def test_every_unit_is_accounted_for(lost):
    random = np.random.default_rng(0)
    demand = random.poisson(2, (50, 40)).astype(float)
    demand[:, -5:] = np.nan
    levels = np.where(np.isnan(demand), np.nan, random.integers(0, 9, demand.shape))
    lead = random.integers(0, 5, demand.shape)
    replay = simulate(demand, levels, levels + 3, lead, opening=4, lost=lost)
    sold = replay.demand - lost * replay.missed
    assert replay.closing[:, -1] == pytest.approx(4 + replay.ordered.sum(1) - sold.sum(1))


def test_one_period_can_be_served_for_many_items_at_once():
    closing, missed = serve(np.array([5.0, 1, -2]), np.array([3.0, 3, 3]), False)
    assert (closing.tolist(), missed.tolist()) == ([2, -2, -5], [0, 2, 3])

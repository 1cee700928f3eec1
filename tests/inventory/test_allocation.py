"""Frontiers and their allocation, against Markov chains and exhaustive search."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

from planning.distributions.quantiles import QUANTILE_LEVELS
from planning.inventory.allocation import Margins, cheapest_allocations, shortage
from planning.inventory.frontiers import Stocking, convex_frontiers, efficient_choices
from planning.inventory.service_functions import ServiceFunction, service_function

UNITS = np.arange(40)
REVIEWS = 52


def shop(seed, items=3):
    """Items with Poisson demand a review, a lead time of one review, and very uneven prices."""
    random = np.random.default_rng(seed)
    rates = np.exp(random.uniform(np.log(0.1), np.log(2), items))
    return rates, np.exp(random.uniform(0, 5, items)), random.uniform(0, 3, items)


def stocking(rates, holding_cost, order_cost, **changes):
    """The cycle service of such items. Half a review's demand is drawn on average."""
    zero, one = np.zeros(len(rates)), np.ones(len(rates))
    spread = [
        np.interp(QUANTILE_LEVELS, stats.poisson.cdf(UNITS - 1, 1.5 * rate), UNITS - 0.5)
        for rate in rates
    ]
    sells = 1 - np.exp(-rates)
    return Stocking(
        positions=np.tile(1.0 * UNITS, (len(rates), 1)),
        service=stats.poisson.cdf(UNITS, 2 * rates[:, None]),
        drawn=np.maximum(spread, 0),
        step=one,
        weight=rates,
        yearly_demand=REVIEWS * rates,
        burst=rates / sells,
        burst_square=(rates + rates**2) / sells,
        holding_cost=holding_cost,
        dead_stock_cost=zero,
        order_cost=order_cost,
        min_order=zero,
        longest_lot=20 * one,
        lowest=zero,
        highest=np.inf * one,
        excess_cost=zero,
        keeps=np.inf * one,
        expiry_cost=zero,
        floor=zero,
        fixed=np.full((len(rates), 2), np.nan),
        lost_sales=zero,
    )._replace(**changes)


def exactly(rate, holding_cost, order_cost):
    """`[2, s, S − s]` the service and the cost of (s, S), by its position's renewal equation."""
    chances, visits = stats.poisson.pmf(UNITS, rate), np.zeros(21)
    for fall in range(len(visits)):
        visits[fall] = ((fall == 0) + visits[:fall] @ chances[fall:0:-1]) / (1 - chances[0])
    service = stats.poisson.cdf(UNITS, 2 * rate)
    stock = stats.poisson.cdf(UNITS - 1, 1.5 * rate).cumsum()
    found = np.empty((2, 16, len(visits)))
    for low, lot in np.ndindex(found.shape[1:]):
        at, share = low + lot - np.arange(lot + 1), visits[: lot + 1]
        cost = holding_cost * stock[at] @ share + order_cost * REVIEWS
        found[:, low, lot] = service[at] @ share / share.sum(), cost / share.sum()
    found[1, 0, 1:] = np.inf  # What is stocked has a reorder point.
    return found


def undominated(short, cost):
    order = np.lexsort((cost.ravel(), short.ravel()))
    short, cost = short.ravel()[order], cost.ravel()[order]
    kept = cost < np.append(np.inf, np.minimum.accumulate(cost)[:-1])
    return short[kept], cost[kept]


def least_cost(shorts, costs, allowed):
    """Of every combination of one choice for each item."""
    shorts, costs = zip(*map(undominated, shorts, costs), strict=True)
    return sum(np.ix_(*costs))[sum(np.ix_(*shorts)) <= allowed + 1e-9].min()


@pytest.mark.parametrize(("seed", "target"), list(product(range(6), (0.85, 0.97))))
def test_no_combination_of_the_choices_meets_the_target_for_less(seed, target):
    rates, *costs = shop(seed)
    choices, allowed = efficient_choices(stocking(rates, *costs)), (1 - target) * rates.sum()
    chosen = choices.at(cheapest_allocations(choices, rates, np.array([allowed]))[0])
    assert shortage(chosen, rates) <= 1.002 * allowed
    best = least_cost(rates[:, None] * (1 - choices.service), choices.cost, allowed)
    assert chosen.cost.sum() <= best + 1e-9


def regret(seed, target):
    """The true cost of the chosen levels, over that of the best of all levels."""
    rates, *costs = shop(seed)
    choices, allowed = efficient_choices(stocking(rates, *costs)), (1 - target) * rates.sum()
    chosen = choices.at(cheapest_allocations(choices, rates, np.array([allowed]))[0])
    service, cost = np.stack(list(map(exactly, rates, *costs)), axis=1)
    low, high = np.array(chosen[:2], int)
    own = np.arange(len(rates)), low, high - low
    assert chosen.service == pytest.approx(service[own], abs=0.02)
    short = rates[:, None, None] * (1 - service)
    return cost[own].sum() / least_cost(short, cost, max(allowed, short[own].sum()))


def test_the_levels_are_on_average_within_a_percent_of_the_best_of_all_levels():
    regrets = [regret(*case) for case in product(range(30), (0.85, 0.97))]
    assert np.mean(regrets) < 1.01
    assert np.mean(np.array(regrets) < 1.01) >= 0.9


@pytest.mark.parametrize("seed", range(4))
def test_marginal_analysis_is_optimal_for_the_shortage_that_it_leaves(seed):
    rates, *costs = shop(seed)
    problem, allowed = stocking(rates, *costs), 0.05 * rates.sum()
    margins, choices = Margins.of(convex_frontiers(problem), rates), efficient_choices(problem)
    [multiplier] = margins.multipliers(np.array([allowed]))
    chosen = margins.choose(multiplier)
    assert shortage(chosen, rates) <= allowed < shortage(margins.choose(multiplier * 0.999), rates)
    shorts = rates[:, None] * (1 - choices.service)
    best = least_cost(shorts, choices.cost, shortage(chosen, rates))
    assert chosen.cost.sum() == pytest.approx(best)


def test_every_choice_keeps_to_its_floor_and_its_shelf_life():
    floor, keeps = np.linspace(0.5, 0.99, 20), np.full(20, 6.0)
    choices = efficient_choices(stocking(*shop(0, 20), floor=floor, keeps=keeps))
    assert (choices.service >= floor[:, None]).all()
    assert (choices.order_up_to <= np.maximum(choices.reorder_point, 6)).all()
    assert (choices.order_up_to > choices.reorder_point).any()


def test_stock_for_part_of_a_line_serves_nothing():
    nothing = np.zeros((1, len(QUANTILE_LEVELS)))
    function = service_function(nothing, np.ones(1), np.array([[4.0, 10]]), np.array([[0.7, 0.3]]))
    at = dict(zip(function.positions[0], function.service[0], strict=True))
    assert [at[level] for level in (0, 4, 9, 10)] == pytest.approx([0, 0.7, 0.7, 1])
    assert not {1, 2, 3} & set(at)


def test_a_service_function_is_inverted():
    function = ServiceFunction(1.0 * UNITS[None], UNITS[None] / UNITS[-1])
    assert function.quantiles()[0] == pytest.approx(UNITS[-1] * QUANTILE_LEVELS)

"""The prize of a stop, against the recursion worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from planning.routing.needs import Needs, last_chance
from planning.routing.prices import PRICES, Costs, prizes

ONE = np.ones(1)
COSTS = Costs(0.25, ONE, 0.1 * ONE, 3 * ONE, ONE / 10_000, 10_000 * ONE, 0.5)
DETOUR = PRICES.detour_of_round_trip + 0.1 * PRICES.detour_of_spacing


def prize(quantity, risk, due, closed=(), costs=COSTS):
    by_day = np.array([quantity], float), np.zeros((1, len(risk))), np.array([risk], float)
    is_open = ~np.isin(np.arange(len(risk)), closed)[None]
    needs = Needs(*by_day, by_day[0], is_open, by_day[1], np.array([due]), *[1000 * ONE] * 3)
    return prizes(needs, costs, last_chance(needs.open, needs.due))[0]


def test_the_day_before_it_must_go_a_stop_is_worth_the_forced_one_and_the_risk_less_the_part_load():
    usual = 0.25 + PRICES.usual_detour * DETOUR
    forced = 0.25 + PRICES.forced_detour * DETOUR
    waiting = (3 - usual) * (0.04 - 0.01) - usual / 1000 * (800 - 700)
    expected = forced + waiting + 700 / 10_000
    assert prize([700, 800], [0.01, 0.04], due=1)[0] == pytest.approx(expected)


def test_an_open_day_between_saves_what_a_simulated_detour_does():
    curves = [600, 700, 800], [0, 0.01, 0.04]
    limit = prize(*curves, due=2)[1] - 700 / 10_000 - 0.25
    detours = np.random.default_rng(0).exponential(DETOUR, 200_000)
    saved = prize(*curves, due=2, closed=[1])[0] - prize(*curves, due=2)[0]
    assert saved == pytest.approx(np.maximum(limit - detours, 0).mean(), rel=0.01)
    seldom = prize(*curves, due=2, costs=replace(COSTS, truck_out=0.25))[0]
    assert seldom - prize(*curves, due=2)[0] == pytest.approx(0.75 * saved)


def test_a_stop_is_worth_more_as_the_tank_runs_down():
    days = np.arange(31)
    worth = prize(300 + 20 * days, 0.05 * (days / 30) ** 8, due=30)[:30]
    assert (np.diff(worth) > 0).all()
    assert worth[0] < 0.25 < worth[-1]

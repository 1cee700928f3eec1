"""What `auto` learns, on synthetic fleets whose truth is known."""

from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from planning.tanks.methods import METHODS
from planning.tanks.methods.tracked import fit, tracked
from planning.tanks.schedule import schedule
from planning.tanks.state_space.forecasts import ProcessNoise, track
from planning.tanks.state_space.seasonality import _linearised, fit_seasonal_index
from planning.tanks.state_space.spans import PAST_DAYS, Spans, known_spans
from tests.tanks.sites import fleet_data, served, site, stage, ticket, tickets, visit
from tests.tanks.telemetry.gauges import days, fleet_tables, sawtooth, seasonal_fleet

DAYS = np.arange(-1000, 0)
WAVE = np.cos(2 * np.pi * DAYS / 365.25)


def noise(sites, shape=4.0, length=1000, seed=1):
    return np.random.default_rng(seed).gamma(shape, 1 / shape, (sites, length))


def index_of(**tables):
    known = fleet_data(**tables)
    return fit_seasonal_index(known, known_spans(known))


def daily_index(index, row):
    return index.actual[index.region[row], PAST_DAYS + DAYS]


def chosen(result):
    scores = result["model_scores"]
    return set(scores.loc[scores["chosen"], "candidate"])


def test_seasons_are_learned_from_tickets():
    index = index_of(**served(20 * (1 + 0.7 * WAVE) * noise(20)))
    assert daily_index(index, 0) == pytest.approx(1 + 0.7 * WAVE, abs=0.1)


def test_noise_does_not_pass_for_a_season():
    assert daily_index(index_of(**served(20 * noise(20))), 0) == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("farms", [5, 30])
def test_a_category_gets_its_own_season(farms):
    sign = np.where(np.arange(40) < farms, -1, 1)[:, None]
    category = np.where(sign[:, 0] < 0, "farm", "heating")
    index = index_of(**served(20 * (1 + 0.6 * sign * WAVE) * noise(40), category=category))
    assert daily_index(index, 0) == pytest.approx(1 - 0.6 * WAVE, abs=0.15)
    assert daily_index(index, -1) == pytest.approx(1 + 0.6 * WAVE, abs=0.15)


def test_small_categories_that_are_alike_share_one_index():
    tables = served(20 * (1 + 0.6 * WAVE) * noise(24), category=list("abcd") * 6)
    assert not index_of(**tables).pool.any()


def test_degree_days_show_a_cold_spell_before_any_ticket_does():
    temperature = 8 + np.random.default_rng(2).normal(0, 4, 100).repeat(10)
    temperature[-10:] = -12
    usage = 2 * np.maximum(15.5 - temperature, 0) * noise(20, 25)
    weather = pd.DataFrame({"date": days(DAYS), "temperature": temperature})
    tables = served(usage[:, :-10])
    for row in tables["visits"]:
        row["date"] -= timedelta(days=10)
    blind, informed = (stage(**tables, **more) for more in ({}, {"weather": weather}))
    levels = [result["visit_recommendations"]["level"].max() for result in (blind, informed)]
    assert levels[0] > 750
    assert levels[1] == pytest.approx(1000 - 10 * 2 * 27.5, abs=60)


def test_a_lasting_change_of_rate_is_followed():
    visits = tickets(last=-55) + tickets(every=15, count=3)
    assert visit(stage(visits=visits)).daily_usage == pytest.approx(40, rel=0.05)


def test_an_erratic_site_gets_a_wider_margin_than_a_steady_one():
    erratic = [ticket(-10 - 30 * back, 400 + 400 * (back % 2), "E") for back in range(24)]
    result = stage(sites=[site("E"), site()], visits=erratic + tickets(count=24))
    assert visit(result, "E").due_on < visit(result).due_on - 7


def test_the_replay_tells_settled_fleets_from_restless_ones():
    wander = np.exp(np.random.default_rng(3).normal(0, 0.03, (40, 1000)).cumsum(axis=1))
    assert "settled" in chosen(stage(**served(20 * noise(40, 1))))
    assert "restless" in chosen(stage(**served(20 * wander * noise(40, 25))))


@pytest.mark.parametrize("service_level", [0.9, 0.99])
@pytest.mark.parametrize("shape", [25, 1, 0.15], ids=["steady", "erratic", "lumpy"])
def test_the_promised_service_is_achieved(shape, service_level):
    """Each site's next cycle is run on 10 futures."""
    tables = served(12 * noise(1200, shape, 600))
    known = fleet_data({"service_level": service_level}, **tables)
    distribution = METHODS["auto"](known)
    waits = schedule(known, distribution).due - distribution.since
    futures = 12 * noise(1200 * 10, shape, 200, seed=9).cumsum(axis=1).reshape(10, 1200, -1)
    in_time = futures[:, np.arange(1200), waits - 1] < 1000
    assert in_time.mean() == pytest.approx(service_level, abs=0.2 * (1 - service_level) + 0.003)


def half_metered(usage):
    used, moved = sawtooth(usage)
    used[np.arange(len(used)) % 4 < 2] = np.nan
    return stage(**fleet_tables(used, moved))


def test_sites_borrow_when_their_neighbours_see_what_their_own_past_cannot():
    spells = np.random.default_rng(4).gamma(2, 12, (2, 25)).repeat(20, axis=1)
    result = half_metered(np.tile(spells, (12, 1)) * noise(24, 25, 500))
    assert (result["visit_recommendations"]["basis"] == "borrowed").sum() == 12


def test_they_do_not_when_the_neighbours_are_unrelated():
    usage = seasonal_fleet()
    usage[np.arange(24) % 4 < 2] = 25 * noise(12, 25, 500)
    assert "borrowed" not in set(half_metered(usage)["visit_recommendations"]["basis"])


def test_a_forecast_from_before_the_last_observation_has_a_spread():
    """As when the level was last known at a ticket, and a sensor spoke since and then failed."""
    known = fleet_data(**served(20 * noise(5)))
    spans = known_spans(known)
    zero = np.zeros(1, np.int64)
    early = Spans(zero, zero - 900, zero - 890, zero, np.array([np.nan]), zero > 0)
    restless = ProcessNoise(level_variance=1.0, ar_variance=1.0, break_threshold=3.0)
    found = track(
        spans + early, fit_seasonal_index(known, spans), known.metered, (restless, restless), 0.0
    )
    assert found.state_variance[-1] > 0


def test_the_slopes_of_the_seasonal_fit_agree_with_finite_differences():
    random = np.random.default_rng(0)
    site, base, terms = np.arange(12) % 3, random.uniform(20, 40, 12), random.normal(0, 5, (4, 12))
    weights, known = random.normal(0, 0.2, 4), (site, random.uniform(1, 3, 3), base, terms)
    _, rate, slopes = _linearised(weights, *known)

    def usage(weights):
        return np.multiply(*_linearised(weights, *known)[:2])

    numerical = [
        (usage(weights + step) - usage(weights - step)) / 2e-6 for step in 1e-6 * np.eye(4)
    ]
    assert rate * slopes == pytest.approx(np.array(numerical), abs=1e-7)


def test_the_days_on_which_a_fleet_works_are_learned_from_tickets():
    working = np.where(DAYS % 7 < 5, 1.4, 0.0)
    totals = (20 * working * noise(10, 25)).cumsum(axis=1)
    on = np.random.default_rng(0).integers(3, 15, (10, 100)).cumsum(axis=1)
    visits = [
        ticket(DAYS[day], quantity, str(row))
        for row in range(10)
        for day, quantity in zip(on[row, 1:], np.diff(totals[row, on[row] - 1]), strict=True)
    ]
    index = index_of(sites=[site(str(row)) for row in range(10)], visits=visits)
    assert index.weekday[0] == pytest.approx(working[-7:], abs=0.25)


def test_a_sensor_shows_its_own_weekdays():
    working = np.where(DAYS % 7 < 5, 1.4, 0.0)
    usage = 20 * np.vstack([working, *np.ones((3, 1000))])
    index = index_of(**fleet_tables(sawtooth(usage)[0]))
    assert index.weekday[:2] == pytest.approx(np.array([working[-7:], np.ones(7)]), abs=0.2)


def test_a_site_that_ignores_the_fleets_season_keeps_its_base_load():
    usage = 20 * (1 + 0.8 * WAVE) * noise(20, 25)
    usage[0] = 20
    found = visit(stage(**served(usage)), "S000")
    assert found.daily_usage == pytest.approx(20, rel=0.05)


def test_a_site_learns_a_busy_month_of_its_own():
    usage = 20 * noise(20, 100, 1400)
    usage[0, (np.arange(-1400, 0) + 15) % 365 < 45] *= 2
    assert visit(stage(**served(2 * usage)), "S000").daily_usage > 55


def test_a_spell_that_the_sensors_share_reaches_the_sites_that_have_none():
    spells = np.random.default_rng(5).gamma(6, 1 / 6, 60).repeat(7)
    spells[-14:] = 2
    used, moved = sawtooth(12 * spells * noise(30, 25, 420), np.linspace(500, 700, 30))
    truth, used[15:] = used[15:, -1].copy(), np.nan
    known = fleet_data(**fleet_tables(used, moved))
    level = schedule(known, tracked(known, fit(known))).used[15:]
    assert level.sum() == pytest.approx(truth.sum(), rel=0.15)


@pytest.mark.parametrize("shape", [25, 0.1], ids=["steady", "lumpy"])
def test_the_risk_stated_for_a_sensors_date_comes_true(shape):
    """Each date is run on 50 futures, and is not revised."""
    lumps = np.minimum(12 * noise(200, shape, 400), 280)
    known = fleet_data(**fleet_tables(*sawtooth(lumps)))
    plan = schedule(known, METHODS["auto"](known))
    futures = np.minimum(12 * noise(200 * 50, shape, 200, seed=9), 280).cumsum(axis=1)
    late = futures.reshape(50, 200, -1)[:, np.arange(200), plan.visit - 1] + plan.used >= 1000
    assert late.mean() == pytest.approx(plan.risk.mean(), abs=0.02)


def test_a_lumpy_sensors_dates_leave_room_for_the_weeks_in_which_they_are_put_off():
    def factor(shape):
        used, moved = sawtooth(15 * noise(100, shape, 400))
        tables = fleet_tables(used.clip(0, 1000), moved.clip(0, 1000))
        return METHODS["auto"](fleet_data(**tables)).risk_factor.mean()

    assert factor(0.01) < 0.8 < factor(25)

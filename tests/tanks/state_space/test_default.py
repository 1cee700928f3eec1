"""What `auto` learns, on synthetic fleets whose truth is known."""

from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from planning.tanks.methods import METHODS
from planning.tanks.schedule import schedule
from planning.tanks.state_space.forecasts import ProcessNoise, track
from planning.tanks.state_space.seasonality import fit_seasonal_index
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

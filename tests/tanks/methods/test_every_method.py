"""What every registered method must do, on a mixed fleet with a sensor at every other site."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from planning.errors import SettingsError
from planning.settings.load import parse_settings
from planning.tanks.data import FleetData
from planning.tanks.methods import METHODS, find_method
from planning.tanks.stage import plan_visits
from tests.tanks.sites import plan, site, stage, ticket, tickets, visit
from tests.tanks.telemetry.gauges import AS_OF, fleet_tables, sawtooth, seasonal_fleet

DATES = ["limit_on", "due_on", "visit_on"]
QUANTITIES = ["level", "daily_usage", "quantity"]
every_method = pytest.mark.parametrize("method", METHODS)


def mixed(unit=1.0, direction="delivery"):
    used, moved = sawtooth(seasonal_fleet(12, 420))
    used[np.arange(12) % 4 < 2] = np.nan
    return fleet_tables(unit * used, unit * moved, direction=direction, capacity=unit * 1000)


def settings(method, **others):
    return parse_settings({"tanks": {"method": method, **others}})


@cache
def planned(method, unit=1.0, direction="delivery", service_level=0.95):
    chosen = settings(method, service_level=service_level)
    return plan_visits(mixed(unit, direction), AS_OF, chosen)["visit_recommendations"]


@every_method
def test_every_site_gets_a_sound_row_and_some_get_it_from_the_method(method):
    rows = planned(method)
    assert len(rows) == 12
    assert rows[[*DATES, *QUANTITIES, "risk", "reason"]].notna().all(axis=None)
    assert rows[["level", "quantity"]].stack().between(0, 1000).all()
    assert (rows["due_on"] < rows["limit_on"]).all()
    assert (rows.loc[rows["visit_on"] <= rows["due_on"], "risk"] <= 0.05).all()
    family = {"auto": "tracked"}.get(method, method)
    assert rows["method"].str.startswith(family).any()


@every_method
def test_usage_and_risk_grow_with_the_wait(method):
    distribution = METHODS[method](FleetData.of(mixed(), AS_OF, settings(method)))
    waits, room = np.arange(0, 200, 9)[:, None] + np.zeros(12, int), np.full(12, 900.0)
    for curve in (
        distribution.usage,
        lambda days: distribution.exceedance(days, room).clip(max=0.9),
    ):
        values = np.array([curve(days) for days in waits])[:, distribution.known]
        assert (np.diff(values, axis=0) >= -1e-9).all()
        assert (values[-1] > values[0]).all()


@every_method
@pytest.mark.parametrize("unit", [1e-3, 264.17])
def test_the_unit_does_not_matter(method, unit):
    usual, other = planned(method), planned(method, unit)
    pd.testing.assert_frame_equal(other[DATES], usual[DATES])
    pd.testing.assert_frame_equal(other[QUANTITIES] / unit, usual[QUANTITIES])


@every_method
def test_a_container_that_fills_mirrors_a_tank_that_drains(method):
    drains, fills = planned(method), planned(method, direction="collection")
    pd.testing.assert_frame_equal(fills[DATES], drains[DATES])
    assert (fills["level"] + drains["level"]).tolist() == pytest.approx([1000] * 12)


@every_method
def test_a_higher_service_level_is_never_later(method):
    low, high = (planned(method, service_level=level)["due_on"] for level in (0.6, 0.99))
    assert (high <= low).all()
    assert (high < low).any()


@every_method
def test_neither_row_order_nor_the_future_matters(method):
    tables = mixed()
    future = tables["visits"].assign(date=pd.Timestamp(AS_OF)).drop_duplicates("site_id")
    tables["visits"] = pd.concat([tables["visits"], future])
    shuffled = {name: rows.sample(frac=1, random_state=0) for name, rows in tables.items()}
    rows = plan({"method": method}, **shuffled)["visit_recommendations"]
    assert rows["reason"].tolist() == planned(method)["reason"].tolist()


@every_method
def test_a_steady_tank_is_forecast_at_its_rate(method):
    found = visit(stage({"method": method}, visits=tickets(count=30)))
    assert found.daily_usage == pytest.approx(20, rel=0.1)
    assert 15 <= found.due_on <= 41


@every_method
def test_odd_histories_get_a_date_and_a_fallback_is_named(method):
    visits = [
        ticket(-3, 500, "one"),
        *tickets(quantity=0, name="idle"),
        *tickets(every=1, quantity=1000, last=-1, name="daily"),
        *tickets(last=-3000, name="lapsed"),
    ]
    names = ["daily", "idle", "lapsed", "none", "one"]
    result = stage({"method": method}, sites=[site(name) for name in names], visits=visits)
    rows = result["visit_recommendations"].set_index("site_id")
    assert rows.drop("lapsed")[["due_on", "visit_on", *QUANTITIES, "risk"]].notna().all(axis=None)
    assert (rows.loc[["none", "one"], "method"] == "fleet_rate").all()
    assert visit(result, "daily").visit_on == 1
    assert np.isnan(visit(result, "lapsed").visit_on)


def test_an_unknown_name_is_refused_with_a_suggestion():
    with pytest.raises(SettingsError, match="paired_bootstrap"):
        find_method("paired_bootstrp")

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import planning
from planning.quality.log import IssueLog
from planning.quality.validation import validate
from planning.settings.load import parse_settings
from planning.sources.known import known_on
from planning.sources.typed import typed
from planning.studies import backtest
from planning.studies.backtest import purchases, visits
from planning.studies.backtest.fixed_reserve import fixed_reserve
from planning.studies.backtest.tanks import Booking, Consumption, Tanks
from planning.studies.backtest.timeline import Timeline, clean_on
from planning.studies.backtest.verdict import equal_service
from planning.studies.intervals import saving
from planning.studies.page import write_finding
from planning.tables import INPUTS
from planning.tables.backtests import BACKTESTS
from planning.tanks.data import FleetData

START = date(2026, 3, 2)


def on(days):
    return pd.Timestamp(START) + pd.to_timedelta(days, "D")


def valid(tables, days, settings):
    after = START + timedelta(days)
    frames = {name: typed(INPUTS[name], frame, "UTC") for name, frame in tables.items()}
    return validate(known_on(frames, after, "UTC"), after, settings, IssueLog())


def replayed(tables, days, **purchasing):
    settings = parse_settings({"purchasing": purchasing})
    return backtest.run(valid(tables, days, settings), START, START + timedelta(days - 1), settings)


def shop(**tables):
    """An item that sells 2 a day, but 20 on day 15. It has 25 in stock and takes 3 days to come."""
    days = np.arange(-140, 21)
    item = {"item_id": ["A"]}
    return {
        "items": pd.DataFrame({**item, "unit_cost": 2.0, "category": "<b>$1 & $2"}),
        "item_suppliers": pd.DataFrame({**item, "supplier_id": "S", "lead_time_days": 3}),
        "demand": pd.DataFrame(
            {"item_id": "A", "date": on(days), "quantity": np.where(days == 15, 20, 2)}
        ),
        "stock": pd.DataFrame({**item, "date": on(-1), "on_hand": 25}),
        **{name: pd.DataFrame({**item, **columns}) for name, columns in tables.items()},
    }


def bought(ordered, received):
    order = {"order_id": "P", "quantity": 40}
    return {
        "purchase_orders": {**order, "supplier_id": "S", "ordered_on": on(ordered)},
        "receipts": {**order, "received_on": on(received)},
    }


def tank(last_day=40):
    """A tank of 1,000 that uses 50 a day. The company fills it on days −3, 7, 17 and so on."""
    return {
        "sites": pd.DataFrame({"site_id": ["T"], "direction": "delivery", "capacity": 1000}),
        "visits": pd.DataFrame(
            {"site_id": "T", "date": on(np.arange(-123, last_day, 10)), "quantity": 500}
        ),
    }


def figures(finding, part, strategy):
    return finding.tables[part].set_index("strategy").loc[strategy].to_dict()


LEVELS = {"reorder_point": 20, "order_up_to": 30}


@pytest.mark.parametrize(
    ("shortage", "last_week", "days_short", "units_short", "service"),
    [
        ("backorder", [14, 0, 0, 4, 2, 0, 0], 3, 6 + 2 + 2, 2 / 4),
        ("lost", [14, 0, 0, 12, 10, 8, 6], 2, 6 + 2, 3 / 4),
    ],
)
def test_the_shelf_agrees_with_a_case_worked_by_hand(
    shortage, last_week, days_short, units_short, service
):
    """At levels of 20/30, day 7 finds 11 and orders 19, and day 14 finds 16 and orders 14."""
    held = [23, 21, 19, 17, 15, 13, 11, 9, 7, 5, 22, 20, 18, 16, *last_week]
    plan = figures(replayed(shop(overrides=LEVELS), 21, shortage=shortage), "purchasing", "planned")
    assert plan["stock_value"] == pytest.approx(2 * np.mean(held))
    assert (plan["orders"], plan["shortages"], plan["service"]) == (2, days_short, service)
    assert plan["shortage_value"] == 2 * units_short
    assert plan["fill_rate"] == pytest.approx(1 - units_short / 60)


@pytest.fixture(scope="module")
def whole():
    return replayed(shop(overrides=LEVELS, **bought(1, 6)) | tank(), 21)


def test_the_companys_figures_come_from_its_records(whole):
    held = [23, 21, 19, 17, 15, 13, *range(51, 34, -2), 15, 13, 11, 9, 7, 5]
    company = figures(whole, "purchasing", "actual")
    assert company["stock_value"] == pytest.approx(2 * np.mean(held))
    assert (company["orders"], company["shortages"], company["service"]) == (1, 0, 1)
    company = figures(whole, "tanks", "actual")
    assert (company["visits"], company["load"], company["service"]) == (2, 0.5, 1)


def test_money_and_lines_by_hand():
    """As on the shelf above, with days 15 to 17 short. Two orders cost 10 each in 21 days."""
    tables = shop(overrides=LEVELS)
    tables["suppliers"] = pd.DataFrame({"supplier_id": ["S"], "order_cost": 10})
    portfolio = {"service_measure": "line_fill_rate", "service_scope": "portfolio"}
    plan = figures(replayed(tables, 21, holding_rate=0.2, **portfolio), "purchasing", "planned")
    assert plan["line_fill_rate"] == pytest.approx(1 - 3 / 21)
    assert plan["yearly_cost"] == pytest.approx(0.2 * plan["stock_value"] + 20 * 365.25 / 21)


def test_a_simulated_order_takes_as_long_as_the_companys_did(whole):
    held = [23, 21, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1, 18, 16, 14, 0, 0, 0, 0, 0, 0]
    plan = figures(whole, "purchasing", "planned")
    assert plan["stock_value"] == pytest.approx(2 * np.mean(held))


def test_an_order_open_at_the_start_arrives_and_is_not_bought_again():
    finding = replayed(shop(overrides=LEVELS, **bought(-1, 2)), 21)
    plan, company = (figures(finding, "purchasing", each) for each in ("planned", "actual"))
    assert plan == company
    assert plan["orders"] == 0


def test_the_plain_rule_by_hand():
    """Steady demand of 14 a week gives a minimum of 20 for ten days, and a maximum of 34."""
    held = [23, 21, 19, 17, 15, 13, 11, 9, 7, 5, 26, 24, 22, 20]
    rule = figures(replayed(shop(), 14), "purchasing", "simple_rule")
    assert rule["stock_value"] == pytest.approx(2 * np.mean(held))


@pytest.fixture(scope="module")
def consumption():
    settings, after = parse_settings(None), START + timedelta(30)
    tables = clean_on(valid(tank(), 30, settings), after, settings)
    timeline = Timeline.every(7, START, after - timedelta(1))
    return Consumption.of(FleetData.of(tables, after, settings), timeline)


def test_the_tank_agrees_with_a_case_worked_by_hand(consumption):
    """Day 4 finds seven days' usage. With no other booking, the tank is dry 20 days later."""
    tanks = Tanks(consumption)
    tanks.book(0, Booking(np.array([4]), np.array([np.inf])))
    tanks.run(0, 30)
    assert pd.Series(tanks.moved[0]).dropna().to_dict() == {4: 350, 24: 1000}
    tallies = visits._outcome(tanks.consumption, visits._simulated(tanks))
    outcome = {name: tally.of() for name, tally in tallies.items()}
    assert outcome == {"service": 0.5, "shortages": 1, "visits": 2, "load": 0.675}


def test_the_reserve_rule_by_hand(consumption):
    """A reserve of 30% is reached 14 days after each visit."""
    tanks = visits.replay(
        consumption, lambda *now: fixed_reserve(0.3, *now), consumption.timeline.rounds
    )
    assert pd.Series(tanks.moved[0]).dropna().to_dict() == {11: 700, 25: 700}


def plans_made(monkeypatch, module, name, tables, days):
    """Each morning's plan at the settings' own service level."""
    plan, made = getattr(module, name), {}

    def recorded(known, as_of, settings):
        result = plan(known, as_of, settings)
        made[as_of] = result[0] if isinstance(result, tuple) else result
        return result

    with monkeypatch.context() as patch:
        patch.setattr(module, name, recorded)
        patch.setattr(module, "CURVE", ())
        replayed(tables, days)
    return list(made.values())


def busy_shop(surge=1):
    """From day 14 on, demand and the company's own orders and stock are `surge` times as large."""
    random, days, ids = np.random.default_rng(0), np.arange(-400, 28), list("ABCDEFGHIJKLMN")
    sold = random.poisson(np.geomspace(0.1, 9, len(ids))[:, None], (len(ids), len(days)))
    lines = {"item_id": np.repeat(ids, len(days)), "date": np.tile(on(days), len(ids))}
    demand = pd.DataFrame({**lines, "quantity": (sold * np.where(days < 14, 1, surge)).ravel()})
    items = pd.DataFrame({"item_id": ids})
    order = items.assign(order_id="P", quantity=10 * surge)
    counts = {-1: 30, 14: 30 * surge}
    return {
        "items": items,
        "item_suppliers": items.assign(supplier_id="S", lead_time_days=5),
        "demand": demand[demand["quantity"] > 0],
        "stock": pd.concat(items.assign(date=on(day), on_hand=n) for day, n in counts.items()),
        "purchase_orders": order.assign(supplier_id="S", ordered_on=on(14)),
        "receipts": order.assign(received_on=on(19)),
    }


def test_no_purchase_plan_sees_the_future(monkeypatch):
    calm, surge = (
        plans_made(monkeypatch, purchases, "plan_purchases", busy_shop(factor), 28)
        for factor in (1, 5)
    )
    assert [a.equals(b) for a, b in zip(calm, surge, strict=True)] == [True, True, True, False]


def metered_tank(surge=1):
    """From day 14 on it uses `surge` times as much. It is read daily and filled every ten days."""
    days = np.arange(-123, 28)
    usage = pd.Series(np.where(days < 14, 30, 30 * surge))
    used = usage.groupby((days + 3) // 10).cumsum().to_numpy()
    refills = (days + 3) % 10 == 9
    evenings = on(days) + pd.Timedelta("23:59:00")
    return tank() | {
        "visits": pd.DataFrame(
            {"site_id": "T", "date": on(days[refills] + 1), "quantity": used[refills]}
        ),
        "readings": pd.DataFrame({"site_id": "T", "read_at": evenings, "level": 1000 - used}),
    }


def test_no_visit_plan_sees_the_future(monkeypatch):
    calm, surge = (
        plans_made(monkeypatch, visits, "_plan", metered_tank(factor), 28) for factor in (1, 3)
    )
    gaps = [
        abs(a["daily_usage"].item() - b["daily_usage"].item())
        for a, b in zip(calm, surge, strict=True)
    ]
    assert max(gaps[:3]) < 0.01 < 1 < gaps[3]


def test_the_first_plan_is_the_nightly_jobs_whatever_is_copied_beside_it():
    settings = parse_settings(None)
    tables = purchases.with_copies(valid(busy_shop(), 28, settings), [0.8, 0.99], False)
    points = purchases.plan_purchases(tables, START, settings)[0].set_index("item_id")
    nightly = planning.plan(busy_shop(), START)["reorder_points"].set_index("item_id")
    columns = ["reorder_point", "order_up_to", "expected_demand", "position"]
    pd.testing.assert_frame_equal(points.loc[nightly.index, columns], nightly[columns])


def test_a_higher_target_buys_more_stock_and_service():
    curve = replayed(busy_shop(), 28).tables["purchasing_trade_off"]
    for _, points in curve[curve["strategy"] != "actual"].groupby("strategy"):
        assert points["target"].tolist() == pytest.approx([0.8, 0.9, 0.95, 0.99])
        assert points["stock_value"].diff().min() > 0
        assert points["fill_rate"].is_monotonic_increasing


def test_large_inputs_are_sampled_and_that_is_said(monkeypatch):
    monkeypatch.setattr(purchases, "ITEMS", 4)
    finding = replayed(busy_shop(), 7)
    assert finding.answer.startswith("For 4 items")
    assert any("4 of 14 items" in note for note in finding.notes)


def test_the_verdict_counts_as_its_table_does_and_gives_the_order_lines():
    tables = shop()
    for name in ("demand", "stock"):
        tables[name] = pd.concat(tables[name].assign(location_id=place) for place in "NS")
    finding = replayed(tables, 7)
    table = finding.tables["purchasing"].set_index("strategy").loc["planned"]
    assert finding.answer.startswith("For 1 item (2, counting each location)")
    assert table["subjects"] == 2
    assert f"{table['orders']:.0f} order lines" in finding.answer


def test_the_summary_is_one_that_the_warehouse_can_keep(whole):
    summary = whole.tables["summary"]
    assert list(summary) == list(BACKTESTS.names)
    assert summary[list(BACKTESTS.key)].notna().all(axis=None)
    assert not summary.duplicated(list(BACKTESTS.key)).any()
    assert set(summary["segment_by"]) == {"all", "class", "category"}


def test_the_page_has_its_charts_and_tables_and_no_markup_from_the_data(whole, tmp_path):
    write_finding(whole, tmp_path)
    page = (tmp_path / "index.html").read_text()
    assert {file.stem for file in tmp_path.glob("*.csv")} == set(whole.tables)
    assert page.count("<img") == len(whole.charts) - 1  # The tank has no category.
    assert "&lt;b&gt;$1 &amp; $2" in page
    assert "<code>planned</code>" in page


def test_a_half_with_no_history_says_so_and_the_other_is_replayed():
    finding = replayed(shop() | tank(last_day=0), 7)
    assert "Tanks need a visit" in finding.answer
    assert set(finding.tables["summary"]["part"]) == {"purchasing"}
    finding = replayed(tank(last_day=0), 7)
    assert finding.answer.startswith("The data cannot say")
    assert not finding.tables


def test_equal_service_is_read_off_the_curve_and_never_beyond_it():
    curve = pd.DataFrame(
        {"strategy": "planned", "service": [0.8, 0.9, 0.89, 1.0], "stock": [10, 20, 25, 40]}
    )
    found = [equal_service(curve, "service", "stock", at) for at in (0.85, 0.95, 0.7, np.nan)]
    assert found == pytest.approx([15, 30, np.nan, np.nan], nan_ok=True)


def test_the_interval_of_a_saving_holds_the_true_one_19_times_in_20():
    random, held = np.random.default_rng(1), []
    for _ in range(200):
        theirs = random.gamma(4, size=100)
        _, low, high = saving(0.8 * theirs * random.gamma(10, 0.1, 100), theirs)
        held.append(low < 0.2 < high)
    assert 0.9 < np.mean(held) < 0.99


@pytest.mark.parametrize(("entered", "shortages"), [(5, False), (15, True)])
def test_a_replay_acts_on_a_row_only_once_it_is_entered(entered, shortages):
    surge = {"starts_on": on(15), "ends_on": on(15), "recorded_at": on(entered)}
    finding = replayed(shop(overrides={**surge, "demand_factor": 10}), 21)
    assert (figures(finding, "purchasing", "planned")["shortages"] > 0) == shortages

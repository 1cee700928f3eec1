"""A steady business whose fortunes turn, so that each figure can be worked out by hand."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import planning
from planning.job import nightly, stages
from planning.job.backfill import backfill
from planning.scorecard.alerts import missed_promises
from planning.scorecard.ledger import Ledger
from planning.settings import Settings
from planning.tables.frames import conform
from planning.tables.scorecard import SCORECARD
from planning.warehouse import Warehouse

FIRST = date(2026, 3, 2)
TONIGHT = FIRST + timedelta(weeks=4)
ITEMS = [f"I{n:02}" for n in range(40)]
DOUBLED, PLACED = ITEMS[:20], ITEMS[:10]


def on(days):
    return pd.Timestamp(FIRST) + pd.to_timedelta(days, "D")


def company():
    """All items sell 10 a day from a stock of 100. From the first plan on, half sell 20.

    Ten are ordered that day, and come after 12 days for a quoted 7. Two tanks take 20 a day and
    were filled 45 days before, to last 50. One is found empty that day; the other waits 9 days.
    """
    days = np.arange(-364, 28)
    demand = pd.DataFrame([(i, d) for i in ITEMS for d in days], columns=["item_id", "day"])
    is_doubled = demand["item_id"].isin(DOUBLED) & (demand["day"] >= 0)
    items = pd.DataFrame({"item_id": ITEMS})
    orders = pd.DataFrame({"item_id": PLACED, "order_id": PLACED, "quantity": 300})
    tickets = [(site, day, 800) for site in "AB" for day in range(-405, -44, 40)]
    visits = pd.DataFrame(
        [*tickets, ("A", 0, 1000), ("B", 9, 900)], columns=["site_id", "day", "quantity"]
    )
    return {
        "items": items.assign(unit_cost=1000),
        "item_suppliers": items.assign(supplier_id="S", lead_time_days=7),
        "demand": demand.assign(date=on(demand.pop("day")), quantity=10 + 10 * is_doubled),
        "stock": items.assign(date=on(-1), on_hand=100),
        "purchase_orders": orders.assign(
            supplier_id="S", ordered_on=on(0), status="closed", closed_on=on(12)
        ),
        "receipts": orders.assign(received_on=on(12)),
        "sites": pd.DataFrame({"site_id": ["A", "B"], "capacity": 1000, "direction": "delivery"}),
        "visits": visits.assign(date=on(visits.pop("day"))),
    }


def settings_in(folder, **more):
    (source := folder / "tables").mkdir(exist_ok=True)
    for name, frame in company().items():
        frame.to_parquet(source / f"{name}.parquet")
    places = {"source": str(source), "warehouse": f"sqlite:///{folder / 'plans.db'}"}
    return Settings(**places, snapshots=str(folder), guards={"stale": "off"}, **more)


def published(settings, *names):
    with Warehouse(settings.warehouse).read() as plan:
        return [plan.table(name) for name in names]


@pytest.fixture(scope="module")
def settings(tmp_path_factory):
    settings = settings_in(tmp_path_factory.mktemp("scorecard"))
    backfill(settings, FIRST, FIRST + timedelta(1), force=True)
    nightly.run(settings, TONIGHT, force=True)
    return settings


@pytest.fixture(scope="module")
def figures(settings):
    (scorecard,) = published(settings, "scorecard")
    assert set(scorecard["week_start"]) == {on(0)}
    return scorecard.set_index(["part", "measure"])


@pytest.mark.parametrize(
    ("part", "measure", "promised", "achieved", "subjects"),
    [
        ("purchasing", "service", 0.95, 0.5, 40),  # 140 are asked of 100.
        ("purchasing", "service_if_followed", 0.95, 0.5, 40),
        ("purchasing", "stockout_risk", 1.0, 1.0, 40),  # The cover asks for 140 or more.
        ("purchasing", "forecast_bias", 0.0, 10 / 15 - 1, 40),
        ("purchasing", "interval_coverage", 0.9, 0.5, 40),
        ("purchasing", "lead_time", 7.0, 12.0, 10),
        ("purchasing", "advice_followed", np.nan, 0.25, 40),
        ("tanks", "service", 0.95, 0.0, 1),
        ("tanks", "advice_followed", np.nan, 0.5, 2),
    ],
)
def test_each_figure(figures, part, measure, promised, achieved, subjects):
    row = figures.loc[part, measure]
    assert (row.promised, row.achieved) == pytest.approx(
        (promised, achieved), abs=0.02, nan_ok=True
    )
    assert row.subjects == subjects


def test_the_next_ticket_tells_who_ran_out_before_the_date(figures):
    risk = figures.loc["tanks", "run_out_risk"]
    assert (risk.achieved, risk.subjects) == (0.5, 2)
    assert risk.promised < 0.05


def test_missed_promises_raise_alerts(settings):
    (alerts,) = published(settings, "alerts")
    messages = alerts.query("kind == 'promise_missed'")["message"]
    assert messages.str.startswith("Service from stock: 50% against 95% promised").any()
    assert not messages.str.startswith("Visits in time").any()  # One site proves nothing.


def test_it_never_feeds_the_plan(settings):
    (points,) = published(settings, "reorder_points")
    alone = planning.plan(company(), TONIGHT)["reorder_points"]
    assert list(points["reorder_point"]) == list(alone["reorder_point"])


def test_a_week_keeps_its_figures_when_its_forecasts_are_gone(settings, figures):
    Warehouse(settings.warehouse).trim(settings.retention.model_copy(update={"detail_days": 0}))
    nightly.run(settings, TONIGHT + timedelta(1), force=True)
    (later,) = published(settings, "scorecard")
    kept = later.query("measure == 'interval_coverage'")
    assert list(kept["achieved"]) == [figures.loc["purchasing", "interval_coverage"].achieved]


@pytest.mark.parametrize(
    ("measure", "achieved"),
    [("line_fill_rate", (7 + 5) / 14), ("fill_rate", (70 + 100) / 210)],
)
def test_service_is_by_the_measure_of_the_plan_that_promised_it(tmp_path, measure, achieved):
    nightly.run(settings_in(tmp_path, purchasing={"service_measure": measure}), FIRST)
    nightly.run(settings := settings_in(tmp_path), FIRST + timedelta(7), force=True)
    (scorecard,) = published(settings, "scorecard")
    purchasing = scorecard.query("part == 'purchasing'").set_index("measure")["achieved"]
    assert purchasing["service"] == pytest.approx(achieved, abs=0.005)
    assert "forecast_bias" not in purchasing  # The cover is not over yet.


def test_a_failure_to_score_costs_only_the_scorecard(tmp_path, monkeypatch):
    monkeypatch.setattr(stages, "score", lambda run, warehouse: 1 / 0)
    nightly.run(settings := settings_in(tmp_path), FIRST)
    with Warehouse(settings.warehouse).read() as plan:
        assert "There is no scorecard" in plan.run["message"]
        assert plan.count("reorder_points") == len(ITEMS)


@pytest.mark.parametrize(
    ("achieved", "subjects", "alerts"),
    [(0.93, 5000, 0), (0.9, 5000, 1), (0.9, 30, 0), (1, 5000, 0)],
)
def test_a_miss_must_be_both_large_and_beyond_chance(achieved, subjects, alerts):
    row = {"week_start": on(0), "part": "tanks", "measure": "service", "promised": 0.95}
    rows = conform(SCORECARD, pd.DataFrame([row]).assign(achieved=achieved, subjects=subjects))
    assert len(missed_promises(rows, TONIGHT)) == alerts


def test_the_ledger_sums_as_a_loop_does():
    rng = np.random.default_rng(0)
    row, day, size = rng.integers(-1, 5, 300), rng.integers(-40, 0, 300), rng.integers(1, 9, 300)
    rows, first, end = rng.integers(0, 6, 50), *np.sort(rng.integers(-45, 3, (2, 50)), axis=0)
    sums = [
        size[(row == r) & (day >= a) & (day < b)].sum()
        for r, a, b in zip(rows, first, end, strict=True)
    ]
    ledger = Ledger(row, day, size)
    assert list(ledger.total(rows, first, end)) == sums
    span, _, through = ledger.entries(rows, first, end)
    assert list(pd.Series(through).groupby(span).last()) == [each for each in sums if each]

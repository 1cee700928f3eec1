from datetime import UTC, datetime, timedelta

import pandas as pd
import pytest

from planning import InputError, SettingsError
from planning.settings.retention import DETAIL_TABLES, RetentionSettings
from planning.tables import OUTPUTS
from planning.warehouse import Warehouse, WarehouseError, loading, store
from tests.warehouse.plans import (
    MONDAY,
    TUESDAY,
    WEDNESDAY,
    batch,
    current_rows,
    made_up_plan,
    publish,
    sql,
    statuses,
    whole_plan,
)


def wait(monkeypatch, **span):
    monkeypatch.setattr(store, "_now", lambda: datetime.now(UTC) + timedelta(**span))


def test_planning_a_date_again_replaces_its_rows(warehouse, warehouse_url):
    publish(warehouse, MONDAY, made_up_plan("old", 5))
    again = publish(warehouse, MONDAY, made_up_plan("new"))
    assert current_rows(warehouse_url) == whole_plan(again)
    assert warehouse.published_dates() == [MONDAY]


def test_an_earlier_date_never_becomes_current(warehouse, warehouse_url):
    tuesday, monday = warehouse.start_run(TUESDAY, "{}"), warehouse.start_run(MONDAY, "{}")
    assert warehouse.publish(tuesday, TUESDAY, made_up_plan("t"), {}, "")
    assert not warehouse.publish(monday, MONDAY, made_up_plan("m"), {}, "")
    assert current_rows(warehouse_url) == whole_plan(tuesday)
    assert warehouse.published_dates() == [MONDAY, TUESDAY]


def test_an_empty_table_today_does_not_show_yesterdays_rows(warehouse, warehouse_url):
    publish(warehouse, MONDAY, made_up_plan("m"))
    tuesday = publish(warehouse, TUESDAY, {"alerts": made_up_plan("t")["alerts"]})
    assert current_rows(warehouse_url) == {("alerts", tuesday, 3)}


def test_a_retried_publication_changes_nothing(warehouse, warehouse_url):
    first = publish(warehouse, MONDAY, made_up_plan("a"))
    assert warehouse.publish(first, MONDAY, made_up_plan("a"), {}, "")
    assert current_rows(warehouse_url) == whole_plan(first)


def test_an_unknown_run_or_table_publishes_nothing(warehouse):
    run_id = warehouse.start_run(MONDAY, "{}")
    with pytest.raises(InputError, match=f"no run {run_id} for 2026-03-03"):
        warehouse.publish(run_id, TUESDAY, {}, {}, "")
    with pytest.raises(KeyError, match="lines"):
        warehouse.publish(run_id, MONDAY, {"lines": []}, {}, "")
    assert warehouse.published_dates() == []


def test_values_come_back_exactly(warehouse, monkeypatch):
    monkeypatch.setattr(loading, "BATCH_ROWS", 4)
    texts = ["", None, "007", "a,\"b\"\r\n'c'; --", "\\.", "\n\\.\n", "\\N", "%s :x ?", "Ünï 油"]
    scores = [0.1 + 0.2, None, 1e-310, 1.7e308, -1 / 3, float("inf"), 0.0, 2.0**53, float("nan")]
    flags = [True, False, None] * 3
    rows = [
        {"subject_id": str(number), "candidate": text, "score": score, "chosen": flag}
        for number, (text, score, flag) in enumerate(zip(texts, scores, flags, strict=True))
    ]
    publish(warehouse, MONDAY, {"model_scores": [batch("model_scores", rows)]})
    with warehouse.read() as plan:
        read = plan.table("model_scores")
    assert read["candidate"].equals(pd.Series(texts, dtype="str"))
    assert read["score"].equals(pd.Series(scores, dtype=float))
    assert read["chosen"].equals(pd.Series(flags, dtype="boolean"))


def test_nan_and_nul_are_stored_alike_in_both_databases(warehouse, warehouse_url):
    rows = [{"candidate": "a\x00b", "score": float("nan")}]
    publish(warehouse, MONDAY, {"model_scores": [batch("model_scores", rows)]})
    assert sql(warehouse_url, "SELECT candidate, score FROM model_scores") == [("a\ufffdb", None)]


def test_business_dates_are_dates(warehouse, warehouse_url):
    publish(warehouse, TUESDAY, made_up_plan("a", 1))
    query = "SELECT CAST(as_of AS TEXT), CAST(period_start AS TEXT) FROM forecasts"
    assert sql(warehouse_url, query) == [("2026-03-03", "2026-03-02")]


def test_a_failure_is_recorded_without_passwords_and_never_unpublishes(warehouse, warehouse_url):
    published = publish(warehouse, MONDAY, made_up_plan("a"))
    failed = warehouse.start_run(TUESDAY, "{}")
    for run_id in (published, failed):
        warehouse.fail_run(run_id, "No answer \x00\udcff from mysql://erp:hunter2@db/erp")
    assert statuses(warehouse_url) == {published: "published", failed: "failed"}
    [(message,)] = sql(warehouse_url, "SELECT message FROM runs WHERE status = 'failed'")
    assert "No answer" in message and "hunter2" not in message
    assert current_rows(warehouse_url) == whole_plan(published)


def test_the_next_night_marks_a_killed_run_as_failed(warehouse, warehouse_url, monkeypatch):
    killed = warehouse.start_run(MONDAY, "{}")
    wait(monkeypatch, hours=23)
    live = warehouse.start_run(MONDAY, "{}")
    tonight = publish(warehouse, TUESDAY, {})
    assert statuses(warehouse_url) == {killed: "failed", live: "running", tonight: "published"}


def test_a_run_taken_for_dead_can_still_publish(warehouse, warehouse_url):
    slow = warehouse.start_run(MONDAY, "{}")
    quick = publish(warehouse, MONDAY, made_up_plan("quick"))
    assert statuses(warehouse_url) == {slow: "failed", quick: "published"}
    assert warehouse.publish(slow, MONDAY, made_up_plan("slow"), {}, "")
    assert statuses(warehouse_url) == {slow: "published", quick: "published"}


def test_recent_facts_are_those_of_the_standing_plans_before_the_date(warehouse):
    for as_of, spend in [(TUESDAY, 1), (WEDNESDAY, 2), (MONDAY, 3), (TUESDAY, 4)]:
        publish(warehouse, as_of, {}, {"spend": spend})
    assert warehouse.recent_facts(WEDNESDAY, 5) == [{"spend": 4}, {"spend": 3}]
    assert warehouse.recent_facts(WEDNESDAY, 1) == [{"spend": 4}]


def test_trimming_spares_decisions_fresh_backfills_and_the_current_plan(
    warehouse, warehouse_url, monkeypatch
):
    old = publish(warehouse, TUESDAY, made_up_plan("old"))
    current = publish(warehouse, WEDNESDAY, made_up_plan("current"))
    wait(monkeypatch, days=15)
    backfilled = publish(warehouse, MONDAY, made_up_plan("backfilled"))
    assert warehouse.trim(RetentionSettings(detail_days=16)) == []
    assert warehouse.trim(RetentionSettings()) == [TUESDAY]
    assert warehouse.trim(RetentionSettings()) == []
    for name in OUTPUTS:
        kept = {run_id for (run_id,) in sql(warehouse_url, f"SELECT run_id FROM {name}")}
        assert kept == {current, backfilled} | (set() if name in DETAIL_TABLES else {old})


def kept_dates(url, name):
    return {str(day) for (day,) in sql(url, f"SELECT as_of FROM {name}")}


def test_every_dated_table_can_be_trimmed(warehouse, warehouse_url, monkeypatch):
    friday = WEDNESDAY + timedelta(2)
    for as_of in (MONDAY, TUESDAY, WEDNESDAY, friday):
        publish(warehouse, as_of, made_up_plan("a", 1))
    warehouse.fail_run(warehouse.start_run(MONDAY, "{}"), "No.")
    warehouse.store_backtest(pd.DataFrame({"starts_on": [MONDAY], "ends_on": TUESDAY}))
    everything, newest = kept_dates(warehouse_url, "plans"), {str(WEDNESDAY), str(friday)}
    wait(monkeypatch, days=100)

    warehouse.trim(RetentionSettings(table_days={"reorder_points": 90, "forecasts": 101}))
    assert kept_dates(warehouse_url, "reorder_points") == newest
    for name in ("forecasts", "alerts", "plans", "runs"):
        assert kept_dates(warehouse_url, name) == everything
    assert sql(warehouse_url, "SELECT count(*) FROM backtests") == [(1,)]

    warehouse.trim(RetentionSettings(plan_days=90, table_days={"alerts": 101}))
    assert kept_dates(warehouse_url, "alerts") == kept_dates(warehouse_url, "plans") == everything
    assert "failed" not in statuses(warehouse_url).values()

    warehouse.trim(RetentionSettings(plan_days=90))
    for name in (*OUTPUTS, "plans", "runs"):
        assert kept_dates(warehouse_url, name) == (
            {str(friday)} if name in DETAIL_TABLES else newest
        )
    assert sql(warehouse_url, "SELECT * FROM backtests") == []


def test_withdrawing_a_date_makes_the_one_before_current(warehouse, warehouse_url):
    monday, tuesday = (publish(warehouse, day, made_up_plan("a")) for day in (MONDAY, TUESDAY))
    with pytest.raises(SettingsError, match=r"no plan for 2026-03-04.*is for 2026-03-03"):
        warehouse.withdraw(WEDNESDAY)
    warehouse.withdraw(TUESDAY)
    assert current_rows(warehouse_url) == whole_plan(monday)
    assert all(kept_dates(warehouse_url, name) == {str(MONDAY)} for name in OUTPUTS)
    assert statuses(warehouse_url) == {monday: "published", tuesday: "withdrawn"}


def test_a_backtest_replaces_only_that_of_the_same_span(warehouse, warehouse_url):
    for ends_on, planned in [(TUESDAY, [1.0, 2.0]), (WEDNESDAY, [3.0]), (TUESDAY, [4.0])]:
        summary = pd.DataFrame({"starts_on": MONDAY, "ends_on": ends_on, "planned": planned})
        warehouse.store_backtest(summary)
    query = "SELECT CAST(ends_on AS TEXT), planned, subjects FROM backtests ORDER BY 1"
    assert sql(warehouse_url, query) == [("2026-03-03", 4, None), ("2026-03-04", 3, None)]


@pytest.mark.parametrize(
    "url",
    [
        "planning.db",
        "sqlite://",
        "mysql://me:hunter2@127.0.0.1/plans",
        "postgresql://me:hunter2@127.0.0.1:port/plans",
        "postgresql://me:p@hunter2@127.0.0.1/plans",
    ],
)
def test_an_unusable_url_is_refused_without_its_password(url):
    with pytest.raises(SettingsError, match="warehouse") as refusal:
        Warehouse(url)
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize("scheme", ["postgresql", "postgres", "postgresql+psycopg2"])
def test_any_spelling_of_postgresql_works(postgres_url, scheme):
    warehouse = Warehouse(scheme + postgres_url[postgres_url.index("://") :])
    assert warehouse.published_dates() == []


def test_an_unreachable_warehouse_is_named_without_its_password(tmp_path):
    with pytest.raises(WarehouseError, match="plans") as failure:
        Warehouse(f"postgresql://me:hunter2@/plans?host={tmp_path}").migrate()
    assert "hunter2" not in str(failure.value)

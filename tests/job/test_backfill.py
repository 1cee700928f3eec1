import multiprocessing
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
import sqlalchemy as sa

import planning
from planning.job import ingestion, stages
from planning.job.backfill import backfill
from planning.pipeline import Run
from planning.warehouse import Warehouse
from tests.small_company import small_company, with_rows, write_folder

DAYS = [date(2026, 2, 24), date(2026, 2, 26), date(2026, 2, 28)]
LATE = {"item_id": "B", "date": "2026-02-23", "quantity": 2, "recorded_at": "2026-02-26 09:00"}
ORDER = {"order_id": "P", "item_id": "007", "ordered_on": "2026-02-20", "quantity": 50}
ORDER |= {"due_on": "2026-03-01", "status": "cancelled", "closed_on": "2026-02-26"}
PROMOTION = {"item_id": "007", "starts_on": "2026-03-02", "ends_on": "2026-03-08"}
PROMOTION |= {"recorded_at": "2026-02-26 09:00"}


@pytest.fixture
def tables(tmp_path):
    tables = with_rows(small_company(), "purchase_orders", ORDER)
    tables["demand"]["date"] = tables["demand"]["date"].astype(str)
    tables = with_rows(tables, "demand", LATE) | {"promotions": pd.DataFrame([PROMOTION])}
    write_folder(tables, tmp_path / "exports")
    return tables


def query(settings, sql):
    return pd.read_sql(sql, sa.create_engine(settings.warehouse, poolclass=sa.NullPool))


def test_each_date_is_planned_as_it_was_known_then_from_one_extract(settings, tables, monkeypatch):
    opened, open_source = [], ingestion.open_source
    monkeypatch.setattr(ingestion, "open_source", lambda *a: opened.append(a) or open_source(*a))
    assert backfill(settings, DAYS[0], DAYS[-1], every=2).published == DAYS
    assert len(opened) == 1

    rows = query(settings, "SELECT * FROM reorder_points ORDER BY as_of, item_id")
    assert rows["on_order"][::2].tolist() == [50, 50, 0]
    assert rows["on_hand"][1::2].tolist() == [3, 3, 1]
    assert (rows["promoted_demand"][::2] > 0).tolist() == [False, False, True]
    direct = pd.concat(planning.plan(tables, day)["reorder_points"] for day in DAYS)
    assert rows["expected_demand"].tolist() == direct["expected_demand"].tolist()


def test_it_resumes_and_redoes_published_dates_only_when_told(settings, tables, monkeypatch):
    settle = Run.settle

    def interrupted(run):
        if run.as_of == DAYS[1]:
            raise KeyboardInterrupt
        settle(run)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Run, "settle", interrupted)
        backfill(settings, DAYS[0], DAYS[1], every=2)
    resumed = backfill(settings, DAYS[0], DAYS[1], every=2)
    assert (resumed.left_alone, resumed.published) == (DAYS[:1], DAYS[1:2])
    assert backfill(settings, DAYS[0], DAYS[0], replace=True).published == DAYS[:1]
    assert query(settings, "SELECT * FROM current_reorder_points")["as_of"][0] == str(DAYS[1])


def test_dates_prepared_side_by_side_are_published_in_order(settings, tables, monkeypatch):
    monkeypatch.setattr("planning.job.backfill.cores", lambda: 2)
    days = list(pd.date_range("2026-02-22", "2026-03-02").date)
    publish, others = stages.publish, set(multiprocessing.active_children())

    def interrupted(night, *arguments):
        if night.as_of == days[6]:
            raise KeyboardInterrupt
        return publish(night, *arguments)

    monkeypatch.setattr(stages, "publish", interrupted)
    with pytest.raises(KeyboardInterrupt):
        backfill(settings, days[0], days[-1])
    runs = query(settings, "SELECT status, message FROM runs ORDER BY as_of")
    assert list(runs["status"]) == ["failed"] + ["published"] * 5 + ["failed"] * 3
    assert "no stock history" in runs["message"][0]
    assert set(multiprocessing.active_children()) <= others
    assert len(list(Path(settings.snapshots).iterdir())) == 1
    rows = query(settings, "SELECT * FROM current_reorder_points ORDER BY item_id")
    direct = planning.plan(tables, days[5])["reorder_points"]
    assert rows["expected_demand"].tolist() == direct["expected_demand"].tolist()


def test_a_date_without_stock_history_is_refused_and_the_rest_planned(settings, tables):
    outcome = backfill(settings, date(2026, 2, 22), date(2026, 2, 23))
    assert "no stock history" in outcome.refused[date(2026, 2, 22)]
    assert Warehouse(settings.warehouse).published_dates() == [date(2026, 2, 23)]


@pytest.mark.parametrize(
    ("first", "last", "cause"),
    [(DAYS[1], DAYS[0], "is after"), (DAYS[0], date.max, "future"), (date.min, DAYS[0], "years")],
)
def test_a_senseless_span_is_refused(settings, first, last, cause):
    with pytest.raises(planning.SettingsError, match=cause):
        backfill(settings, first, last)

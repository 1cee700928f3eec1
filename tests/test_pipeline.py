"""A plan is a pure function of what was known on one morning, however it is run."""

import sqlite3
from contextlib import closing
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import planning
from planning import pipeline
from planning.demo import write_demo
from planning.job import nightly, snapshot
from planning.settings import Settings
from planning.tables import INPUTS, OUTPUTS
from planning.tables.frames import conform
from planning.tables.store import MemoryStore
from planning.warehouse import Warehouse
from tests.small_company import AS_OF, small_company

TODAY = date(2026, 3, 2)
EARLIER = TODAY - timedelta(days=20)


@pytest.fixture(scope="module")
def erp(tmp_path_factory):
    path = tmp_path_factory.mktemp("erp") / "erp.db"
    write_demo(path, items=300, sites=24, as_of=TODAY)
    return path


@pytest.fixture(scope="module")
def tables(erp):
    with closing(sqlite3.connect(erp)) as connection:
        names = pd.read_sql("SELECT name FROM sqlite_master WHERE type = 'table'", connection)
        return {name: pd.read_sql(f"SELECT * FROM {name}", connection) for name in names["name"]}


@pytest.fixture(scope="module")
def planned(tables):
    return planning.plan(tables, EARLIER)


def assert_same_plan(one, other):
    for name, table in OUTPUTS.items():
        left, right = (
            conform(table, plan[name][table.names]).sort_values(table.names, ignore_index=True)
            for plan in (one, other)
        )
        pd.testing.assert_frame_equal(left, right, check_exact=True, obj=name)


def published(erp, folder, **settings):
    places = {"source": f"sqlite:///{erp}", "warehouse": f"sqlite:///{folder / 'plans.db'}"}
    settings = Settings(**({"snapshots": str(folder)} | places | settings))
    assert nightly.run(settings, EARLIER)
    with Warehouse(settings.warehouse).read() as plan:
        return {name: plan.table(name) for name in OUTPUTS}


def test_the_demo_fills_every_output_table(planned):
    assert planned.keys() == {"runs", *OUTPUTS}
    # These need a past, one target for all items, and a weekday with goods in transit.
    need_more = {"scorecard", "service_curve", "open_transfers"}
    for name in planned.keys() - need_more:
        assert set(planned[name]["as_of"]) == {EARLIER}, name
    assert type(planned["visit_recommendations"]["visit_on"][0]) is date


def test_the_order_of_rows_changes_nothing(tables, planned):
    shuffled = {name: frame.sample(frac=1, random_state=1) for name, frame in tables.items()}
    assert_same_plan(planning.plan(shuffled, EARLIER), planned)


def test_later_rows_change_nothing(tables, planned):
    then = {}
    for name, frame in tables.items():
        for column in {INPUTS[name].dated_by, "recorded_at"} & set(frame):
            frame = frame[~(frame[column] >= str(EARLIER))]
        then[name] = frame
    assert len(then["demand"]) < len(tables["demand"])
    assert_same_plan(planning.plan(then, EARLIER), planned)


@pytest.mark.parametrize("shards", [1, 5])
def test_the_job_publishes_the_same_plan_in_any_number_of_shards(erp, planned, tmp_path, shards):
    assert_same_plan(published(erp, tmp_path, shards=shards), planned)


def test_so_it_does_with_a_worker(erp, planned, tmp_path, monkeypatch):
    monkeypatch.setattr(nightly, "ROWS_FOR_A_WORKER", 0)
    monkeypatch.setattr(nightly, "cores", lambda: 2)
    monkeypatch.setattr(snapshot, "ROWS_FOR_A_THREAD", 0)
    assert_same_plan(published(erp, tmp_path, shards=3), planned)


def test_so_it_does_from_a_sample_in_small_batches_on_a_remote_store(
    erp, tables, tmp_path, monkeypatch
):
    monkeypatch.setattr(pipeline, "POOL_ITEMS", 120)
    monkeypatch.setattr(snapshot, "BATCH_ROWS", 4000)
    remote = f"memory://{tmp_path.name}"
    assert_same_plan(
        published(erp, tmp_path, shards=3, snapshots=remote), planning.plan(tables, EARLIER)
    )


def test_so_it_does_under_one_target_for_all_items(erp, tables, tmp_path, monkeypatch):
    monkeypatch.setattr(pipeline, "POOL_ITEMS", 120)
    purchasing = {"service_measure": "line_fill_rate", "service_scope": "portfolio", "budget": 9000}
    shuffled = {name: frame.sample(frac=1, random_state=1) for name, frame in tables.items()}
    whole = planning.plan(shuffled, EARLIER, {"purchasing": purchasing})
    assert len(whole["service_curve"])
    assert_same_plan(published(erp, tmp_path, shards=4, purchasing=purchasing), whole)


def test_the_pool_takes_whole_families_and_every_category(monkeypatch):
    monkeypatch.setattr(pipeline, "POOL_ITEMS", 100)
    ids = [f"I{n:04}" for n in range(2000)]
    items = pd.DataFrame({"item_id": ids, "category": ["rare"] * 4 + ["common"] * 1996})
    items["replaced_by"] = [ids[n + 1] if n % 2 == 0 else None for n in range(2000)]
    picked = set(pipeline.pool_sample(items))
    assert set(ids[:4]) <= picked
    assert 100 <= len(picked) <= 200
    assert all((ids[n] in picked) == (ids[n + 1] in picked) for n in range(0, 2000, 2))


def test_the_callers_frames_are_left_as_they_were():
    tables = small_company()
    planning.plan(tables, str(AS_OF))
    for name, frame in small_company().items():
        pd.testing.assert_frame_equal(tables[name], frame)


@pytest.mark.parametrize(
    ("settings", "suggestion"),
    [
        ({"purchasing": {"model": "crostn"}}, "croston"),
        ({"purchasing": {"policy": "atuo"}}, "auto"),
        ({"tanks": {"method": "Auto"}}, "auto"),
    ],
)
def test_an_unknown_name_is_refused_before_the_data_is_looked_at(settings, suggestion):
    with pytest.raises(planning.SettingsError, match=f"did you mean '{suggestion}'"):
        planning.plan({}, AS_OF, settings)


def test_the_memory_store_copies_nothing():
    store, frame = MemoryStore(), pd.DataFrame({"quantity": np.arange(9.0)})
    store.write("work", {"demand": frame})
    assert np.shares_memory(store.read("work/demand")["quantity"], frame["quantity"])

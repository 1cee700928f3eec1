import pandas as pd
import pytest

from planning import InputError
from planning.tables import OUTPUTS
from planning.tables.frames import conform
from planning.warehouse import Warehouse, reading
from planning.warehouse.views import declared_views
from tests.warehouse.plans import MONDAY, TUESDAY, batch, made_up_plan, publish


def test_tables_come_back_as_declared(warehouse):
    tables = made_up_plan("a")
    run_id = publish(warehouse, MONDAY, {name: [rows[::-1]] for name, [rows] in tables.items()})
    with warehouse.read() as plan:
        assert (plan.as_of, plan.run_id, plan.run["message"]) == (MONDAY, run_id, "Done.")
        assert plan.run["started_at"] <= plan.run["finished_at"] <= pd.Timestamp.now("UTC")
        for name, [rows] in tables.items():
            expected = conform(OUTPUTS[name], rows.to_pandas())
            pd.testing.assert_frame_equal(plan.table(name), expected)
            pd.testing.assert_frame_equal(plan.table(name, subjects=[]), conform(OUTPUTS[name]))
            assert plan.count(name) == 3


def test_rows_are_filtered_by_subject(warehouse, monkeypatch):
    monkeypatch.setattr(reading, "SUBJECTS_PER_QUERY", 2)
    publish(warehouse, MONDAY, made_up_plan("a", 5))
    wanted = ["a4", "a0", "a0", "a3", "' OR 1=1 --"]
    with warehouse.read() as plan:
        assert list(plan.table("forecasts", wanted)["item_id"]) == ["a0", "a3", "a4"]
        assert list(plan.view("current_alerts", ["a1"])["subject_id"]) == ["a1"]


def test_a_site_is_found_by_its_own_id_and_not_by_its_items(warehouse):
    sites = batch("site_details", [{"site_id": "tank", "item_id": "diesel"}])
    publish(warehouse, MONDAY, {"site_details": [sites]})
    with warehouse.read() as plan:
        assert [len(plan.table("site_details", [name])) for name in ("tank", "diesel")] == [1, 0]


def test_every_view_can_be_read_with_real_dates(warehouse, warehouse_url):
    publish(warehouse, MONDAY, made_up_plan("a"))
    with warehouse.read() as plan:
        dialect = "sqlite" if warehouse_url.startswith("sqlite") else "postgresql"
        frames = {view.name: plan.view(view.name) for view in declared_views(dialect)}
        with pytest.raises(InputError, match="did you mean 'current_alerts'"):
            plan.view("current_alert")
    assert set(frames["current_forecasts"]["as_of"]) == {pd.Timestamp(MONDAY)}


def test_a_reader_keeps_its_plan_and_holds_up_no_publisher(warehouse):
    publish(warehouse, MONDAY, made_up_plan("first", 1))
    with warehouse.read() as plan:
        warehouse.migrate()
        publish(warehouse, MONDAY, made_up_plan("again", 1))
        publish(warehouse, TUESDAY, made_up_plan("next", 1))
        assert list(plan.table("alerts")["message"]) == ["first0"]


def test_no_plan_yet_is_a_clear_error_that_creates_nothing(warehouse_url, tmp_path):
    warehouse = Warehouse(warehouse_url)
    with pytest.raises(InputError, match="No plan has been published"), warehouse.read():
        pass
    assert warehouse.published_dates() == warehouse.recent_facts(MONDAY, 3) == []
    assert not list(tmp_path.iterdir())
    warehouse.migrate()
    warehouse.start_run(MONDAY, "{}")
    with pytest.raises(InputError, match="No plan has been published"), warehouse.read():
        pass

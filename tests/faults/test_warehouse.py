"""Faults at each step of writing to the warehouse, with made-up plans."""

import itertools

import pytest

from planning.warehouse import Warehouse, database
from tests.faults.injection import FORK, KILLED, die, die_at_statement, exit_code, start
from tests.warehouse.plans import (
    MONDAY,
    TUESDAY,
    current_rows,
    made_up_plan,
    publish,
    statuses,
    whole_plan,
)


def night(url, as_of, tables):
    warehouse = Warehouse(url)
    warehouse.migrate()
    return publish(warehouse, as_of, tables)


def test_killed_after_any_statement_of_publishing(warehouse_url):
    standing = night(warehouse_url, MONDAY, made_up_plan("standing"))
    warehouse, tables = Warehouse(warehouse_url), made_up_plan("new", 5)
    run_id = warehouse.start_run(MONDAY, "{}")

    def doomed(statement):
        die_at_statement(statement)
        warehouse.publish(run_id, MONDAY, tables, {}, "")

    for statement in itertools.count(1):
        if exit_code(start(doomed, statement)) != KILLED:
            break
        assert current_rows(warehouse_url) == whole_plan(standing)
        assert statuses(warehouse_url)[run_id] == "running"
    assert statement > len(tables)
    assert current_rows(warehouse_url) == whole_plan(run_id, 5)


def test_killed_while_creating_the_warehouse(warehouse_url):
    def doomed(statement):
        die_at_statement(statement)
        Warehouse(warehouse_url).migrate()

    for statement in (2**power for power in range(6)):
        assert exit_code(start(doomed, statement)) == KILLED
        assert Warehouse(warehouse_url).published_dates() == []
    run_id = night(warehouse_url, MONDAY, made_up_plan("a"))
    assert current_rows(warehouse_url) == whole_plan(run_id)


def test_readers_are_not_held_up_by_a_large_plan_that_dies_half_written(warehouse_url, monkeypatch):
    monkeypatch.setattr(database, "SQLITE_CACHE_KIB", 64)  # So that the rows reach the disk.
    standing = night(warehouse_url, MONDAY, made_up_plan("standing"))
    half_written, has_read = FORK.Event(), FORK.Event()
    tables = made_up_plan("new", 1000)

    def halting(batches):
        yield from batches * 20
        half_written.set()
        has_read.wait(600)
        die()

    doomed = start(night, warehouse_url, MONDAY, tables | {"alerts": halting(tables["alerts"])})
    assert half_written.wait(600)
    assert current_rows(warehouse_url) == whole_plan(standing)
    with Warehouse(warehouse_url).read() as plan:
        assert plan.run_id == standing
    has_read.set()
    assert exit_code(doomed) == KILLED
    assert current_rows(warehouse_url) == whole_plan(standing)
    run_id = night(warehouse_url, TUESDAY, made_up_plan("next"))
    assert current_rows(warehouse_url) == whole_plan(run_id)


@pytest.mark.parametrize("exists", [False, True], ids=["first night", "later night"])
def test_many_runs_of_one_date_at_once(warehouse_url, exists, monkeypatch):
    monkeypatch.setattr(database, "SQLITE_WAIT_SECONDS", 0)  # So that they wait in many turns.
    if exists:
        night(warehouse_url, MONDAY, made_up_plan("standing", 500))
    together, tables = FORK.Barrier(4), made_up_plan("rival", 500)

    def rival():
        together.wait(600)
        night(warehouse_url, MONDAY, tables)

    def is_whole(rows):
        return rows == whole_plan(next(iter(rows))[1], 500)

    rivals = [start(rival) for _ in range(4)]
    while exists and any(child.is_alive() for child in rivals):
        assert is_whole(current_rows(warehouse_url))
        rivals[-1].join(0.01)
    assert [exit_code(child) for child in rivals] == [0] * 4
    assert is_whole(current_rows(warehouse_url))
    assert list(statuses(warehouse_url).values()) == ["published"] * (4 + exists)

"""The view that monitoring reads."""

import json
from datetime import timedelta

import sqlalchemy as sa

from planning.sources.known import business_date
from tests.warehouse.plans import batch

FACTS = {"age.demand": 1, "age.visits": 9, "age.readings": 2}


def health(url):
    with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
        return connection.exec_driver_sql("SELECT * FROM plan_health").one()


def night(warehouse, days=0, zone="UTC", warnings=()):
    as_of = business_date(zone) + timedelta(days)
    run_id = warehouse.start_run(as_of, json.dumps({"timezone": zone}))
    lines = batch("purchase_recommendations", [{"review": "Look."}, {"review": None}])
    warehouse.publish(run_id, as_of, {"purchase_recommendations": [lines]}, FACTS, "", warnings)
    return run_id


def test_it_follows_the_plan_from_night_to_night(warehouse, warehouse_url):
    def verdict():
        row = health(warehouse_url)
        return bool(row.usable), row.status, row.reason

    def fail(days):
        run_id = warehouse.start_run(business_date("UTC") + timedelta(days), "{}")
        warehouse.fail_run(run_id, "No answer.", "source_down")

    assert verdict() == (False, "unusable", "No plan has been published.")
    night(warehouse, -1)
    fail(0)
    assert verdict() == (False, "unusable", "Today has no plan. The latest run failed: No answer.")
    row = health(warehouse_url)
    assert (row.age_days, row.data_age_days, row.latest_run_failure) == (1, 3, "source_down")

    run_id = night(warehouse)
    fail(-5)  # A backfill's trouble is not today's.
    assert verdict() == (True, "ok", None)
    row = health(warehouse_url)
    assert (row.age_days, row.data_age_days, row.lines_to_review, row.run_id) == (0, 2, 1, run_id)

    warehouse.warn(run_id, ["One.", "Two."])
    warehouse.warn(run_id, ["One."])
    assert verdict() == (True, "warning", "One.\nTwo.")
    night(warehouse, warnings=["Guard dead: no row has come."])
    assert verdict() == (False, "unusable", "The source seems dead.")
    night(warehouse, 1)
    assert verdict() == (False, "unusable", "The current plan is for a future date.")


def test_today_is_the_business_time_zones(warehouse, warehouse_url):
    """At any hour, one of these is on another date than UTC."""
    for zone in ("Pacific/Pago_Pago", "Pacific/Kiritimati"):
        night(warehouse, zone=zone)
        assert health(warehouse_url).age_days == 0

from datetime import UTC, date, datetime

import pytest

from planning.errors import InputError, SourceError
from tests.airflow import probes

MIDNIGHT, NOON = datetime(2026, 2, 1, tzinfo=UTC), datetime(2026, 2, 9, 12, tzinfo=UTC)


def test_parsing_imports_nothing_slow(process):
    assert "planning.job.airflow" in process.imported
    assert not process.imported & {"great_expectations", "numba", "pandas", "scipy"}


@pytest.mark.parametrize("name", probes.DAGS)
def test_every_task_is_retried_and_timed_out_on_business_hours(process, name):
    dag = process.submit(probes.describe, name).result()
    assert dag["timezone"] == "America/Toronto"
    assert all(dag["retries"]) and all(dag["timeouts"])
    assert dag["mapped"] == ({"clean", "decide"} if name == "planning_nightly" else set())


@pytest.mark.parametrize(
    ("parameter", "logical_date", "timezone", "expected"),
    [
        ("2025-12-24", MIDNIGHT, "America/Toronto", date(2025, 12, 24)),
        (None, MIDNIGHT, "America/Toronto", date(2026, 1, 31)),
        (None, MIDNIGHT, "UTC", date(2026, 2, 1)),
        (None, None, "Pacific/Auckland", date(2026, 2, 10)),
    ],
)
def test_the_date_to_plan(process, parameter, logical_date, timezone, expected):
    assert (
        process.submit(probes.as_of, parameter, logical_date, NOON, timezone).result() == expected
    )


@pytest.mark.parametrize(
    ("uri", "url"),
    [
        (
            "postgres://me:p%40ss%2F@db:6432/plans?sslmode=require",
            "postgresql+psycopg://me:p%40ss%2F@db:6432/plans?sslmode=require",
        ),
        ("mysql://me@db/erp", "mysql+pymysql://me@db/erp"),
        ("oracle+oracledb://me@db/erp", "oracle+oracledb://me@db/erp"),
        ("postgres://me@db/plans?cursor=dictcursor&iam=false", "postgresql+psycopg://me@db/plans"),
        ("sqlite:///data/erp.db", "sqlite:////data/erp.db"),
        ("sqlite://data/erp.db?mode=ro", "sqlite:///data/erp.db"),
        ("sqlite:////data/erp.db", "sqlite:////data/erp.db"),
        ("sqlite://%2Fdata%2Ferp.db", "sqlite:////data/erp.db"),
    ],
)
def test_connections_become_urls(process, uri, url):
    assert process.submit(probes.url_of, uri).result() == url


def test_a_source_that_is_down_is_tried_again_but_bad_data_is_not(process):
    errors = process.map(probes.error_of_task, [SourceError("down"), InputError("no items")])
    assert list(errors) == ["SourceError", "AirflowFailException"]


def test_a_connection_that_earlier_runs_used_may_not_vanish(process):
    """The API server passes off its own backend's time-out as a connection that is not there."""
    nights = [["warehouse"], ["source", "warehouse"], ["source"]]
    *found, refusal = process.submit(probes.connections_on, nights).result()
    assert found == nights[:2] and "planning_warehouse, which earlier runs used" in refusal


def test_sigterm_ends_a_task_so_that_its_query_is_cancelled(process):
    assert process.submit(probes.terminated).result() == [
        "Airflow's handler",
        "Stopped by SIGTERM.",
    ]

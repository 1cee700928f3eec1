"""Replay recent plans against what happened, and keep the summary in the `backtests` table.

Settings and connections are those of `planning_nightly`.
"""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from airflow.sdk import Param, dag, get_current_context, task
from airflow.sdk.exceptions import AirflowSkipException

from planning.job import airflow as job


@dag(
    doc_md=__doc__,
    schedule=job.business_hours("0 8 * * SUN"),
    start_date=datetime(2000, 1, 1, tzinfo=UTC),
    catchup=False,
    max_active_runs=1,
    params={
        "as_of": Param(
            None, "The morning after the replay.", type=["null", "string"], format="date"
        ),
        "days": Param(182, "How many days to replay.", type="integer", minimum=1),
    },
    tags=["planning"],
)
def planning_weekly():
    @task(retries=2, execution_timeout=timedelta(hours=6), max_active_tis_per_dag=1)
    def backtest() -> None:
        from planning.job import evidence
        from planning.warehouse import Warehouse

        context = get_current_context()
        with job.task_settings(job.defined_connections()) as settings:
            warehouse = Warehouse(settings.warehouse)
            warehouse.migrate()
            as_of = job.as_of(context, settings.timezone)
            first, last = as_of - timedelta(context["params"]["days"]), as_of - timedelta(1)
            finding = evidence.backtest(settings, first, last, Path(settings.reports, "backtest"))
            if "summary" not in finding.tables:
                raise AirflowSkipException(finding.answer)
            warehouse.store_backtest(finding.tables["summary"])

    backtest()


planning_weekly()

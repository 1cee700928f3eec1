"""Plan one morning: extract, validate, clean, decide and publish.

Settings come from `PLANNING_CONFIG` and the other `PLANNING_*` variables. The connections
`planning_source` and `planning_warehouse` take their place where they exist.
"""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from airflow.sdk import Asset, Param, dag, get_current_context, task
from airflow.sdk.exceptions import AirflowSkipException

from planning.job import airflow as job
from planning.job.airflow import Ticket, run_stage

CURRENT_PLAN = Asset("planning_current_plan")


@dag(
    doc_md=__doc__,
    schedule=job.business_hours("0 4 * * *"),
    start_date=datetime(2000, 1, 1, tzinfo=UTC),
    catchup=False,
    max_active_runs=1,
    params={
        "as_of": Param(None, "The morning to plan.", type=["null", "string"], format="date"),
        "force": Param(False, "Publish even if a guard says stop.", type="boolean"),
    },
    default_args={
        "retries": 2,
        "execution_timeout": timedelta(hours=2),
        "on_failure_callback": job.record_failure,
    },
    tags=["planning"],
)
def planning_nightly():
    @task(multiple_outputs=False)
    def begin() -> Ticket:
        return job.begin(get_current_context())

    # A backfill ignores `max_active_runs`, but not the limits on tasks.
    @task(max_active_tis_per_dag=2)
    def extract(night: Ticket) -> None:
        run_stage("extract", night)

    @task(max_active_tis_per_dag=2)
    def validate(night: Ticket) -> list[int]:
        return run_stage("validate", night)

    @task
    def clean(night: Ticket, shard: int) -> None:
        run_stage("clean", night, shard=shard)

    @task
    def plan_tanks(night: Ticket) -> None:
        run_stage("plan_tanks", night)

    @task
    def pool(night: Ticket) -> None:
        run_stage("pool", night)

    @task
    def decide(night: Ticket, shard: int) -> None:
        run_stage("decide", night, shard=shard)

    @task
    def settle(night: Ticket) -> None:
        run_stage("settle", night)

    @task(max_active_tis_per_dag=1)
    def publish(night: Ticket) -> bool:
        return run_stage("publish", night, force=get_current_context()["params"]["force"])

    @task
    def tidy(night: Ticket) -> None:
        run_stage("tidy", night)

    @task(outlets=[CURRENT_PLAN])
    def announce(night: Ticket, is_current: bool) -> None:
        if not is_current:
            raise AirflowSkipException("A later date is the current plan.")
        event = get_current_context()["outlet_events"][CURRENT_PLAN]
        event.extra = {"as_of": night["as_of"], "run_id": night["run_id"]}

    @task(max_active_tis_per_dag=1)
    def report(night: Ticket) -> None:
        from planning.reports.page import write_report
        from planning.reports.workbook import export
        from planning.warehouse import Warehouse

        with job.task_settings(night["connections"]) as settings:
            warehouse = Warehouse(settings.warehouse)
            write_report(warehouse, Path(settings.reports, "report.html"))
            export(warehouse, Path(settings.reports, "plan.xlsx"))

    night = begin()
    shards = validate(night)
    extract(night) >> shards
    pooled = clean.partial(night=night).expand(shard=shards) >> pool(night)
    tanks = shards >> plan_tanks(night)
    decided = [pooled, tanks] >> decide.partial(night=night).expand(shard=shards)
    is_current = decided >> settle(night) >> publish(night)
    is_current >> tidy(night)
    announce(night, is_current) >> report(night)


planning_nightly()

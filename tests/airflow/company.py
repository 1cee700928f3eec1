"""The company that the Airflow tests plan for."""

from datetime import date

from planning.cli import app

NIGHT = date(2026, 3, 4)

SETTINGS = """
timezone = "America/Toronto"
source = "sqlite:///erp.db"
shards = 2
"""


def planning_run(environment, warehouse, as_of):
    """What Airflow is compared with: the command, in one shard, from the company's own file."""
    config = environment["PLANNING_CONFIG"]
    flags = f"--as-of {as_of} --shards 1".split()
    app(["run", "--config", config, "--warehouse", warehouse, *flags], standalone_mode=False)

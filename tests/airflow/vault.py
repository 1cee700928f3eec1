"""A secrets backend that holds the warehouse's connection, and times out on a run's first try."""

import os

from airflow.sdk import get_current_context
from airflow.secrets import BaseSecretsBackend


class Vault(BaseSecretsBackend):
    def get_conn_value(self, conn_id, team_name=None):
        if conn_id != "planning_warehouse":
            return None
        task = get_current_context()["ti"]
        if (task.task_id, task.try_number) == ("begin", 1):
            raise TimeoutError("The vault did not answer.")
        return os.environ["VAULT_WAREHOUSE"]

    def get_variable(self, key, team_name=None):
        return None

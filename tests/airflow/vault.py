"""A secrets backend that holds the warehouse's connection, and times out when first asked."""

import os
from contextlib import suppress
from pathlib import Path

from airflow.secrets import BaseSecretsBackend

ANSWERS_FROM = 3
"""One try of a task asks twice."""


class Vault(BaseSecretsBackend):
    def get_conn_value(self, conn_id, team_name=None):
        if conn_id != "planning_warehouse":
            return None
        for number in range(1, ANSWERS_FROM):
            with suppress(FileExistsError):
                Path(os.environ["VAULT_FOLDER"], f"asked-{number}").touch(exist_ok=False)
                raise TimeoutError("The vault did not answer.")
        return os.environ["VAULT_WAREHOUSE"]

    def get_variable(self, key, team_name=None):
        return None

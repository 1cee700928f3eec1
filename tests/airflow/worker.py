"""Airflow's own command line, as a Celery worker runs it, with a place to be caught in mid-task.

The first worker to decide shard 1 of the date in STALL_ON writes its tables, leaves its process
id in STALL_FILE, and hangs before it can note that the shard is done.
"""

import os
import time
from contextlib import suppress
from pathlib import Path

import great_expectations  # noqa: F401 - imported once here, and not by every forked task
from airflow.__main__ import main

from planning.job import stages

WORKER = os.getpid()


class StallingSnapshot(stages.Snapshot):
    def note(self, name, values):
        if name.endswith("decide-1") and f"as-of-{os.environ['STALL_ON']}" in self._root:
            with suppress(FileExistsError):
                Path(os.environ["STALL_FILE"]).symlink_to(str(WORKER))
                time.sleep(600)
        super().note(name, values)


stages.Snapshot = StallingSnapshot
main()

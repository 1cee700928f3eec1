import multiprocessing
import os
import time
from datetime import date
from functools import partial

import pandas as pd
import pytest

from planning.job import nightly
from planning.job.workers import with_one_worker
from planning.warehouse import Warehouse
from tests.small_company import small_company, write_folder


def test_this_process_takes_on_tasks_while_it_waits_and_errors_come_back():
    with with_one_worker() as start:
        assert start(os.getpid)() == os.getpid()
        for _ in range(600):  # until the worker has started
            wait = start(os.getpid)
            time.sleep(0.2)
            if wait() != os.getpid():
                break
        wait = start(partial(int, "seven"))
        time.sleep(0.2)
        with pytest.raises(ValueError, match="seven"):
            wait()
        start(partial(time.sleep, 600))
    assert not multiprocessing.active_children()


def test_a_night_shared_with_a_worker_gives_the_same_plan(settings, tmp_path, monkeypatch):
    write_folder(small_company(), tmp_path / "exports")

    def planned():
        nightly.run(settings.model_copy(update={"shards": 3}), date(2026, 3, 2))
        with Warehouse(settings.warehouse).read() as plan:
            return plan.table("reorder_points")

    alone = planned()
    monkeypatch.setattr(nightly, "ROWS_FOR_A_WORKER", 0)
    monkeypatch.setattr(nightly, "cores", lambda: 2)
    monkeypatch.setattr("planning.job.snapshot.ROWS_FOR_A_THREAD", 0)
    pd.testing.assert_frame_equal(planned(), alone)

import logging
import multiprocessing
import os
import time
from functools import partial

import pytest

from planning.job.workers import with_one_worker


def test_this_process_takes_on_tasks_while_it_waits_and_errors_and_logs_come_back(caplog):
    others = set(multiprocessing.active_children())
    with with_one_worker() as start:
        assert start(os.getpid)() == os.getpid()
        for _ in range(600):  # until the worker has started
            wait = start(os.getpid)
            time.sleep(0.2)
            if wait() != os.getpid():
                break
        start(partial(logging.getLogger("planning.tanks").warning, "No route."))
        wait = start(partial(int, "seven"))
        for _ in range(600):
            time.sleep(0.2)
            if caplog.records:
                break
        with pytest.raises(ValueError, match="seven"):
            wait()
        start(partial(time.sleep, 600))
    assert caplog.messages == ["No route."] and caplog.records[0].process != os.getpid()
    assert set(multiprocessing.active_children()) <= others

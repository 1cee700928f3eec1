import multiprocessing
import os
import time
from functools import partial

import pytest

from planning.job.workers import with_one_worker


def test_this_process_takes_on_tasks_while_it_waits_and_errors_come_back():
    others = set(multiprocessing.active_children())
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
    assert set(multiprocessing.active_children()) <= others

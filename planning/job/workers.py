"""Processes that work ahead on the machine's other cores."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing.connection import Connection, wait

Task = Callable[[], None]
Start = Callable[[Task], Task]
"""Starts a task, and returns what waits for its end and raises its error."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def workers(size: int) -> Iterator[Start]:
    """A single worker is this process, which does each task when it is waited for."""
    if size <= 1:
        yield lambda task: task
        return
    context = multiprocessing.get_context("spawn")
    closed, keep_open = context.Pipe(duplex=False)
    with ProcessPoolExecutor(size, context, _start_worker, (closed,)) as pool, keep_open:
        yield lambda task: pool.submit(task).result


def _start_worker(closed: Connection) -> None:
    """A worker keeps to one core, and ends as soon as the pool is left or its parent dies."""
    import numba

    def leave() -> None:
        wait([closed])
        os._exit(0)

    numba.set_num_threads(1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave, daemon=True).start()

"""Processes that work ahead on the machine's other cores."""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from multiprocessing.connection import Connection, wait

from planning.progress import Start, in_turn

Task = Callable[[], None]

_MALLOPT = {-1: 2**30, -3: 2**25}
"""glibc's M_TRIM_THRESHOLD and M_MMAP_THRESHOLD, in bytes."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def workers(size: int) -> Iterator[Start]:
    """A single worker is this process, which does each task when it is waited for."""
    if size <= 1:
        yield in_turn
        return
    context = multiprocessing.get_context("spawn")
    closed, keep_open = context.Pipe(duplex=False)
    with ProcessPoolExecutor(size, context, _start_worker, (closed,)) as pool, keep_open:
        for _ in range(size):
            pool.submit(int)  # A worker starts with its first task, and takes seconds to.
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
    _keep_freed_memory()
    import_module("planning.pipeline")


def _keep_freed_memory() -> None:
    """Reuse the memory of large arrays: fetching it anew from Linux takes a tenth of the time."""
    import pyarrow as pa

    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        for option, value in _MALLOPT.items():
            mallopt(option, value)
        pa.set_memory_pool(pa.system_memory_pool())

"""Processes that work ahead on the machine's other cores."""

import ctypes
import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from importlib import import_module
from logging.handlers import QueueHandler
from multiprocessing.connection import Connection, wait
from queue import SimpleQueue
from typing import Any

from planning.progress import Result, Start, in_turn

Task = Callable[[], None]

_MALLOPT = {-1: 2**30, -3: 2**25}
"""glibc's M_TRIM_THRESHOLD and M_MMAP_THRESHOLD, in bytes."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def workers(size: int) -> AbstractContextManager[Start]:
    """A single worker is this process, which does each task when it is waited for."""
    return _processes(size) if size > 1 else nullcontext(in_turn)


@contextmanager
def with_one_worker() -> Iterator[Start]:
    """Share tasks between a worker and this process, which takes them on while it waits."""
    queued: dict[Future, Callable] = {}
    done_here: dict[Future, object] = {}

    def hand_over(task: Callable[[], Result]) -> Result:
        level = logging.getLogger("planning").getEffectiveLevel()
        returned, records = in_worker(partial(_with_log, task, level))()
        for record in records:
            logging.getLogger(record.name).handle(record)
        return returned

    def start(task: Callable[[], Result]) -> Callable[[], Result]:
        queued[outcome := feeder.submit(hand_over, task)] = task
        return partial(result, outcome)

    def result(awaited: Future) -> Any:
        for outcome in [awaited, *queued]:
            if not awaited.done() and not outcome.done() and outcome.cancel():
                done_here[outcome] = queued[outcome]()
        return done_here[awaited] if awaited.cancelled() else awaited.result()

    _keep_freed_memory()
    with ThreadPoolExecutor(1) as feeder, _processes(1) as in_worker:
        feeder.submit(in_worker(int))  # No task need wait for the worker to start.
        yield start


def _with_log(task: Callable[[], Result], level: int) -> tuple[Result, list[logging.LogRecord]]:
    """The result, and what the task logged: a worker has none of its parent's handlers."""
    records: SimpleQueue[logging.LogRecord] = SimpleQueue()
    logger = logging.getLogger("planning")
    logger.handlers = [QueueHandler(records)]
    logger.setLevel(level)
    return task(), [records.get() for _ in range(records.qsize())]


@contextmanager
def _processes(size: int) -> Iterator[Start]:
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

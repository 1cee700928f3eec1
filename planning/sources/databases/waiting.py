"""Wait for a driver in such a way that a signal or a time limit can end the wait.

Python handles a signal only between its own instructions, so never while a driver's C code waits
for a lock. The driver therefore works in a thread of its own, which the process need not outlive.
"""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

Result = TypeVar("Result")

CANCEL_WAIT_SECONDS = 3
"""How long a cancelled query has to end. Airflow kills a task five seconds after asking it to."""
_SIGNAL_CHECK_SECONDS = 0.2
"""A signal that the system hands to another thread does not wake the one that waits."""


class DriverThread:
    """Makes one connection's calls, in order. `cancel` is to end the call under way."""

    def __init__(self, limit_seconds: float) -> None:
        self.cancel: Callable[[], None] = lambda: None
        self._limit = limit_seconds
        self._calls = SimpleQueue[tuple[Callable[[], Any], Future] | None]()
        self._latest: Future | None = None
        threading.Thread(target=self._work, daemon=True).start()

    def call(self, function: Callable[[], Result]) -> Result:
        """The function's result or error, or `TimeoutError` once the limit is up."""
        return self._result(self._start(function), self._limit)

    def each(self, batches: Iterator[Result]) -> Iterator[Result]:
        """One query's batches, each fetched while the one before is in use.

        Only the time spent waiting for them counts towards the limit.
        """
        fetch = partial(next, batches, None)
        left, coming = self._limit, self._start(fetch)
        while True:
            started = time.monotonic()
            if (batch := self._result(coming, left)) is None:
                return
            left, coming = left - (time.monotonic() - started), self._start(fetch)
            yield batch

    def finish(self, close: Callable[[], None]) -> None:
        """Cancel any call under way, close the connection, and end the thread."""
        if self._latest and not self._latest.done():
            threading.Thread(target=self._cancel_quietly, daemon=True).start()
        closed = self._start(close)
        self._calls.put(None)
        wait([closed], CANCEL_WAIT_SECONDS)

    def _start(self, function: Callable[[], Result]) -> Future[Result]:
        self._latest = outcome = Future[Result]()
        self._calls.put((function, outcome))
        return outcome

    def _result(self, outcome: Future[Result], seconds: float) -> Result:
        deadline = time.monotonic() + seconds
        while not wait([outcome], _SIGNAL_CHECK_SECONDS).done:
            if time.monotonic() > deadline:
                raise TimeoutError(
                    f"it took over {self._limit:,} seconds (setting input.query_seconds)"
                )
        return outcome.result()

    def _cancel_quietly(self) -> None:
        with suppress(Exception):
            self.cancel()

    def _work(self) -> None:
        for function, outcome in iter(self._calls.get, None):
            try:
                outcome.set_result(function())
            except BaseException as error:
                outcome.set_exception(error)

"""How long work is started and says where it is, without knowing who does it or listens."""

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol, TypeVar

Step = TypeVar("Step")
Result = TypeVar("Result")


class Progress(Protocol):
    """Wraps a loop: `for shard in progress(shards, "Planning")`."""

    def __call__(self, steps: Sequence[Step], label: str) -> Iterable[Step]: ...


def silent(steps: Sequence[Step], label: str) -> Iterable[Step]:
    """Show nothing."""
    return steps


class Start(Protocol):
    """Starts a task, and returns what waits for its result or raises its error."""

    def __call__(self, task: Callable[[], Result]) -> Callable[[], Result]: ...


def in_turn(task: Callable[[], Result]) -> Callable[[], Result]:
    """Do the task in this process, when it is waited for."""
    return task

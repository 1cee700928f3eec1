"""How long work says where it is, without knowing who is listening."""

from collections.abc import Iterable, Sequence
from typing import Protocol, TypeVar

Step = TypeVar("Step")


class Progress(Protocol):
    """Wraps a loop: `for shard in progress(shards, "Planning")`."""

    def __call__(self, steps: Sequence[Step], label: str) -> Iterable[Step]: ...


def silent(steps: Sequence[Step], label: str) -> Iterable[Step]:
    """Show nothing."""
    return steps

"""Make the next batch on another core while this one is used."""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from typing import TypeVar

Batch = TypeVar("Batch")


def read_ahead(batches: Iterable[Batch], reader: Executor) -> Iterator[Batch]:
    """The same batches, each taken from `batches` by the `reader` one step before it is wanted.

    Shut the reader down before closing what `batches` reads from: it may still be at work.
    """
    source = iter(batches)
    coming = reader.submit(next, source, None)
    while (batch := coming.result()) is not None:
        coming = reader.submit(next, source, None)
        yield batch

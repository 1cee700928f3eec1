"""What a database driver must offer."""

from collections.abc import Callable, Iterator, Sequence
from typing import Protocol

import pyarrow as pa

from planning.tables import Column

Choose = Callable[[Sequence[str]], dict[Column, int]]
"""Given the names of a query's columns, says at which position each declared column is."""


class Session(Protocol):
    """An open, read-only transaction."""

    def tables(self) -> dict[str, str]:
        """The tables and views within reach, each with its name quoted for a query."""

    def fetch(self, sql: str, choose: Choose) -> Iterator[pa.Table]:
        """The chosen columns of a query, under their declared names, in at least one batch."""

    def is_temporary(self, error: Exception) -> bool:
        """Whether a query failed for the state of the server, and not for what it asks."""

    def cancel(self) -> None:
        """Ask the server to end the query under way. Another thread is waiting for its answer."""

    def close(self) -> None:
        """End the transaction and the connection."""


def quoted(identifier: str) -> str:
    return '"' + identifier.replace('"', '""') + '"'

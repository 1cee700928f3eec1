"""Where the stages of a plan leave their work for each other."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, Protocol, TypeVar

import pandas as pd

from planning.tables.frames import Frames

Fitted = TypeVar("Fitted")
Append = Callable[[pd.DataFrame], None]


class Store(Protocol):
    """Tables, notes and fitted models, each under a path such as `work/clean/0/demand`.

    Writing a path again replaces it. What is read must not be changed in place.
    """

    def appending(self, name: str) -> AbstractContextManager[Append]:
        """A function that adds a batch of rows to the table. It must be called at least once."""

    def read(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """The whole table, or these columns of it."""

    def batches(self, name: str) -> Iterator[pd.DataFrame]:
        """The table in batches; at least one."""

    def note(self, name: str, values: Any) -> None:
        """Keep a few JSON values. A stage writes its note last, to say what it has left."""

    def noted(self, name: str) -> Any:
        """The values of a note. Raises if there is none."""

    def save_fitted(self, name: str, model: Any) -> None:
        """Keep a dataclass of arrays, scalars and such dataclasses."""

    def load_fitted(self, name: str, kind: type[Fitted]) -> Fitted:
        """The dataclass that was saved."""

    def write(self, folder: str, frames: Frames) -> None:
        for name, frame in frames.items():
            with self.appending(f"{folder}/{name}") as append:
                append(frame)

    def read_all(self, folder: str, names: Sequence[str]) -> Frames:
        return {name: self.read(f"{folder}/{name}") for name in names}


class MemoryStore(Store):
    """Holds the very objects that it is given, and copies none."""

    def __init__(self) -> None:
        self._tables: Frames = {}
        self._values: dict[str, Any] = {}

    @contextmanager
    def appending(self, name: str) -> Iterator[Append]:
        batches: list[pd.DataFrame] = []
        yield batches.append
        self._tables[name] = pd.concat(batches, ignore_index=True)

    def read(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        return self._tables[name] if columns is None else self._tables[name][list(columns)]

    def batches(self, name: str) -> Iterator[pd.DataFrame]:
        yield self._tables[name]

    def note(self, name: str, values: Any) -> None:
        self._values[name] = values

    def noted(self, name: str) -> Any:
        return self._values[name]

    def save_fitted(self, name: str, model: Any) -> None:
        self._values[name] = model

    def load_fitted(self, name: str, kind: type[Fitted]) -> Fitted:
        return self._values[name]

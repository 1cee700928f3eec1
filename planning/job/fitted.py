"""Store what was fitted across items as a table of arrays, so that no worker unpickles a file."""

import io
from dataclasses import fields, is_dataclass
from typing import Any, get_args, get_type_hints

import numpy as np
import pandas as pd

from planning.tables.store import Fitted


def to_frame(fitted: Any) -> pd.DataFrame:
    """A row per array or scalar in a dataclass and the dataclasses within it. None has no row."""
    return pd.DataFrame(_leaves(fitted, ""), columns=["path", "is_array", "npy"])


def from_frame(kind: type[Fitted], frame: pd.DataFrame) -> Fitted:
    """The inverse of `to_frame`."""
    leaves = {}
    for path, is_array, npy in frame.itertuples(index=False):
        array = np.load(io.BytesIO(npy), allow_pickle=False)
        leaves[path] = array[()] if is_array else array.item()
    return _build(kind, leaves, "")


def _leaves(value: Any, path: str) -> list[tuple[str, bool, bytes]]:
    if value is None:
        return []
    if is_dataclass(value):
        kind = _leaves(type(value).__name__, path)
        members = (_leaves(getattr(value, f.name), f"{path}.{f.name}") for f in fields(value))
        return [*kind, *(leaf for member in members for leaf in member)]
    buffer = io.BytesIO()
    np.save(buffer, value, allow_pickle=False)
    return [(path, isinstance(value, np.ndarray | np.datetime64), buffer.getvalue())]


def _build(hint: Any, leaves: dict[str, Any], path: str) -> Any:
    options: list[Any] = [kind for kind in (hint, *get_args(hint)) if is_dataclass(kind)]
    kinds = {kind.__name__: kind for kind in options}
    if not kinds or path not in leaves:
        return leaves.get(path)
    kind = kinds[leaves[path]]
    hints = get_type_hints(kind)
    return kind(**{f.name: _build(hints[f.name], leaves, f"{path}.{f.name}") for f in fields(kind)})

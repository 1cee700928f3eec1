"""Copies of the items that aim at other service levels, so that one replay draws a whole curve."""

import numpy as np
import pandas as pd

from planning.tables.frames import Frames
from planning.tables.inputs import ITEM_TABLES

ORIGINAL = ""

_MARK = "\x1f\x1e"
"""Parts an item's id from the label of its copy. No ERP prints it."""


def with_copies(valid: Frames, targets: list[float]) -> Frames:
    """The tables with every row about an item repeated for each of `targets`."""
    return valid | {
        name: pd.concat(
            [valid[name], *(_copy(valid[name], name, target) for target in targets)],
            ignore_index=True,
        )
        for name in {*ITEM_TABLES, "exclusions"}
    }


def copy_of(item_id: pd.Series) -> np.ndarray:
    """The label of the copy to which each id belongs, or `ORIGINAL`."""
    return np.array([name.partition(_MARK)[2] for name in item_id], dtype=str)


def _copy(rows: pd.DataFrame, name: str, target: float) -> pd.DataFrame:
    rows = rows.dropna(subset="item_id")
    rows = rows.assign(**rows.filter(["item_id", "replaced_by"]) + f"{_MARK}{target}")
    return rows.assign(service_level=target) if name in ("items", "overrides") else rows

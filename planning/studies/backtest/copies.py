"""Copies of the items that aim at other service levels, so that one replay draws a whole curve."""

import numpy as np
import pandas as pd

from planning.tables.frames import Frames
from planning.tables.inputs import ITEM_TABLES

ORIGINAL = ""

_MARK = "\x1f\x1e"
"""Parts an item's id from the label of its copy. No ERP prints it."""


def with_copies(valid: Frames, targets: list[float], is_overall: bool) -> Frames:
    """The tables with every row about an item repeated for each of `targets`.

    A target that `is_overall` is only the copy's label: its items keep their own as floors.
    """
    return valid | {
        name: pd.concat(
            [valid[name], *(_copy(valid[name], name, target, is_overall) for target in targets)],
            ignore_index=True,
        )
        for name in {*ITEM_TABLES, "exclusions"}
    }


def copy_of(item_id: pd.Series) -> np.ndarray:
    """The label of the copy to which each id belongs, or `ORIGINAL`."""
    return np.array([name.partition(_MARK)[2] for name in item_id], dtype=str)


def _copy(rows: pd.DataFrame, name: str, target: float, is_overall: bool) -> pd.DataFrame:
    rows = rows.dropna(subset="item_id")
    rows = rows.assign(**rows.filter(["item_id", "replaced_by"]) + f"{_MARK}{target}")
    has_target = name in ("items", "overrides") and not is_overall
    return rows.assign(service_level=target) if has_target else rows

"""The record of every input row that was warned about, changed or set aside."""

from typing import TypeAlias

import numpy as np
import pandas as pd

from planning.tables import INPUTS, Kind, Table
from planning.tables.frames import stack
from planning.tables.records import DATA_ISSUES

Mask: TypeAlias = pd.Series | np.ndarray
Message: TypeAlias = str | pd.Series


class IssueLog:
    """Collects the rows of `data_issues`.

    Each method records the rows of `frame` that `mask` picks. A message is one text for all of
    them, or a Series that holds their index labels.
    """

    def __init__(self) -> None:
        self._parts: list[pd.DataFrame] = []

    def set_aside(
        self, table: str, frame: pd.DataFrame, mask: Mask, rule: str, message: Message
    ) -> pd.DataFrame:
        """Record the rows, and return `frame` without them."""
        picked = self.left_out(table, frame, mask, rule, message)
        return frame[~picked] if picked.any() else frame

    def left_out(
        self, table: str, frame: pd.DataFrame, mask: Mask, rule: str, message: Message
    ) -> np.ndarray:
        """Record the rows as set aside, and return the mask: the caller drops them with others."""
        return self._record("set_aside", table, frame, mask, rule, message)

    def changed(
        self, table: str, frame: pd.DataFrame, mask: Mask, rule: str, message: Message
    ) -> None:
        """Record the rows as they are; the caller then changes them."""
        self._record("changed", table, frame, mask, rule, message)

    def warned(
        self, table: str, frame: pd.DataFrame, mask: Mask, rule: str, message: Message
    ) -> None:
        """Record rows that are used as they are."""
        self._record("warned", table, frame, mask, rule, message)

    def warned_of_table(self, table: str, rule: str, message: str) -> None:
        """Record a warning that concerns no row in particular."""
        issue = {"table_name": table, "row_key": "all rows", "rule": rule, "message": message}
        self._parts.append(pd.DataFrame([issue]).assign(action="warned"))

    def extend(self, other: "IssueLog") -> None:
        """Take in all that the other has recorded."""
        self._parts += other._parts

    def frame(self) -> pd.DataFrame:
        return stack(DATA_ISSUES, self._parts)

    def _record(
        self, action: str, table: str, frame: pd.DataFrame, mask: Mask, rule: str, message: Message
    ) -> np.ndarray:
        picked = np.asarray(mask, dtype=bool)
        if picked.any():
            rows = frame[picked]
            declared = INPUTS[table]
            issues = {
                "table_name": table,
                "row_key": row_keys(declared, rows),
                "rule": rule,
                "action": action,
                "message": message if isinstance(message, str) else message.loc[rows.index],
                "subject_id": _subjects(declared, rows),
            }
            self._parts.append(pd.DataFrame(issues))
        return picked


def row_keys(table: Table, rows: pd.DataFrame) -> pd.Series:
    """Name rows by their values, as in `item_id=007, date=2026-01-02`: positions would shift."""
    keys = pd.Series("", rows.index, "str")
    for name in table.key:
        keys += (f", {name}=" + shown(rows[name], table[name].kind)).fillna("")
    return keys.str.removeprefix(", ").replace("", "a row with no key")


def shown(values: pd.Series, kind: Kind = Kind.NUMBER) -> pd.Series:
    """Values as a person would write them."""
    text = values.astype("str")
    return text.str.removesuffix(".0") if kind is Kind.NUMBER else text


def _subjects(table: Table, rows: pd.DataFrame) -> pd.Series:
    subjects = pd.Series(None, rows.index, "str")
    for name in ("site_id", "item_id", "supplier_id"):
        if name in table.key:
            subjects = subjects.fillna(rows[name])
    return subjects

"""Ids that a spreadsheet changed: 0412 saved as 412 or 412.0, or another case."""

import pandas as pd

from planning.sources.account import Account

MASTERS = {
    "item_id": "items",
    "site_id": "sites",
    "supplier_id": "suppliers",
    "location_id": "locations",
}
"""The table that lists each kind of id."""


def loosely(ids: pd.Series) -> pd.Series:
    """What is left of ids when case, and the leading zeros and `.0` of numbers, do not count."""
    return ids.str.lower().str.replace(r"^0*([0-9]+?)(?:\.0)?$", r"\1", regex=True)


class Spellings:
    """The ids of one master table, by which other files' are put right."""

    def __init__(self, ids: pd.Series, master: str) -> None:
        self._master = master
        self._ids = pd.Index(ids.dropna().unique(), dtype="str")

    def restored(self, cells: pd.Series, origin: str, account: Account) -> pd.Series:
        """An unknown id becomes the one known id that it loosely equals.

        A number stays if the file has the known one too, since it may then be another item.
        """
        distinct = pd.Series(cells.dropna().unique()).astype("str")
        unknown = distinct[self._ids.get_indexer(distinct) < 0]
        if unknown.empty or cells.dtype != "str":
            return cells
        by_key = self._ids.to_series(index=loosely(self._ids.to_series()))
        meant = loosely(unknown).map(by_key[~by_key.index.duplicated(keep=False)])
        meant = meant.astype("str").set_axis(unknown).dropna().sort_index()
        is_beside = pd.Index(distinct).get_indexer(meant) >= 0
        is_doubtful = is_beside & (meant.str.lower() != meant.index.str.lower())
        if len(doubts := meant[is_doubtful]):
            account.note(
                f"{origin} has both {doubts.iloc[0]} and {doubts.index[0]}, which is not in "
                f"{self._master} and is left as it is{_and_more(doubts)}. Did it lose its zeros?"
            )
        if (meant := meant[~is_doubtful]).empty:
            return cells
        account.note(
            f"{origin}: {meant.index[0]} is read as {meant.iloc[0]} of {self._master}"
            f"{_and_more(meant)}. To keep such ids apart, set input.exact_ids = true."
        )
        return cells.map(meant).astype("str").fillna(cells)


def _and_more(ids: pd.Series) -> str:
    return f", and likewise {len(ids) - 1:,} more" * (len(ids) > 1)

"""Reports that give an item, an order or a supplier only on the first row of its group."""

from collections.abc import Callable, Iterator

import pandas as pd

from planning.tables import Table
from planning.tables.limits import MAX_ID_LENGTH

LEADS = ("order_id", "transfer_id", "item_id", "site_id", "supplier_id", "date")
"""What a report may be grouped by."""
LEAST_BLANK = 0.2
"""With a smaller share of blank cells, they are more likely omissions than groups."""
LEAST_DISTINCT = 0.9
"""A group is named once, or again at the top of a page. Ids that recur more head no groups."""

_OF_THE_GROUP = (*LEADS, "ordered_on", "customer_id", "location_id", "status", "due_on")


def find_groups(table: Table, batches: Callable[[], Iterator[pd.DataFrame]]) -> list[str]:
    """The column that heads the groups, then those that are filled only beside it; or nothing.

    The first batch decides. Blank cells are empty text.
    """
    frame = next(batches())
    required = [c.name for c in table.columns if c.required and c.name in _OF_THE_GROUP]
    if len(table.key) < 2 or not any(
        (frame[name] == "").any() for name in required if name in frame
    ):
        return []
    blank = frame[[name for name in _OF_THE_GROUP if name in frame]] == ""
    for lead in (name for name in LEADS if name in frame):
        heads, follows = frame[lead][~blank[lead]], blank[lead]
        follows = follows & (~follows).cummax()  # Rows above the first group belong to none.
        if follows.mean() < LEAST_BLANK:
            continue
        columns = [name for name in blank if blank[name][follows].all() and not blank[name].all()]
        with_followers = (follows & ~follows.shift(fill_value=False)).sum()
        if (
            heads.nunique() >= LEAST_DISTINCT * len(heads)
            and with_followers >= min(2, len(heads))
            and set(columns) & set(required)
            and not _lines_of_one_order(frame, lead, follows)
        ):
            return sorted(columns, key=lambda name: name != lead)
    return []


def filled_down(
    table: Table, batches: Iterator[pd.DataFrame], columns: list[str]
) -> Iterator[pd.DataFrame]:
    """The batches with `columns` repeated down each group, less the rows that only head one."""
    carried = dict.fromkeys(columns, "")
    for frame in batches:
        is_head = frame[columns[0]] != ""
        for name in columns:
            given = frame[name].where(is_head | (frame[name] != ""))
            # An overlong cell is repeated only as far as it takes to be set aside as too long.
            repeated = given.str.slice(0, MAX_ID_LENGTH + 1).ffill().fillna(carried[name])
            frame[name] = given.fillna(repeated)
            carried[name] = repeated.iloc[-1] if len(frame) else carried[name]
        own = [c.name for c in table.columns if c.required and c.name in frame]
        if own := [name for name in own if name not in columns]:
            is_heading = is_head & ~is_head.shift(-1, fill_value=True)
            frame = frame[~(is_heading & (frame[own] == "").all(axis=1))].reset_index(drop=True)
        yield frame


def _lines_of_one_order(frame: pd.DataFrame, lead: str, follows: pd.Series) -> bool:
    """On the order of the row above, a line with no item is freight or a comment."""
    if lead != "item_id" or "order_id" not in frame:
        return False
    orders = frame["order_id"]
    return bool(((orders != "") & (orders == orders.shift()))[follows].mean() > 0.5)

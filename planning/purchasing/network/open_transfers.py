"""The transfers on record: what they have moved, and what they have yet to."""

from datetime import date

import numpy as np
import pandas as pd

from planning.purchasing.network.links import at_end
from planning.purchasing.position import KEY
from planning.purchasing.rows import dates_after, days_after, locate
from planning.settings import Settings
from planning.tables.frames import Frames

OVERDUE_SHARE = 1 / 3
"""A transfer is given up on after this share of the days that a purchase order is allowed."""


def with_transfers(tables: Frames) -> Frames:
    """`tables`, with what transfers took from each shelf and put on it among the `netted`.

    With no `locations` there are no transfers, and an offer's location counts only if it is there.
    """
    lines, offers = tables["transfers"], tables["item_suppliers"]
    place = offers["location_id"]
    offers = offers.assign(location_id=place.where(place.isin(tables["locations"]["location_id"])))
    tables = tables | {"item_suppliers": offers}
    if lines.empty or tables["locations"].empty:
        return tables | {"transfers": lines[:0]}
    left_on = lines[["shipped_on", "received_on"]].min(axis=1)
    sides = (("from", left_on, 1), ("to", lines["received_on"], -1))
    moves = [
        at_end(lines, end)[KEY].assign(date=day, quantity=sign * lines["quantity"])[day.notna()]
        for end, day, sign in sides
    ]
    return tables | {"netted": pd.concat([tables["netted"], *moves], ignore_index=True)}


def transfer_book(
    lines: pd.DataFrame, keys: pd.DataFrame, as_of: date, settings: Settings
) -> pd.DataFrame:
    """The `lines` that are open or recent, with the rows of `keys` that are their ends."""
    age = -days_after(lines[["requested_on", "shipped_on", "received_on"]].max(axis=1), as_of)
    is_kept = lines["received_on"].isna().to_numpy() | (age <= settings.transfers.no_return_days)
    lines = lines.assign(age=age)[is_kept]
    source, to = (locate(at_end(lines, end), keys, KEY) for end in ("from", "to"))
    return lines.assign(source=source, to=to)[(source >= 0) & (to >= 0)]


def open_lines(book: pd.DataFrame, days: np.ndarray, settings: Settings) -> pd.DataFrame:
    """The lines of the `book` not yet received, given the `days` that each takes.

    `due_in` is the day on which it should arrive. One that has not left has all its way ahead.
    """
    lines = book.assign(days=days)[book["received_on"].isna()]
    is_shipped, overdue = lines["shipped_on"].notna(), lines["age"] - lines["days"]
    patience = np.maximum(OVERDUE_SHARE * settings.purchasing.overdue_days, lines["days"])
    status = np.select([overdue > patience, is_shipped], ["abandoned", "shipped"], "requested")
    return lines.assign(status=status, due_in=np.where(is_shipped, -overdue, lines["days"]))


def open_transfer_rows(lines: pd.DataFrame, as_of: date) -> pd.DataFrame:
    """The `open_transfers` table."""
    kept = ["transfer_id", "item_id", "from_location_id", "to_location_id", "quantity"]
    expected_in = lines["due_in"].clip(lower=0).mask(lines["status"] == "abandoned")
    return lines[[*kept, "requested_on", "status"]].assign(
        expected_on=dates_after(as_of, expected_in)
    )

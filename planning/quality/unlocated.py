"""Where the rows belong that name no location.

Each item is judged by its own rows alone, so the answer is the same in any shard.
"""

import pandas as pd

from planning.quality.log import IssueLog
from planning.tables.frames import Frames, among
from planning.tables.inputs import MAIN_LOCATION

_KEY = ["item_id", "location_id"]


def locate_stock_and_demand(stock: pd.DataFrame, demand: pd.DataFrame) -> Frames:
    """Both tables with a location on every row: the item's only named one, or else `main`.

    An item that has stock at no location beside stock at a named one has two locations.
    """
    tables = {"stock": stock, "demand": demand}
    blank = {name: frame["location_id"].isna() for name, frame in tables.items()}
    if any(b.any() for b in blank.values()) and not all(b.all() for b in blank.values()):
        named = pd.concat(frame[_KEY].dropna().drop_duplicates() for frame in tables.values())
        only = named.drop_duplicates().drop_duplicates("item_id", keep=False)
        ids = only["item_id"]
        has_main = among(ids, stock["item_id"][blank["stock"]]) & (
            among(ids, stock["item_id"][~blank["stock"]])
            | among(ids, demand["item_id"][blank["demand"]])
        )
        home = only[~has_main].set_index("item_id")["location_id"]
        return {name: _at(frame, home) for name, frame in tables.items()}
    return {name: frame.fillna({"location_id": MAIN_LOCATION}) for name, frame in tables.items()}


def locate_supply(
    name: str, lines: pd.DataFrame, clean: Frames, log: IssueLog, hub: str | None = None
) -> pd.DataFrame:
    """Order lines or receipts, with a location on every row.

    It is the `hub` that buys for all, or else the item's only location. Of several it is `main`,
    or else the one that has been sent most, or else the one that has sold most, and that choice is
    recorded.
    """
    if hub is not None:
        return lines.fillna({"location_id": hub})
    blank = lines["location_id"].isna()
    held = [clean["stock"], clean["demand"]]
    if not blank.any() or all((frame["location_id"] == MAIN_LOCATION).all() for frame in held):
        return lines.fillna({"location_id": MAIN_LOCATION})
    ids = lines["item_id"][blank]
    stock, demand = (frame[among(frame["item_id"], ids)] for frame in held)
    places = pd.concat([stock[_KEY], demand[_KEY]]).drop_duplicates()
    for column, moves in (("sent", lines), ("sold", demand)):
        places = places.join(moves.groupby(_KEY)["quantity"].sum().rename(column), on=_KEY)
    places = places.assign(is_main=places["location_id"] == MAIN_LOCATION)
    places = places.sort_values(
        ["is_main", "sent", "sold", "location_id"], ascending=[False, False, False, True]
    )
    located = _at(lines, places.drop_duplicates("item_id").set_index("item_id")["location_id"])
    several = places["item_id"][places["item_id"].duplicated()]
    guessed = blank & among(lines["item_id"], several) & (located["location_id"] != MAIN_LOCATION)
    message = "It names no location, and counts at " + located["location_id"][guessed] + "."
    log.changed(name, lines, guessed, "no_location", message)
    return located


def _at(frame: pd.DataFrame, home: pd.Series) -> pd.DataFrame:
    """Fill the empty locations from `home`, which is indexed by item."""
    location = frame["location_id"]
    found = frame["item_id"][location.isna()].map(home).astype("str")
    return frame.assign(location_id=location.fillna(found).fillna(MAIN_LOCATION))

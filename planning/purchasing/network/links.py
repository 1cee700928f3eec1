"""Which location refills which, for each item."""

import numpy as np
import pandas as pd

from planning.distributions.tree import Tree
from planning.purchasing.position import KEY
from planning.purchasing.rows import ABSENT, locate, pick
from planning.series.rows import list_rows
from planning.tables.frames import Frames
from planning.tables.inputs import MAIN_LOCATION


def has_links(tables: Frames) -> bool:
    return bool(tables["locations"]["supplied_by"].notna().any())


def at_end(lines: pd.DataFrame, end: str) -> pd.DataFrame:
    """`lines` with the location at the end `from` or `to` as their `location_id`."""
    return lines.assign(location_id=lines[f"{end}_location_id"])


def places_in_network(tables: Frames, also: pd.DataFrame | None = None) -> pd.DataFrame | None:
    """`also`, and the items and locations that need a row although they may have no line.

    Those are the ends of open transfers, and every hub above a location that has the item. An
    item that is nowhere yet goes to the hub that supplies most locations.
    """
    lines, locations = tables["transfers"], tables["locations"]
    lines = lines[lines["received_on"].isna()]
    if lines.empty and not has_links(tables):
        return also
    ends = (at_end(lines, end)[KEY] for end in ("from", "to"))
    places = [pd.concat([also, *ends])]
    if not has_links(tables):
        return places[0]
    keys = list_rows(tables, places[0]).ids()
    if MAIN_LOCATION not in set(locations["location_id"]):
        hubs = locations["supplied_by"].value_counts().sort_index()
        is_nowhere = (keys["location_id"] == MAIN_LOCATION) & ~keys["item_id"].duplicated(
            keep=False
        )
        is_nowhere &= locate(keys, pd.concat([tables["stock"][KEY], places[0]]), KEY) == ABSENT
        sold = tables["demand"]
        is_nowhere &= locate(keys, sold[sold["location_id"] == MAIN_LOCATION], KEY) == ABSENT
        keys["location_id"] = keys["location_id"].mask(is_nowhere, hubs.idxmax())
        places.append(keys[is_nowhere])
    while len(keys := _hubs_of(keys, tables)[~buys_itself(keys, tables)].dropna()):
        keys = keys.drop_duplicates()
        places.append(keys)
    return pd.concat(places)


def link_rows(keys: pd.DataFrame, tables: Frames) -> tuple[Tree, np.ndarray]:
    """The tree of the rows `keys`, and each one's hub even if it buys the item itself."""
    hub = locate(_hubs_of(keys, tables), keys, KEY)
    return Tree(np.where(buys_itself(keys, tables), ABSENT, hub)), hub


def buys_itself(keys: pd.DataFrame, tables: Frames) -> np.ndarray:
    """Whether each item and location has an offer of its own."""
    return locate(keys, tables["item_suppliers"].dropna(subset="location_id"), KEY) != ABSENT


def _hubs_of(keys: pd.DataFrame, tables: Frames) -> pd.DataFrame:
    locations = tables["locations"]
    hub = pick(locations["supplied_by"], locate(keys, locations, ["location_id"]), None)
    return keys.assign(location_id=pd.array(hub, "str"))

"""Cleaning rules for locations, and the folding of one into another that it is planned with."""

import numpy as np
import pandas as pd

from planning.quality.log import IssueLog
from planning.quality.rows import in_order, one_per_key
from planning.tables.frames import Frames, among

_PLACE = ["item_id", "location_id"]
_MOVES = (("receipts", "received_on", 1), ("demand", "date", -1), ("netted", "date", -1))
"""The clean tables that move stock, each with its date and its sign."""
MOST_COUNTED = 10
"""In a network of more locations than this, an item is seldom at all of them."""


def clean_locations(locations: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    """One row per location. Links form no loop, and `planned_with` names the end of its chain.

    Two columns are added: `unlinked` says why a `supplied_by` was ignored, and `is_circular`
    whether that was for a circle.
    """
    locations = one_per_key("locations", locations, log)
    ids = locations["location_id"]
    links = locations["planned_with"].mask(locations["planned_with"] == ids)
    unknown = links.notna() & ~among(links, ids)
    message = "planned_with is not in locations. It is used as it is; check its spelling."
    log.warned("locations", locations, unknown, "unknown_location", message)
    chain = dict(zip(ids[links.notna()], links.dropna(), strict=True))
    ends = pd.Series([_end_of_chain(name, chain) for name in ids], ids.index, "str")
    message = "planned_with leads into a loop, and is ignored."
    log.changed("locations", locations, ends.isna(), "location_loop", message)
    return _with_known_hubs(locations.assign(planned_with=ends.where(links.notna())), log)


def _with_known_hubs(locations: pd.DataFrame, log: IssueLog) -> pd.DataFrame:
    ids, hubs = locations["location_id"], planned_at(locations["supplied_by"], locations)
    hubs = hubs.mask((hubs == ids) | locations["planned_with"].notna())
    unknown = hubs.notna() & ~among(hubs, ids)
    chain = dict(zip(ids[hubs.notna()], hubs.dropna(), strict=True))
    circles = pd.Series([_circle(name, chain) for name in ids], ids.index, "str")
    alone = ", so " + ids + " is planned alone."
    missing = "supplied_by names " + hubs + ", which is not in locations" + alone
    circular = "supplied_by runs in the circle " + circles + alone
    log.changed("locations", locations, unknown, "unknown_location", missing[unknown])
    log.changed("locations", locations, circles.notna(), "location_loop", circular.dropna())
    unlinked = circular.mask(unknown, missing)
    return locations.assign(
        supplied_by=hubs.where(unlinked.isna()), unlinked=unlinked, is_circular=circles.notna()
    )


def _circle(start: str, links: dict[str, str]) -> str | None:
    path = [start]
    while path[-1] in links and path[-1] not in path[:-1]:
        path.append(links[path[-1]])
    return " → ".join(path) if len(path) > 1 and path[-1] == start else None


def rows_per_item(locations: pd.DataFrame) -> int:
    """At about how many locations an item is planned, for the size of shards and samples."""
    return min(int(locations["supplied_by"].count()) + 1, MOST_COUNTED)


def only_buyer(locations: pd.DataFrame) -> str | None:
    """The hub that buys for all the other clean `locations`, if there is one."""
    buyers = locations[locations["supplied_by"].isna() & locations["planned_with"].isna()]
    has_links = locations["supplied_by"].notna().any()
    return buyers["location_id"].iloc[0] if has_links and len(buyers) == 1 else None


def planned_at(ids: pd.Series, locations: pd.DataFrame) -> pd.Series:
    """For each location id, the one at which it is planned, going by the clean `locations`."""
    homes = locations.set_index("location_id")["planned_with"].dropna()
    return ids.map(homes).astype("str").fillna(ids) if len(homes) else ids


def fold_locations(clean: Frames, locations: pd.DataFrame, log: IssueLog) -> Frames:
    """The clean tables about items, with each row at the location at which it is planned."""
    if locations["planned_with"].isna().all():
        return clean
    folded = {"stock": _joint_counts(clean, locations)}
    for name in (
        "demand",
        "netted",
        "purchase_orders",
        "receipts",
        "sales_orders",
        "item_suppliers",
    ):
        rows = clean[name]
        folded[name] = rows.assign(location_id=planned_at(rows["location_id"], locations))
    folded["demand"] = in_order("demand", folded["demand"])

    ends = clean["transfers"][["from_location_id", "to_location_id"]]
    transfers = clean["transfers"].assign(**{end: planned_at(ends[end], locations) for end in ends})
    folded["transfers"] = transfers[transfers["from_location_id"] != transfers["to_location_id"]]

    place = clean["overrides"]["location_id"]
    idle = place.notna() & (planned_at(place, locations) != place)
    message = "Its location is planned with another, which it should name."
    folded["overrides"] = log.set_aside(
        "overrides", clean["overrides"], idle, "planned_elsewhere", message
    )
    return clean | folded


def _end_of_chain(name: str, links: dict[str, str]) -> str | None:
    passed = set()
    while name in links and name not in passed:
        passed.add(name)
        name = links[name]
    return None if name in passed else name


def _joint_counts(clean: Frames, locations: pd.DataFrame) -> pd.DataFrame:
    """A count for each day on which any of the locations that are planned together has one.

    The others add their latest count, moved forward with their receipts and demand. Goods pass
    between them unseen, so demand takes such a count no lower than zero.
    """
    stock = clean["stock"]
    home = planned_at(stock["location_id"], locations)
    shared = among(home, locations["planned_with"].dropna())
    counts = stock.assign(home=home)[shared].sort_values("date", kind="stable")
    moves = pd.concat(
        clean[name][_PLACE].assign(date=clean[name][dated], moved=sign * clean[name]["quantity"])
        for name, dated, sign in _MOVES
    )
    moves = moves.groupby([*_PLACE, "date"], as_index=False)["moved"].sum()
    moves = moves.assign(moved=moves.groupby(_PLACE)["moved"].cumsum()).sort_values("date")

    def latest(rows: pd.DataFrame, facts: pd.DataFrame) -> pd.DataFrame:
        return pd.merge_asof(rows, facts, on="date", by=_PLACE, suffixes=("", "_then"))

    days = counts[["item_id", "home", "date"]].drop_duplicates()
    levels = days.merge(counts[[*_PLACE, "home"]].drop_duplicates()).sort_values("date")
    counted = latest(counts[[*_PLACE, "date", "on_hand", "backordered"]], moves)
    levels = latest(latest(levels, moves), counted).fillna({"moved": 0.0, "moved_then": 0.0})
    rolled = (levels["on_hand"] + (levels["moved"] - levels["moved_then"])).round(9)
    levels["on_hand"] = np.maximum(rolled, levels["on_hand"].clip(upper=0))
    levels = levels.sort_values(_PLACE, kind="stable").assign(location_id=levels["home"])
    joint = levels.groupby([*_PLACE, "date"], as_index=False)[["on_hand", "backordered"]].sum()
    joint = joint.reindex(columns=stock.columns).astype(stock.dtypes)
    return in_order("stock", pd.concat([stock[~shared], joint], ignore_index=True))

"""The network as it stands for the rows of one panel, and the terms on which each is supplied."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from planning.distributions.tree import Tree
from planning.inventory.redistribution import days_from_root
from planning.purchasing.network.lanes import Lanes
from planning.purchasing.network.links import has_links, link_rows
from planning.purchasing.network.open_transfers import open_lines, transfer_book
from planning.purchasing.network.opening import OpeningDays
from planning.purchasing.overrides import overrides_of
from planning.purchasing.position import KEY
from planning.purchasing.rounding import exact
from planning.purchasing.rows import greatest, locate, pick, total
from planning.purchasing.supply import Supply
from planning.settings import Settings
from planning.tables.frames import Frames

LONGEST_SHUTDOWN_DAYS = 91
"""Branches are stocked ahead for no longer a closure of their hub."""

_NOT_BUYING = {
    "supplier_id": np.nan,
    "quoted_lead_time_days": np.nan,
    "quickest_days": np.nan,
    "orders_received": 0,
    "is_stalled": False,
    "min_order_qty": 0.0,
    "order_cost": 0.0,
    "has_min_value": False,
    "supplier_opens_on": pd.NaT,
    "closed_supplier": None,
    "is_discontinued": False,
    "ends_in": np.nan,
}
"""What the columns about an offer say for a row that is refilled by transfer. What is no longer
bought still goes to where it sells."""


@dataclass(frozen=True)
class Network:
    """Arrays are `[row]`, and days count from `as_of`."""

    as_of: date
    tree: Tree
    hub: np.ndarray
    """The row of its `supplied_by`, even where it buys the item itself; else −1."""
    days: np.ndarray
    """The transfer time from there."""
    is_listed: np.ndarray
    usual_share: np.ndarray
    holding_rate: np.ndarray
    opening: OpeningDays
    book: pd.DataFrame
    """The transfers that are open or recent, from the row `source` to the row `to`."""
    lead_days: np.ndarray
    """`[row, k]` equally likely times to be supplied, by purchase or by transfer."""
    review_days: np.ndarray
    """Until the next chance of that."""
    settings: Settings

    @cached_property
    def from_root(self) -> np.ndarray:
        return days_from_root(self.tree, self.days)

    @cached_property
    def open(self) -> pd.DataFrame:
        """The transfers not yet received."""
        days = self.days_between(self.book["source"].to_numpy(), self.book["to"].to_numpy())
        return open_lines(self.book, days, self.settings)

    @cached_property
    def awaited(self) -> pd.DataFrame:
        """Those that count."""
        return self.open[self.open["status"] != "abandoned"]

    def days_between(self, source: np.ndarray, to: np.ndarray) -> np.ndarray:
        """A move that follows no link takes as long as the slower end is from their hub."""
        hub, days = self.hub, self.days
        return np.select(
            [hub[to] == source, hub[source] == to, hub[source] == hub[to]],
            [days[to], days[source], np.maximum(days[source], days[to])],
            np.maximum(*(np.maximum(self.from_root, days)[end] for end in (source, to))),
        )


def lay_out(
    supply: Supply, tables: Frames, lanes: Lanes, as_of: date, settings: Settings
) -> tuple[Network | None, Supply]:
    """The network, if there is one, and `supply` on the terms of each row's own sales.

    A branch's are covered for its transfer time and the review period. A hub's are served from
    the shelf, and so covered for the review period alone.
    """
    if not has_links(tables) and tables["transfers"].empty:
        return None, supply
    items, locations, review = supply.items, tables["locations"], settings.purchasing.review_days
    tree, hub = link_rows(items[KEY], tables)
    place, is_refilled = locate(items, locations, ["location_id"]), tree.parent >= 0
    days = pick(lanes.days, place, settings.transfers.default_days)
    opening = OpeningDays.of(items["location_id"], tables["closures"], as_of)
    next_chance = np.minimum(opening.next_open(tree.parent, review), review + LONGEST_SHUTDOWN_DAYS)
    rate = pick(locations["holding_rate"], place)
    network = Network(
        as_of=as_of,
        tree=tree,
        hub=hub,
        days=days,
        is_listed=(place >= 0) | (not has_links(tables)),
        usual_share=pick(lanes.share, place, 1.0),
        holding_rate=np.nan_to_num(rate, nan=settings.purchasing.holding_rate),
        opening=opening,
        book=transfer_book(tables["transfers"], items[KEY], as_of, settings),
        lead_days=np.where(is_refilled[:, None], days[:, None], supply.lead_days),
        review_days=np.where(is_refilled, next_chance, items["review_days"]),
        settings=settings,
    )
    items = _with_open_transfers(_refilled(items, network, tables), network)
    below = greatest(network.from_root, tree.root, len(tree))
    longest = greatest(network.lead_days[:, -1] + network.review_days, tree.root, len(tree))
    outlook_days = (longest + below)[tree.root] * tree.is_linked
    supply = replace(supply, items=items, outlook_days=outlook_days)
    lead_days = network.lead_days * ~tree.is_hub[:, None]
    return network, covering(supply, lead_days, np.where(tree.is_hub, review, network.review_days))


def covering(supply: Supply, lead_days: np.ndarray, review_days: np.ndarray) -> Supply:
    """`supply` with covers of `lead_days[row, k]` and then `review_days[row]`."""
    cover_days = lead_days.mean(axis=1) + review_days
    items = supply.items.assign(review_days=review_days, cover_days=cover_days)
    longest, booked = np.maximum(lead_days[:, -2] + review_days, cover_days), supply.booked
    booked = booked.assign(is_due=booked["due_in"] <= longest[booked["row"]])
    return replace(supply, items=items, lead_days=lead_days, booked=booked)


def _refilled(items: pd.DataFrame, network: Network, tables: Frames) -> pd.DataFrame:
    """Levels and holds that name no location are about buying, and do not bind a branch."""
    is_refilled, overrides = network.tree.parent >= 0, tables["overrides"]
    named = overrides_of(items[KEY], {"overrides": overrides.dropna(subset=KEY)}, network.as_of)
    columns = {name: named[name] for name in ("set_reorder_point", "set_order_up_to", "is_held")}
    is_general = items[["set_service_level", "set_demand_factor"]].notna().any(axis=1)
    columns["override"] = np.where(is_general, items["override"], named["override"])
    columns |= dict.fromkeys(("lead_time_days", "long_lead_time_days"), network.days)
    columns["order_on"] = np.full(len(items), np.datetime64(network.as_of, "s"))
    for name in ("order_multiple", "pack", "price", "unit_value"):
        columns[name] = items[name].to_numpy()[network.tree.root]
    changed = {
        name: items[name].mask(is_refilled, value)
        for name, value in (columns | _NOT_BUYING).items()
    }
    supplied_by = pick(items["location_id"], network.tree.parent, None)
    has_own_level = ~np.isnan(np.fmax(named["set_reorder_point"], named["set_order_up_to"]))
    changed |= {"supplied_by": pd.array(supplied_by, "str"), "has_own_level": has_own_level}
    return items.assign(**changed)


def _with_open_transfers(items: pd.DataFrame, network: Network) -> pd.DataFrame:
    lines = network.awaited
    waiting = lines["quantity"] * (lines["status"] == "requested")
    inbound = exact(total(lines["quantity"], lines["to"].to_numpy(), len(items)))
    outbound = exact(total(waiting, lines["source"].to_numpy(), len(items)))
    position = exact(items["position"] + inbound - outbound)
    return items.assign(inbound=inbound, outbound=outbound, position=position)

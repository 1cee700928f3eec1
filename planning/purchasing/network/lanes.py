"""What is learned of each location across items: its transfer time and its share of demand."""

from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
import pandas as pd

from planning.forecasting.reconciliation import relative_shares
from planning.purchasing.network.links import has_links, link_rows
from planning.purchasing.order_book import GRACE_DAYS
from planning.purchasing.rows import days_after, locate, pick
from planning.series.panel import Panel
from planning.settings import Settings
from planning.tables.frames import Frames

RECENT_DAYS, FEWEST_TRANSFERS = 183, 3
"""A transfer time is learned from the transfers of this many days, if there were this many."""


@dataclass(frozen=True)
class Lanes:
    """An entry for each row of the clean `locations`."""

    days: np.ndarray
    """From a request to `supplied_by` to the goods' arrival."""
    is_learned: np.ndarray
    share: np.ndarray
    """Its usual demand for an item, over that of the item's average location."""

    @classmethod
    def fit(cls, panel: Panel, tables: Frames, settings: Settings) -> Self:
        """The stated time stands, unless there is none or transfers take days longer."""
        locations = tables["locations"]
        stated, taken = np.ceil(locations["transfer_days"].to_numpy()), _taken(tables, panel.as_of)
        is_learned = np.isfinite(taken) & ~(taken <= stated + GRACE_DAYS)
        days = np.where(is_learned, taken, stated)
        days, share = np.nan_to_num(days, nan=settings.transfers.default_days), np.ones(len(days))
        if has_links(tables):
            keys = pd.DataFrame(
                {"item_id": panel.item_id, "location_id": panel.location_id}, dtype="str"
            )
            shares = pd.Series(relative_shares(link_rows(keys, tables)[0], panel.values))
            usual = shares.groupby(keys["location_id"]).mean().reindex(locations["location_id"])
            share = usual.fillna(1.0).to_numpy()
        return cls(days, is_learned, share)


def _taken(tables: Frames, as_of: date) -> np.ndarray:
    """The median days of each location's recent refills; NaN where there were too few."""
    lines, locations = tables["transfers"], tables["locations"]
    lines = lines[-days_after(lines["received_on"], as_of) <= RECENT_DAYS]
    if lines.empty:
        return np.full(len(locations), np.nan)
    ends = lines[["to_location_id"]].set_axis(["location_id"], axis=1)
    place = locate(ends, locations, ["location_id"])
    days = days_after(lines["received_on"], lines["requested_on"])
    is_refill = pick(locations["supplied_by"], place, None) == lines["from_location_id"]
    refills = lines[["received_on"]].assign(place=place, days=days)[is_refill & (days >= 0)]
    by_lane = refills.groupby(["place", "received_on"])["days"].median().groupby("place")
    median = by_lane.median()[by_lane.size() >= FEWEST_TRANSFERS]
    return np.ceil(median.reindex(range(len(locations))).to_numpy())

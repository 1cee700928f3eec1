"""Which item and location each row of a panel stands for, and the input lines that fall on it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.tables.frames import Frames
from planning.tables.inputs import MAIN_LOCATION


class Events(NamedTuple):
    """Dated amounts. Those of row i lie from `offsets[i]` to `offsets[i + 1]`."""

    offsets: np.ndarray
    day: np.ndarray
    amount: np.ndarray


def group_events(row: np.ndarray, day: np.ndarray, amount: np.ndarray, rows: int) -> Events:
    """Gather lines by row, keeping their order within it. Those of row −1 are left out."""
    order = np.argsort(row, kind="stable")
    offsets = np.searchsorted(row[order], np.arange(rows + 1))
    return Events(offsets, day[order].astype(np.int64), amount[order].astype(np.float64))


def positions(index: pd.Index, ids: pd.Series) -> np.ndarray:
    """Where each of `ids` stands in `index`, or −1. Each distinct id is looked up once."""
    codes, distinct = ids.array.factorize()
    return np.append(index.get_indexer(distinct), -1)[codes]


@dataclass(frozen=True)
class Rows:
    """The rows, as sorted `keys`: the item's position × the locations + the location's position.

    `successor` is, per item, the position of the item that replaces it, or −1.
    """

    items: pd.Index
    locations: pd.Index
    successor: np.ndarray
    keys: np.ndarray

    def __len__(self) -> int:
        return len(self.keys)

    @property
    def item(self) -> np.ndarray:
        return self.keys // len(self.locations)

    @property
    def location(self) -> np.ndarray:
        return self.keys % len(self.locations)

    @property
    def heir(self) -> np.ndarray:
        """The row of each row's successor at the same location, or −1."""
        return self._rows_of(self.successor[self.item], self.location)

    def ids(self) -> pd.DataFrame:
        """The `item_id` and `location_id` of each row."""
        item, location = self.items[self.item], self.locations[self.location]
        return pd.DataFrame({"item_id": item, "location_id": location})

    def find(self, lines: pd.DataFrame) -> np.ndarray:
        """The row of each line, by its `item_id` and `location_id`, or −1."""
        item = positions(self.items, lines["item_id"])
        return self._rows_of(item, positions(self.locations, lines["location_id"]))

    def _rows_of(self, item: np.ndarray, location: np.ndarray) -> np.ndarray:
        keys = np.where((item < 0) | (location < 0), -1, item * len(self.locations) + location)
        return pd.Index(self.keys).get_indexer(keys)


def list_rows(tables: Frames, also: pd.DataFrame | None = None) -> Rows:
    """A row wherever an item has demand, stock, an open order, an override or a line of `also`.

    A successor has one wherever its predecessor has. Any other item has one at the main location.
    """
    orders = tables["purchase_orders"]
    places = [
        tables["demand"],
        tables["stock"],
        orders[orders["status"].isin(["open", "draft"])],
        tables["overrides"],
        *([] if also is None else [also]),
    ]
    places = [lines for lines in places if len(lines)]
    named = {name for lines in places for name in lines["location_id"].unique() if pd.notna(name)}
    locations = pd.Index(sorted(named | {MAIN_LOCATION}), dtype="str")
    items, width = pd.Index(tables["items"]["item_id"]), len(locations)
    successor = positions(items, tables["items"]["replaced_by"])

    keys = np.empty(0, np.int64)
    for lines in places:
        item = positions(items, lines["item_id"])
        location = positions(locations, lines["location_id"])
        known = (item >= 0) & (location >= 0)
        keys = np.union1d(keys, pd.unique((item * width + location)[known]))
    keys = _with_heirs(keys, successor, width)
    nowhere = np.setdiff1d(np.arange(len(items)), keys // width)
    keys = np.union1d(keys, nowhere * width + locations.get_loc(MAIN_LOCATION))
    return Rows(items, locations, successor, keys)


def _with_heirs(keys: np.ndarray, successor: np.ndarray, width: int) -> np.ndarray:
    generation = keys
    while len(generation):
        item, location = np.divmod(generation, width)
        heirs = (successor[item] * width + location)[successor[item] >= 0]
        generation = np.setdiff1d(heirs, keys)
        keys = np.union1d(keys, generation)
    return keys

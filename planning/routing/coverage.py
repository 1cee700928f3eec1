"""Which trucks may serve which sites, and why some sites have none."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from planning.routing.roads import Roads, great_circle, to_points
from planning.routing.trucks import Trucks
from planning.tables.inputs import MAIN_LOCATION
from planning.text.phrases import roughly

TIES = ("item_id", "direction", "category")
"""A truck that has one of these serves only the sites with the same."""


@dataclass(frozen=True)
class Group:
    """Trucks of one depot that may serve the same sites. `serves` is [site of the territory]."""

    trucks: np.ndarray
    serves: np.ndarray


@dataclass(frozen=True)
class Territory:
    """Sites and trucks that no others affect. `depot` and `sites` are places on the roads.

    The groups that have the fewest sites to choose from come first.
    """

    depot: int
    sites: np.ndarray
    groups: list[Group]

    @property
    def trucks(self) -> np.ndarray:
        return np.concatenate([group.trucks for group in self.groups])


@dataclass(frozen=True)
class Coverage:
    """`serves` is [group, site], and `group` is [truck]. The roads list sites, then depots.

    `cause` is [site] why no truck serves it, or else empty. `misplaced` marks those for which the
    site's own coordinates are to blame.
    """

    trucks: Trucks
    group: np.ndarray
    serves: np.ndarray
    cause: np.ndarray
    misplaced: np.ndarray

    @classmethod
    def of(cls, sites: pd.DataFrame, trucks: Trucks, roads: Roads) -> Self:
        """A site is served from its location. One that names none has the nearest depot."""
        keys = ["location_id", *TIES]
        group = trucks.vehicles.groupby(keys, dropna=False).ngroup().to_numpy()
        first = np.unique(group, return_index=True)[1]
        places, depot = np.arange(len(sites)), trucks.depot[first]
        suits = np.array([_suits(trucks.vehicles.iloc[truck], sites) for truck in first])
        homes = trucks.depots["planned_with"].fillna(trucks.depots["location_id"])
        local = np.array([(sites["location_id"] == homes[each]).to_numpy() for each in depot])
        unserved_main = (sites["location_id"] == MAIN_LOCATION) & ~(local & suits).any(axis=0)
        able = suits & (local | (sites["any_depot"] | unserved_main).to_numpy())

        hours = np.array([roads.round_trip(len(sites) + each, places) for each in depot])
        hours = np.where(able & np.isfinite(hours), hours, np.inf)
        shift = np.array([trucks.shift_hours[group == each].max() for each in range(len(first))])
        within = hours + roads.settings.stop_minutes / 60 <= shift[:, None]
        nearest = np.where(within | ~within.any(axis=0), hours, np.inf).argmin(axis=0)
        serves = within & (depot[:, None] == depot[nearest])

        unlocated = np.isnan(roads.points[places, 0])
        too_far = np.isfinite(hours).any(axis=0) & ~serves.any(axis=0)
        cause = np.select(
            [unlocated, ~suits.any(axis=0), ~able.any(axis=0), ~serves.any(axis=0)],
            [
                "it has no coordinates",
                _untaken(sites, trucks.vehicles),
                ("no truck for it is based at " + sites["location_id"]).to_numpy(object),
                "its depot has no coordinates in locations",
            ],
            "",
        )
        for site in np.flatnonzero(too_far):
            home = roads.points[len(sites) + depot[nearest[site]]]
            cause[site] = _too_far(sites.iloc[site], home, shift[nearest[site]], roads)
        return cls(trucks, group, serves, cause, unlocated | too_far)

    def any_truck(self, by_truck: np.ndarray) -> np.ndarray:
        """[site, day] whether any of a site's trucks has that day marked in [truck, day]."""
        groups = np.array([by_truck[self.group == g].any(axis=0) for g in range(len(self.serves))])
        return self.serves.T.astype(np.float32) @ groups > 0

    def territories(self, wanted: np.ndarray) -> Iterator[Territory]:
        """The `wanted` sites, cut wherever no truck is shared."""
        serves = self.serves & wanted
        count, label = connected_components(serves.astype(np.float32) @ serves.T > 0)
        for members in (np.flatnonzero(label == each) for each in range(count)):
            sites = np.flatnonzero(serves[members].any(axis=0))
            groups = [Group(np.flatnonzero(self.group == g), serves[g, sites]) for g in members]
            if len(sites):
                depot = len(wanted) + self.trucks.depot[groups[0].trucks[0]]
                yield Territory(depot, sites, sorted(groups, key=lambda each: each.serves.sum()))


def _suits(truck: pd.Series, sites: pd.DataFrame) -> np.ndarray:
    suits = np.ones(len(sites), bool)
    for tie in TIES:
        if pd.notna(truck[tie]):
            suits &= (sites[tie].str.casefold() == truck[tie].casefold()).to_numpy()
    return suits


def _untaken(sites: pd.DataFrame, vehicles: pd.DataFrame) -> np.ndarray:
    """[site] the cause, were no truck to suit it: its values of whatever ties the trucks."""
    cause = pd.Series("no truck takes", sites.index)
    for number, tie in enumerate(tie for tie in TIES if vehicles[tie].notna().any()):
        cause += f"{' with' if number else ''} {tie} " + sites[tie].fillna("(blank)")
    return cause.to_numpy(object)


def _too_far(site: pd.Series, depot: np.ndarray, shift_hours: float, roads: Roads) -> str:
    """Say so if one of the usual slips would explain the distance."""
    north, east = site["latitude"], site["longitude"]
    points = to_points(np.array([north, east, north, -north]), np.array([east, north, -east, east]))
    km, *mended = great_circle(points, depot)
    reach = shift_hours / 2 * roads.settings.speed_kmh / roads.settings.detour_factor
    slips = (
        "latitude and longitude look swapped",
        "the longitude's sign looks wrong",
        "the latitude's sign looks wrong",
    )
    likely = [slip for slip, other in zip(slips, mended, strict=True) if other < reach < km / 2]
    why = likely[0] if likely else "the drive there and back does not fit in a shift"
    return f"it lies {roughly(km)} km from its depot, and {why}"

"""Driving times and distances, worked out only for the pairs of places that are asked about."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from planning.settings.routing import RoutingSettings

EARTH_RADIUS_KM = 6371.0088
SAME_PLACE_KM = 1.0
"""A road time of 0 between places further apart than this stands for an unknown one."""


class Drives(NamedTuple):
    hours: np.ndarray
    km: np.ndarray


@dataclass(frozen=True)
class Roads:
    """Places are numbered. `points` is [place, 3], in km from the earth's centre; NaN if unknown.

    `pairs` are the sorted numbers, origin × places + destination, of the `listed` drives.
    """

    points: np.ndarray
    pairs: np.ndarray
    listed: Drives
    settings: RoutingSettings

    @classmethod
    def of(cls, places: pd.DataFrame, road_times: pd.DataFrame, settings: RoutingSettings) -> Self:
        """`places` has place_id, latitude and longitude. A site and a depot may share an id."""
        numbers = places[["place_id"]].assign(number=np.arange(len(places)))
        rows = road_times.merge(numbers.set_axis(["from_id", "origin"], axis=1))
        rows = rows.merge(numbers.set_axis(["to_id", "destination"], axis=1))
        points = to_points(places["latitude"].to_numpy(), places["longitude"].to_numpy())
        origin, destination = rows["origin"].to_numpy(), rows["destination"].to_numpy()
        hours = rows["minutes"].to_numpy() / 60
        km = rows["km"].fillna(rows["minutes"] / 60 * settings.speed_kmh).to_numpy()
        apart = great_circle(points[origin], points[destination]) > SAME_PLACE_KM
        kept = np.flatnonzero((origin != destination) & ~(apart & (hours == 0)))
        there, back = origin * len(places) + destination, destination * len(places) + origin
        pairs, first = np.unique(np.r_[there[kept], back[kept]], return_index=True)
        row = np.r_[kept, kept][first]
        return cls(points, pairs, Drives(hours[row], km[row]), settings)

    def between(self, origin: np.ndarray | int, destination: np.ndarray | int) -> Drives:
        """The listed drive, or else the great circle times the detour factor. They broadcast."""
        km = great_circle(self.points[origin], self.points[destination])
        km = km * self.settings.detour_factor
        hours = km / self.settings.speed_kmh
        if not len(self.pairs):
            return Drives(hours, km)
        wanted = np.asarray(origin) * len(self.points) + destination
        row = np.searchsorted(self.pairs, wanted).clip(max=len(self.pairs) - 1)
        found = self.pairs[row] == wanted
        return Drives(
            np.where(found, self.listed.hours[row], hours), np.where(found, self.listed.km[row], km)
        )

    def round_trip(self, depot: int, sites: np.ndarray) -> np.ndarray:
        """[site] the hours of driving there and back."""
        return self.between(depot, sites).hours + self.between(sites, depot).hours

    def to_neighbours(self, sites: np.ndarray, count: int) -> np.ndarray:
        """[site] the mean hours to the `count` nearest of the others; infinite for a lone one."""
        if len(sites) < 2:
            return np.full(len(sites), np.inf)
        points = self.points[sites]
        _, nearest = KDTree(points).query(points, range(2, min(count + 1, len(sites)) + 1))
        return self.between(sites[:, None], sites[nearest]).hours.mean(axis=1)


def to_points(latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
    """[place, 3] from degrees. Zero for both is how systems write that they do not know."""
    north, east = np.radians(latitude), np.radians(longitude)
    points = np.c_[np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    known = np.isfinite(latitude + longitude) & ((latitude != 0) | (longitude != 0))
    return np.where(known[:, None], EARTH_RADIUS_KM * points, np.nan)


def great_circle(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Kilometres over the earth's surface: 2R arcsin(chord / 2R)."""
    chord = np.sqrt(sum((one[..., axis] - other[..., axis]) ** 2 for axis in range(3)))
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / (2 * EARTH_RADIUS_KM), 1))

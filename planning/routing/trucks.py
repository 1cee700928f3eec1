"""The trucks as arrays: where they start, what they carry, and on which days they run."""

from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np
import pandas as pd

from planning.series.calendar import next_working_day, parse_weekdays
from planning.series.closed_days import location_is_closed
from planning.settings import Settings
from planning.tables.frames import Frames
from planning.tables.inputs import MAIN_LOCATION


@dataclass(frozen=True)
class Trucks:
    """One entry per row of `vehicles`, in which `location_id` is filled in.

    `depot` is its row in `depots`. `works` is [truck, day], and `weekdays` is [truck, 7].
    """

    vehicles: pd.DataFrame
    depots: pd.DataFrame
    depot: np.ndarray
    capacity: np.ndarray
    shift_hours: np.ndarray
    weekdays: np.ndarray
    works: np.ndarray

    @classmethod
    def of(cls, tables: Frames, as_of: date, days: int, settings: Settings) -> Self:
        """From the clean `vehicles`, `locations` and `closures`, for so many days from `as_of`."""
        locations = tables["locations"]
        vehicles = tables["vehicles"].fillna({"location_id": _default_depot(locations)})
        depot, ids = pd.factorize(vehicles["location_id"], sort=True)
        depots = pd.DataFrame({"location_id": ids}).merge(locations, how="left")
        shift = vehicles["shift_hours"].fillna(settings.routing.shift_hours).to_numpy()
        weekdays = np.array([parse_weekdays(each) for each in vehicles["work_days"].fillna("")])

        dates = np.datetime64(as_of, "D") + np.arange(days)
        works = weekdays[:, (as_of.weekday() + np.arange(days)) % 7] & (shift > 0)[:, None]
        works &= next_working_day(dates, "", settings.tanks.country or "") == dates
        works &= ~_within(dates, vehicles["off_from"], vehicles["off_until"])
        depot_of = vehicles["location_id"].to_numpy(object)[:, None]
        works &= ~location_is_closed(tables["closures"], depot_of, dates)
        return cls(vehicles, depots, depot, vehicles["capacity"].to_numpy(), shift, weekdays, works)


def _default_depot(locations: pd.DataFrame) -> str:
    located = locations.dropna(subset=["latitude", "longitude"])["location_id"]
    return located.iloc[0] if len(located) == 1 else MAIN_LOCATION


def _within(dates: np.ndarray, starts: pd.Series, ends: pd.Series) -> np.ndarray:
    """[span, day]. A span with one end is open at the other, and one with none is empty."""
    first, last = (each.to_numpy("datetime64[D]")[:, None] for each in (starts, ends))
    return ~(dates < first) & ~(dates > last) & ~(np.isnat(first) & np.isnat(last))

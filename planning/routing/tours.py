"""The calls that may be made on a day, and the tours that make them."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np


class Why(IntEnum):
    """Why a site is called at on a day, from the least pressing to the most."""

    ON_THE_WAY = 0
    BEFORE_PEAK = 1
    DUE = 2
    BOOKED = 3


@dataclass(frozen=True)
class Calls:
    """One entry per site that is worth a stop on one day.

    `site` is its number in the territory. `quantity` is the expected drop, and `load` the room kept
    for it on the truck. `prize` is what the stop is worth, and `work` what it usually takes, in
    hours. `urgency` is its `Why`, plus a fraction that ranks calls with the same one.
    """

    site: np.ndarray
    quantity: np.ndarray
    load: np.ndarray
    prize: np.ndarray
    work: np.ndarray
    urgency: np.ndarray

    @property
    def why(self) -> np.ndarray:
        return self.urgency.astype(np.int64)

    def __len__(self) -> int:
        return len(self.site)

    def __getitem__(self, rows: np.ndarray | slice) -> "Calls":
        return Calls(*(values[rows] for values in vars(self).values()))


@dataclass(frozen=True)
class Tour:
    """One truck's day. `calls` are in driving order, and `trip` is each one's, from 0."""

    day: int
    truck: int
    calls: Calls
    trip: np.ndarray

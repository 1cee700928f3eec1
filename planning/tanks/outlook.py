"""What every tank method is given, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from planning.settings import Settings
from planning.tables.frames import Frames
from planning.tanks.fleet import Fleet, build_fleet
from planning.tanks.sensors import Telemetry, read_sensors

LOOK_AHEAD_DAYS = 2 * 365
"""Usage is forecast this far from a site's last known level."""


@dataclass(frozen=True)
class Evidence:
    """All that is known of the fleet on one morning."""

    fleet: Fleet
    sensors: Telemetry
    weather: pd.DataFrame
    settings: Settings

    @classmethod
    def of(cls, tables: Frames, as_of: date, settings: Settings) -> "Evidence":
        fleet = build_fleet(tables, as_of)
        return cls(fleet, read_sensors(fleet, tables, settings), tables["weather"], settings)

    @cached_property
    def service_level(self) -> np.ndarray:
        return self.fleet.own_or("service_level", self.settings.tanks.service_level)

    @cached_property
    def metered(self) -> np.ndarray:
        """Whether each site has a sensor that can be believed this morning."""
        return self.by_site(self.sensors.trusted)

    @cached_property
    def gauged(self) -> np.ndarray:
        """Whether it goes by its sensor: a failed one still serves a site that has no tickets."""
        once_read = self.by_site(np.isfinite(self.sensors.used).any(axis=1))
        return self.metered | (once_read & (self.fleet.visit_count == 0))

    @cached_property
    def basis(self) -> np.ndarray:
        """What its own history is read from."""
        return np.where(self.gauged, "sensor", "visits")

    @cached_property
    def unseen(self) -> np.ndarray:
        """Whether its level has never been known."""
        return (self.fleet.visit_count == 0) & ~self.gauged

    @cached_property
    def last_known(self) -> tuple[np.ndarray, np.ndarray]:
        """The last morning on which each site's level was known, and what was used by then.

        A site that was never seen is taken to be halfway to its limit today.
        """
        sensors, (since, used) = self.sensors, self.fleet.last_visit
        back = np.isfinite(sensors.used)[:, ::-1].argmax(axis=1)
        read = np.where(sensors.trusted, sensors.used_now, sensors.used[range(len(back)), ~back])
        since = np.where(self.gauged, self.by_site(-back * ~sensors.trusted), since)
        used = np.where(self.gauged, self.by_site(read), used)
        return since, np.where(self.unseen, self.fleet.usable / 2, used)

    @cached_property
    def level_error(self) -> np.ndarray:
        """The standard error of a metered site's level, as a share of capacity; 0 elsewhere."""
        return self.by_site(self.sensors.noise * self.sensors.trusted) / self.fleet.capacity

    def by_site(self, by_sensor: np.ndarray) -> np.ndarray:
        """One value per sensor as one per site, with zeros where there is none."""
        values = np.zeros(len(self.fleet), by_sensor.dtype)
        values[self.sensors.site] = by_sensor
        return values


@dataclass(frozen=True)
class Outlook:
    """Each site's usage from the morning `since`, on which `used` is known, as a distribution.

    `usage(days)` is what is expected over so many days from then, and `chance(days, quantity)` the
    chance that usage reaches `quantity` within them. Both take and give one value per site, and
    neither falls as `days` grow. They mean nothing at a site that is not `known` to the method.
    `scores` are the method's own `model_scores`, if it tried several candidates.
    """

    known: np.ndarray
    basis: np.ndarray
    method: np.ndarray
    since: np.ndarray
    used: np.ndarray
    usage: Callable[[np.ndarray], np.ndarray]
    chance: Callable[[np.ndarray, np.ndarray], np.ndarray]
    scores: tuple[pd.DataFrame, ...] = ()

    def days_until(self, quantity: np.ndarray, chance: np.ndarray | float) -> np.ndarray:
        """The fewest days in which usage reaches `quantity` with more than that `chance`."""
        low = np.zeros(len(quantity), np.int64)
        high = np.where(quantity > 0, LOOK_AHEAD_DAYS, 0)
        while (high - low > 1).any():
            middle = (low + high + 1) // 2
            reached = self.chance(middle, quantity) > chance
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return high

    def or_else(self, other: "Outlook") -> "Outlook":
        """This outlook where it knows the site, and the other elsewhere."""
        if self.known.all():
            return self
        if not self.known.any():
            return other

        def pick(mine: np.ndarray, theirs: np.ndarray) -> np.ndarray:
            return np.where(self.known, mine, theirs)

        return Outlook(
            self.known | other.known,
            pick(self.basis, other.basis),
            pick(self.method, other.method),
            pick(self.since, other.since),
            pick(self.used, other.used),
            lambda days: pick(self.usage(days), other.usage(days)),
            lambda days, q: pick(self.chance(days, q), other.chance(days, q)),
            self.scores + other.scores,
        )


Method = Callable[[Evidence], Outlook]

"""What every tank method is given."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from planning.settings import Settings
from planning.tables.frames import Frames
from planning.tanks.fleet import Fleet, build_fleet
from planning.tanks.telemetry import Telemetry, read_sensors


@dataclass(frozen=True)
class FleetData:
    """All that is known of the fleet on one morning.

    Its properties are [site] arrays in the order of `fleet.sites`. Days count from this morning,
    and quantities are in each site's unit unless they are called shares.
    """

    fleet: Fleet
    sensors: Telemetry
    weather: pd.DataFrame
    settings: Settings

    @classmethod
    def of(cls, tables: Frames, as_of: date, settings: Settings) -> "FleetData":
        """From the clean input tables that were known on `as_of`."""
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

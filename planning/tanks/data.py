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
from planning.tanks.temperatures import Temperatures, check_temperatures

DIAL_ERROR = 0.03
"""The standard error of a level that a person reads off a dial, as a share of the capacity."""
ECHO_ERROR = 0.2
"""The usual size of the mistake, on the same scale, when a false reading is believed."""


@dataclass(frozen=True)
class FleetData:
    """All that is known of the fleet on one morning.

    Its properties are [site] arrays in the order of `fleet.sites`. Days count from this morning,
    and quantities are in each site's unit unless they are called shares.
    """

    fleet: Fleet
    sensors: Telemetry
    weather: Temperatures
    closures: pd.DataFrame
    settings: Settings

    @classmethod
    def of(cls, tables: Frames, as_of: date, settings: Settings) -> "FleetData":
        """From the clean input tables that were known on `as_of`."""
        fleet, weather = build_fleet(tables, as_of), check_temperatures(tables["weather"], as_of)
        sensors = read_sensors(fleet, tables, settings)
        return cls(fleet, sensors, weather, tables["closures"], settings)

    @cached_property
    def service_level(self) -> np.ndarray:
        return self.fleet.own_or("service_level", self.settings.tanks.service_level)

    @cached_property
    def metered(self) -> np.ndarray:
        """Whether each site has a sensor that reports regularly, and can be believed today."""
        return self.by_site(self.sensors.trusted & self.sensors.regular)

    @cached_property
    def read_last(self) -> np.ndarray:
        """Whether a believed reading is later than the last visit that left the level known."""
        visited = np.where(self.fleet.visit_count > 0, self.fleet.last_visit[0], -np.inf)
        return self.by_site(self.sensors.pending > visited[self.sensors.site])

    @cached_property
    def gauged(self) -> np.ndarray:
        """Whether it goes by readings: even a failed sensor's last one may be the latest news."""
        return self.metered | self.read_last

    @cached_property
    def basis(self) -> np.ndarray:
        """What its level is read from."""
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
        since, used = self.fleet.last_visit
        since = np.where(self.read_last, self.by_site(self.sensors.since), since)
        used = np.where(self.read_last, self.by_site(self.sensors.used_then), used)
        return since, np.where(self.unseen, self.fleet.usable / 2, used)

    @cached_property
    def level_error(self) -> np.ndarray:
        """The standard error of that level, as a share of capacity; 0 after a visit."""
        noise = self.sensors.noise / self.fleet.capacity[self.sensors.site]
        return self.by_site(np.where(self.sensors.regular, noise, DIAL_ERROR)) * self.read_last

    @cached_property
    def echo_error(self) -> np.ndarray:
        """What false readings add to it: the latest level may yet prove to be one of them."""
        return ECHO_ERROR * np.sqrt(self.by_site(self.sensors.false_share))

    def by_site(self, by_sensor: np.ndarray) -> np.ndarray:
        """One value per sensor as one per site, with zeros where there is none."""
        values = np.zeros(len(self.fleet), by_sensor.dtype)
        values[self.sensors.site] = by_sensor
        return values

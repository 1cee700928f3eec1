"""The choices that a model is fitted with."""

from dataclasses import dataclass, replace

import numpy as np

from planning.settings.forecasting import Fitting, ForecastingSettings

_DEFAULTS = ForecastingSettings()


@dataclass(frozen=True)
class Options:
    """How to fit. Each model reads only what concerns it.

    `season_length` is the periods in a seasonal cycle, or 1 for none. `cover`, in whole periods,
    and `service_level` serve the fitting costs that look ahead; each is one value, or one per row.
    Of several origins, a model that is slow to estimate is estimated at every `refit_every`th, and
    at the others only its states take in the new periods. The rest are the `[forecasting]`
    settings, which `Options.of` copies.
    """

    season_length: int = 1
    fitting: Fitting = "auto"
    weight: float = _DEFAULTS.smoothing_weight
    window: int = _DEFAULTS.moving_average_periods
    cover: int | np.ndarray = 1
    service_level: float | np.ndarray = 0.95
    refit_every: int = 1

    @classmethod
    def of(
        cls,
        settings: ForecastingSettings,
        season_length: int = 1,
        cover: int | np.ndarray = 1,
        service_level: float | np.ndarray = 0.95,
    ) -> "Options":
        """The options that the settings ask for."""
        chosen = settings.fitting, settings.smoothing_weight, settings.moving_average_periods
        return cls(season_length, *chosen, cover, service_level)

    def fit_groups(self, origins: np.ndarray) -> list[np.ndarray]:
        """The origins, in groups that share the parameters estimated at their first."""
        return np.split(origins, range(self.refit_every, len(origins), self.refit_every))

    def take(self, rows: slice | np.ndarray) -> "Options":
        """The options of some of the rows."""
        cover, service = self.cover, self.service_level
        return replace(
            self,
            cover=cover[rows] if isinstance(cover, np.ndarray) else cover,
            service_level=service[rows] if isinstance(service, np.ndarray) else service,
        )

"""Heating degree days in each area: as they came or are forecast, and as they usually are."""

from datetime import date

import numpy as np
import pandas as pd

from planning.tanks.distribution import LOOK_AHEAD_DAYS
from planning.tanks.fleet import Fleet, days_from
from planning.tanks.state_space.spans import PAST_DAYS

YEAR = 365.2425
BASE_TEMPERATURE = 15.5
"""Buildings are heated on days colder than this, in °C: the customary base for degree days."""
MONTHS_FOR_CLIMATE = 11
"""An area's usual year is fitted once its weather covers this many calendar months."""
HALF_TRUSTED_DAYS = 10
"""Temperature forecasts lose their skill at about this range (Bauer, Thorpe and Brunet, 2015)."""


def year_phase(as_of: date) -> np.ndarray:
    """The share of the year that has passed on each day of the seasonal index."""
    return (np.arange(-PAST_DAYS, LOOK_AHEAD_DAYS) + as_of.toordinal()) / YEAR % 1


def harmonics(phase: np.ndarray, count: int) -> np.ndarray:
    """[2 × count, day]: the cosine and sine of one cycle a year, then of two, and so on."""
    angles = 2 * np.pi * np.arange(1, count + 1)[:, None] * phase
    return np.stack([np.cos(angles), np.sin(angles)], axis=1).reshape(2 * count, -1)


def degree_days(weather: pd.DataFrame, fleet: Fleet) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each site's area, and [area, day] the degree days that came and the usual ones.

    Days without a temperature are usual. Area 0 serves the sites whose own has no weather: it has
    the rows that name no area, or else the mean of all areas.
    """
    if weather.empty:
        never = np.zeros((1, PAST_DAYS + LOOK_AHEAD_DAYS))
        return np.zeros(len(fleet), np.int64), never, never
    day = days_from(fleet.as_of, weather["date"]) + PAST_DAYS
    area, names = pd.factorize(weather["area"], sort=True)
    degrees = np.maximum(BASE_TEMPERATURE - weather["temperature"].to_numpy(float), 0)

    def by_day(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
        cells = np.full((len(names) + 1, PAST_DAYS + LOOK_AHEAD_DAYS), np.nan)
        cells[area[rows] + 1, day[rows]] = values[rows]
        return cells

    cold = _with_area_0(by_day(degrees, (day >= 0) & (day < PAST_DAYS)))
    cold = np.where(np.isnan(cold), cold[0], cold)
    phase = year_phase(fleet.as_of)
    usual = np.array([_usual(row, phase) for row in cold])
    cold = np.where(np.isnan(cold), usual, cold)

    ahead = (day >= PAST_DAYS) & (day < cold.shape[1])
    range_days = (weather["date"] - weather["recorded_at"].dt.tz_localize(None)).dt.days
    trust = by_day(forecast_weight(range_days.to_numpy(float)), ahead)
    anomaly = trust * (by_day(degrees, ahead) - usual)
    anomaly = _with_area_0(np.where(np.isnan(anomaly), anomaly[0], anomaly))
    cold = np.maximum(cold + np.nan_to_num(anomaly), 0)
    return names.get_indexer(fleet.sites["area"]) + 1, cold, usual


def forecast_weight(range_days: np.ndarray) -> np.ndarray:
    """The share that is believed of a departure from usual weather forecast so many days ahead."""
    return 1 / (1 + (np.maximum(range_days, 0) / HALF_TRUSTED_DAYS) ** 3)


def _with_area_0(cells: np.ndarray) -> np.ndarray:
    """`cells[area, day]`, with the mean of the others where area 0 has nothing."""
    stations = np.isfinite(cells).sum(axis=0)
    gaps = np.isnan(cells[0]) & (stations > 0)
    cells[0, gaps] = np.nansum(cells[:, gaps], axis=0) / stations[gaps]
    return cells


def _usual(cold: np.ndarray, phase: np.ndarray) -> np.ndarray:
    """Two harmonics of the year. With less than a year to go by, the last four weeks' mean."""
    known = np.flatnonzero(np.isfinite(cold))
    if len(np.unique((phase[known] * 12).astype(int))) < MONTHS_FOR_CLIMATE:
        return np.full(len(cold), cold[known[-28:]].mean() if len(known) else 0.0)
    waves = np.vstack([np.ones(len(cold)), harmonics(phase, 2)])
    seen = waves[:, known]
    gram, target = np.einsum("kt,lt->kl", seen, seen), np.einsum("kt,t->k", seen, cold[known])
    return np.maximum(np.einsum("k,kt->t", np.linalg.solve(gram, target), waves), 0)

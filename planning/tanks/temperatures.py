"""Finds weather that cannot be right, so that it does not move the dates."""

from dataclasses import dataclass
from datetime import date
from math import ceil
from typing import NamedTuple

import numpy as np
import pandas as pd

from planning.quality.log import IssueLog
from planning.tables.frames import conform
from planning.tables.records import ALERTS
from planning.tanks.fleet import days_from


@dataclass(frozen=True)
class WeatherLimits:
    """Temperatures are daily means in °C."""

    possible: tuple[float, float] = (-70.0, 50.0)
    """Anything else is an error code, or in another unit."""
    hottest: float = 42.0
    """Hardly any place has a hotter day, so a feed that often does is in Fahrenheit."""
    hot_share: float = 0.1
    """The share of days that counts as often."""
    anomalies: tuple[float, float] = (-35.0, 22.0)
    """No day departs further than this from what is usual at its time of year."""
    season_days: int = 15
    """What is usual is the median of the days within so many of its date, in any year."""
    frozen_days: int = 7
    """A feed that gives one value for this long has stopped."""
    late_days: int = 3
    """So many days may be missing at the end, or in the recent past, without an alert."""
    recent_days: int = 60
    """Older faults are listed among the data issues, and raise no alert."""


WEATHER = WeatherLimits()
_USUAL = "Usual weather stands in."


class Temperatures(NamedTuple):
    """The rows of `weather` that can be right, in °C, and what was found wrong."""

    rows: pd.DataFrame
    alerts: pd.DataFrame
    data_issues: pd.DataFrame


def check_temperatures(weather: pd.DataFrame, as_of: date) -> Temperatures:
    """Each area is checked by itself. A day that is set aside counts as one of usual weather."""
    log, kept, messages = IssueLog(), [weather[:0]], []
    for area, rows in weather.groupby("area", dropna=False):
        rows = rows.sort_values("date")
        sound, findings = _sound_rows(rows, as_of, log)
        where = "The weather" if pd.isna(area) else f"The weather of {area}"
        findings += _missing_days(days_from(as_of, sound["date"]), days_from(as_of, rows["date"]))
        messages += [(kind, f"{where} {finding}") for kind, finding in findings]
        kept.append(sound)
    alerts = conform(ALERTS, pd.DataFrame(messages, columns=["kind", "message"]))
    return Temperatures(pd.concat(kept), alerts, log.frame())


def _sound_rows(
    rows: pd.DataFrame, as_of: date, log: IssueLog
) -> tuple[pd.DataFrame, list[tuple[str, str]]]:
    findings, given = [], rows["temperature"].to_numpy(float)
    day = days_from(as_of, rows["date"])
    fahrenheit = _in_fahrenheit(day, given)
    if fahrenheit.any():
        # A suite that sets aside what is over 50 leaves only the cold days, which would mislead.
        cut_off = (
            fahrenheit.all()
            and given.max() <= WEATHER.possible[1]
            and np.diff(day).max(initial=0) > 30
        )
        what = f"is not used. {_USUAL}" if cut_off else "is converted. Give temperatures in °C."
        first = f"{rows['date'][fahrenheit].min():%Y-%m-%d}"
        findings.append(("weather_unit", f"looks like Fahrenheit from {first} on, and {what}"))
        message = "Its temperature looks like Fahrenheit"
        if cut_off:
            return log.set_aside("weather", rows, fahrenheit, "fahrenheit", f"{message}."), findings
        log.changed("weather", rows, fahrenheit, "fahrenheit", f"{message}, and is converted.")
    degrees = np.where(fahrenheit, _celsius(given), given)
    impossible = (degrees < WEATHER.possible[0]) | (degrees > WEATHER.possible[1])
    run = np.cumsum((np.diff(degrees, prepend=np.nan) != 0) | (day >= 0))
    repeats = ~impossible & (np.bincount(run)[run] >= WEATHER.frozen_days)
    repeats &= repeats.mean() < 0.5  # A feed of weekly or monthly means repeats itself by design.
    anomaly = degrees - _usual(day, np.where(impossible | repeats | (day >= 0), np.nan, degrees))
    # A cold spell is given the benefit of the doubt, since believing it errs toward a visit.
    frozen = repeats & (~(anomaly < 0) | (degrees == 0))
    coldest, warmest = WEATHER.anomalies
    outlier = ~impossible & ~frozen & ((anomaly < coldest) | (anomaly > warmest))
    for wrong, rule, message in (
        (impossible, "temperature_range", "temperature is not a daily mean in °C."),
        (frozen, "frozen_temperature", "It repeats one temperature for a week or more."),
        (outlier, "unseasonable", "Its temperature is far from any at that time of year."),
    ):
        log.set_aside("weather", rows, wrong, rule, message)
    wrong = impossible | frozen | outlier
    if count := np.count_nonzero(wrong & (day >= -WEATHER.recent_days)):
        example = f"such as {given[wrong][-1]:g} on {rows['date'][wrong].iloc[-1]:%Y-%m-%d}"
        days = f"the last {WEATHER.recent_days} days" + " and those forecast" * int(day[-1] >= 0)
        finding = f"has a wrong temperature on {count} of {days}"
        findings.append(("weather_wrong", f"{finding}, {example}. {_USUAL}"))
    return rows.assign(temperature=degrees)[~wrong], findings


def _in_fahrenheit(day: np.ndarray, given: np.ndarray) -> np.ndarray:
    """All of a feed, or its days since a change of unit, but for its error codes."""
    real = (_celsius(given) >= WEATHER.possible[0]) & (_celsius(given) <= WEATHER.possible[1])
    hot = real & (given > WEATHER.hottest)
    # A change shows as a leap, after which the days make sense only when converted.
    leaps = np.flatnonzero(real[1:] & real[:-1] & (np.diff(given) > WEATHER.anomalies[1] / 2)) + 1
    for start in leaps:
        earlier = given[:start][real[:start]]
        if (earlier > WEATHER.hottest).mean() > WEATHER.hot_share / 5:
            break
        usual = _usual(day, np.where(real & (day < day[start]), given, np.nan))[start:]
        usual = np.where(np.isnan(usual), earlier[-7:].mean(), usual)
        as_given, converted = (np.abs(x[start:] - usual) for x in (given, _celsius(given)))
        if (
            len(usual) >= 3
            and np.quantile(as_given - converted, 0.1) > 0
            and np.median(as_given) > (0.75 if day[start] < 0 else 1) * WEATHER.anomalies[1]
        ):
            return real & (day >= day[start])
    return real & (hot.sum() > max(WEATHER.hot_share * real.sum(), 2))


def _usual(day: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    """For each day, the median of the known temperatures at about its time of year."""
    part = (day % 365.2425 // WEATHER.season_days).astype(np.int64)
    known, parts = np.isfinite(degrees), part.max() + 1
    medians = np.full(parts, np.nan)
    for each in np.unique(part):
        near = degrees[
            known & (np.abs((part - each + 1) % ceil(365 / WEATHER.season_days) - 1) <= 1)
        ]
        medians[each] = np.median(near) if len(near) else np.nan
    return medians[part]


def _missing_days(sound: np.ndarray, given: np.ndarray) -> list[tuple[str, str]]:
    """Days that never came. Those that came and were wrong have their own alert."""
    if not len(sound):
        return []
    if not len(given := given[given < 0]):
        return [("weather_missing", "has only forecasts. Their effect is learned from past days.")]
    if (late := -1 - given[-1]) > WEATHER.late_days:
        return [("weather_missing", f"has no temperature for the last {late:,} days. {_USUAL}")]
    recent = np.arange(max(given[0], -WEATHER.recent_days), given[-1])
    if (count := len(np.setdiff1d(recent, given))) > WEATHER.late_days:
        finding = f"has no temperature for {count} of the last {WEATHER.recent_days} days."
        return [("weather_missing", f"{finding} {_USUAL}")]
    return []


def _celsius(fahrenheit: np.ndarray) -> np.ndarray:
    return (fahrenheit - 32) / 1.8

"""The days on which a supplier takes orders or a truck can come."""

import re
from functools import cache
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
EVERY_DAY = (True,) * 7

Days = NDArray[np.datetime64]


def parse_weekdays(text: str) -> tuple[bool, ...]:
    """Seven flags, Monday first, from a list such as `Mon,Thu` or `Mon-Fri`; blank means all.

    Raises ValueError for anything that is not a weekday.
    """
    spans = re.findall(r"[^\s,;/|]+", re.sub(r"\s*[-–]\s*", "-", text))
    chosen = set()
    for span in spans:
        start, dash, end = span.partition("-")
        first, last = _weekday(start), _weekday(end if dash else start)
        chosen |= {(first + step) % 7 for step in range((last - first) % 7 + 1)}
    return tuple(day in chosen for day in range(7)) if chosen else EVERY_DAY


def _weekday(name: str) -> int:
    matches = [day for day, full in enumerate(WEEKDAYS) if full.startswith(name.lower())]
    if len(name) < 2 or not matches:
        raise ValueError(f"{name!r} is not a weekday: write a list such as Mon,Thu or Mon-Fri.")
    return matches[0]


@cache
def public_holidays(country: str, year: int) -> tuple[np.datetime64, ...]:
    """The holidays of an ISO 3166 country (`CA`) or subdivision (`CA-QC`).

    Raises ValueError for an unknown code.
    """
    import holidays  # Slow to import, and most plans name no country.

    nation, _, subdivision = country.strip().upper().partition("-")
    try:
        days = holidays.country_holidays(nation, subdiv=subdivision or None, years=year)
    except NotImplementedError:
        raise ValueError(f"{country!r} is not a country code such as CA or CA-QC.") from None
    return tuple(np.datetime64(day, "D") for day in sorted(days))


def next_working_day(days: ArrayLike, weekdays: ArrayLike, country: ArrayLike = "") -> Days:
    """Each day, or else the first after it that is one of `weekdays` and no public holiday.

    The arguments broadcast. A null weekday list means every day, and a null country no holidays.
    """
    return _roll(days, weekdays, country, "forward")


def previous_working_day(days: ArrayLike, weekdays: ArrayLike, country: ArrayLike = "") -> Days:
    """Like `next_working_day`, but moving earlier."""
    return _roll(days, weekdays, country, "backward")


def _roll(
    days: ArrayLike, weekdays: ArrayLike, country: ArrayLike, way: Literal["forward", "backward"]
) -> Days:
    week_of, weeks = _distinct(weekdays)
    nation_of, nations = _distinct(country)
    rolled, calendar_of = np.broadcast_arrays(
        np.atleast_1d(np.asarray(days, "datetime64[D]")), week_of * len(nations) + nation_of
    )
    rolled = rolled.copy()
    known = ~np.isnat(rolled)
    for calendar in np.unique(calendar_of[known]):
        rows = known & (calendar_of == calendar)
        week, nation = divmod(calendar, len(nations))
        closed = _holidays_around(rolled[rows], nations[nation])
        rolled[rows] = np.busday_offset(rolled[rows], 0, way, parse_weekdays(weeks[week]), closed)
    return rolled


def _distinct(texts: ArrayLike) -> tuple[NDArray[np.intp], list[str]]:
    codes, values = pd.factorize(np.atleast_1d(np.asarray(texts, object)), use_na_sentinel=False)
    return codes, [value if isinstance(value, str) else "" for value in values]


def _holidays_around(days: Days, country: str) -> list[np.datetime64]:
    if not country:
        return []
    years = np.unique(days.astype("datetime64[Y]")).astype(int) + 1970
    near = {int(year) + step for year in years for step in (-1, 0, 1)}
    return [day for year in sorted(near) for day in public_holidays(country, year)]

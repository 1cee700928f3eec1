"""Dates and times in figures, with month names, or as a spreadsheet's day numbers."""

import calendar
import re
import unicodedata
from collections.abc import Callable
from datetime import date, time
from functools import partial

import pandas as pd
import pyarrow as pa

from planning.tables import INPUTS, Column

SETTING = "date_order"
FORMATS = ("day-first", "month-first", "year-first", "spreadsheet")

_DAY_ZERO = pd.Timestamp("1899-12-30")
_DAY_NUMBER = r"[2-7][0-9]{4}([.,][0-9]+)?"
"""From 1954 to 2119. Other numbers are more likely to be in the wrong column."""
_LAST_YEAR_OF_THIS_CENTURY = 68
"""Two-digit years are read as POSIX reads them."""

_DAY_AND_TIME = r"(?s)^(?P<day>.*?)(?:(?:,? at |[ ,T]+)(?P<time>[0-9]{1,2}:[0-9]{2}.*))?$"
_FIGURES = re.compile(r"([0-9]{1,4})([/.-]) ?([0-9]{1,2})\2 ?([0-9]{1,4})\.?")
_COMPACT = re.compile(r"((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})")
_TIME = re.compile(
    r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]+))?)?\s*(?:([ap])\.?\s?m\.?)?"
    r"\s*(z|utc|gmt)?\s*([+-][0-9]{2}(?::?[0-9]{2})?)?",
    re.IGNORECASE,
)
_MONTH_NAMES = (  # English, French, German, Spanish, Italian, Portuguese and Dutch
    "january janvier januar janner enero gennaio janeiro januari",
    "february fevrier februar febrero febbraio fevereiro februari",
    "march mars marz maerz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juin juni junio giugno junho",
    "july juillet juli julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # juin or juillet
}
_FILLER = re.compile(r"st|nd|rd|th|er|de|of|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")


def read(cells: pd.Series, form: str, column: Column) -> pd.Series:
    """Each cell in ISO 8601, or null if it is no date in this format."""
    if form == "spreadsheet":
        days = cells.where(cells.str.fullmatch(_DAY_NUMBER)).str.replace(",", ".").astype(float)
        return (_DAY_ZERO + pd.to_timedelta((days * 86_400).round(), unit="s")).astype("str")
    parts = cells.astype(pd.ArrowDtype(pa.string())).str.extract(_DAY_AND_TIME)
    days = _each(parts["day"], partial(iso_day, order=form))
    if column == INPUTS["demand"]["date"] and days.hasnans:  # It may be a month's total.
        days = days.fillna(_each(parts["day"][days.isna()], month_end))
    return days + _each(parts["time"], _iso_time)


def iso_day(text: str, order: str) -> str | None:
    """None if the text is no day in this order."""
    try:
        return _iso_day(text, order)
    except ValueError:
        return None


def month_end(text: str, short_years: bool = False) -> str | None:
    """The last day of `Jan 2026`, `2026-01` or `01/2026`; with `short_years`, of `Jan-26` too."""
    match re.findall(r"[^\W\d_]+|\d+", re.sub(r"^(\d{4})[-m ]?(\d\d)$", r"\1 \2", _plain(text))):
        case [year, month] if len(year) == 4 and year.isdecimal():
            pass
        case [month, year] if len(year) == 4 or (short_years and month in _MONTHS):
            pass
        case _:
            return None
    number = _MONTHS.get(month) or (int(month) if month.isdecimal() else 0)
    if not (1 <= number <= len(_MONTH_NAMES) and re.fullmatch(r"(19|20)?[0-9]{2}", year)):
        return None
    first = date.fromisoformat(str(_iso(year, str(number), "1")))
    return first.replace(day=calendar.monthrange(first.year, first.month)[1]).isoformat()


def is_month(word: str) -> bool:
    return word in _MONTHS


def customary(cell: str, comma_separated: bool) -> str | None:
    """Nobody who writes 03.04.2026, with dots, puts the month first."""
    return "day-first" if re.match(r"[0-9]+\.", cell) else None


def _each(cells: pd.Series, spell: Callable[[str], str | None]) -> pd.Series:
    """A million timestamps hold few distinct days, and few distinct times of day."""

    def attempt(cell: str) -> str | None:
        try:
            return spell(cell)
        except ValueError:
            return None

    codes, distinct = cells.factorize()
    return pd.Series(pd.array([attempt(cell) for cell in distinct], "str").take(codes), cells.index)


def _iso_day(text: str, order: str) -> str | None:
    if compact := _COMPACT.fullmatch(text):
        return _iso(*compact.groups())
    if not (figures := _FIGURES.fullmatch(text)):
        return _with_month_name(text)
    first, separator, second, third = figures.groups()
    if len(first) == len("2026"):
        return _iso(first, second, third)
    if order == "year-first":
        return _iso(first, second, third) if separator == "-" else None
    return _iso(third, second, first) if order == "day-first" else _iso(third, first, second)


def _plain(text: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.lower()))


def _with_month_name(text: str) -> str | None:
    plain = _plain(text)
    names = [word for word in re.findall(r"[^\W0-9]+", plain) if not _FILLER.fullmatch(word)]
    match names, re.findall("[0-9]+", plain):
        case [name], [day, year] if name in _MONTHS:
            day, year = (year, day) if len(day) == len("2026") else (day, year)
            return _iso(year, str(_MONTHS[name]), day)
    return None


def _iso(year: str, month: str, day: str) -> str | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    number = int(year)
    if len(year) == 2:
        number += 2000 if number <= _LAST_YEAR_OF_THIS_CENTURY else 1900
    return date(number, int(month), int(day)).isoformat()


def _iso_time(text: str) -> str | None:
    if not text:
        return ""
    if not (clock := _TIME.fullmatch(text)):
        return None
    hour, minute, second, fraction, half, utc, offset = clock.groups("")
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half and int(hour) <= 12 else int(hour)
    moment = time(hours, int(minute), int(second or 0), int(fraction[:6].ljust(6, "0")))
    return f" {moment}{offset or ('Z' if utc else '')}"

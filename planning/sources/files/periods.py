"""Demand with a column for each month, week or day, turned into a row for each."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

import numpy as np
import pandas as pd

from planning.sources.files import dates
from planning.sources.typed import FAULT

_WORDS_ABOUT = re.compile(r"(?i)\b(qty|quantity|sales|sold|units|demand|usage|w/[ce])\b[ :.]*")
_WEEK = re.compile(r"(?i)(?P<year>20\d\d)[ -]?W(?P<week>\d\d?)|W(\d\d?)[ /-]+(20\d\d)")
_NO_DEMAND = r"[-–—]?|0+([.,]0*)?(e\+00)?"


def period_columns(header: Sequence[str]) -> dict[int, str]:
    """The date of each column that a period heads, if there are several.

    A month or a numbered week is dated on its last day, so that one under way is not seen yet.
    A day stays as it is written, and its order is settled as in any column of dates.
    """
    cells = {
        at: _WORDS_ABOUT.sub("", cell.replace("_", " ")).strip() for at, cell in enumerate(header)
    }
    cells = {at: cell for at, cell in cells.items() if re.search(r"\d\d", cell) and len(cell) < 40}
    if len(cells) < 2:
        return {}
    months = {at: end for at, cell in cells.items() if (end := dates.month_end(cell, True))}
    if _are_months(list(months.values())):
        return months
    days = {at: cell.removesuffix(" 00:00:00") for at, cell in cells.items()}
    for order in ("day-first", "month-first"):
        firsts = {at: day for at, cell in days.items() if (day := dates.iso_day(cell, order))}
        if all(day.endswith("-01") for day in firsts.values()) and _are_months([*firsts.values()]):
            return {at: str(dates.month_end(day[:7])) for at, day in firsts.items()}
    found = {at: day for at, cell in days.items() if (day := _week_end(cell) or _day(cell))}
    return found if len(found) > 1 else {}


def melted(frame: pd.DataFrame, periods: dict[int, str]) -> pd.DataFrame:
    """A row for each cell that holds a quantity. Each period's column is named by its position."""
    names = [str(at) for at in periods]
    cells = pd.concat([frame[name] for name in names], ignore_index=True)
    (filled,) = np.nonzero(~cells.str.fullmatch(_NO_DEMAND).to_numpy(bool))
    period, row = np.divmod(filled, max(len(frame), 1))
    rows = frame.drop(columns=names).take(row).reset_index(drop=True)
    days = pd.array(list(periods.values()), "str").take(period)
    rows = rows.assign(date=days, quantity=cells.array.take(filled))
    return rows[[*rows.columns.drop(FAULT.name), FAULT.name]]


def is_monthly(periods: dict[int, str]) -> bool:
    return bool(periods) and all(dates.month_end(day[:7]) == day for day in periods.values())


def _are_months(days: list[str]) -> bool:
    """`Jan 12`, `Jan 13` and `Jan 14` are days without a year, and not three Januaries."""
    months = np.unique(np.array(days, "datetime64[M]"))
    return len(days) == len(months) > 1 and np.median(np.diff(months).astype(int)) == 1


def _week_end(cell: str) -> str | None:
    if week := _WEEK.fullmatch(cell):
        with suppress(ValueError):
            year, number = week["year"] or week[4], week["week"] or week[3]
            return date.fromisocalendar(int(year), int(number), 7).isoformat()
    return None


def _day(cell: str) -> str | None:
    return cell if dates.iso_day(cell, "day-first") or dates.iso_day(cell, "month-first") else None

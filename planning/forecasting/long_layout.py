"""Reads the layout that forecasting libraries share, `unique_id`, `ds` and `y`, into arrays.

A history of millions of rows is nearly always grouped by series. So ids are compared with their
neighbours, and only the first of each run is looked up. Any other order works too, more slowly.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NoReturn

import numpy as np
import pandas as pd
from pandas.api import types

from planning.errors import InputError
from planning.kernels import kernel
from planning.series.periods import PERIOD_DAYS
from planning.settings.purchasing import Period
from planning.tables.limits import MAX_MAGNITUDE

COLUMNS = ("unique_id", "ds", "y")
# Over 250 years of days: a longer series is a wrong date, or numbers that count something else.
MAX_PERIODS = 100_000
# Series share an array unless one is twice as long as another, and longer than this.
SHORT = 256

FINE, BETWEEN_PERIODS, REPEATED, TOO_LARGE = range(4)
"""What can be wrong with a row."""


@dataclass(frozen=True)
class LongHistory:
    """A checked history. Series are numbered in order of id.

    Run `r` is the rows from `runs[r]` to `runs[r + 1]`, all of `series[r]`. `ticks` are the dates
    as numbers, `step` to a period. `first_row` and `last_row` hold each series' ends.
    """

    frame: pd.DataFrame
    period: Period
    dates: pd.Series
    ticks: np.ndarray
    step: int
    runs: np.ndarray
    series: np.ndarray
    first_row: np.ndarray
    last_row: np.ndarray

    def panels(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Groups of series, each with its values `[series, period]`, aligned at their ends."""
        quantities, ends = _quantities(self.frame), self.ticks[self.last_row]
        lengths = (ends - self.ticks[self.first_row].astype(float)) / self.step + 1
        if lengths.max(initial=0) > MAX_PERIODS:
            cause = f"its series spans more than {MAX_PERIODS:,} periods"
            _refuse(self.frame, self.first_row[lengths.argmax()], cause)
        sizes = np.ceil(np.log2(np.maximum(lengths, SHORT)))
        for size in np.unique(sizes):
            chosen = sizes == size
            values = np.full((chosen.sum(), round(lengths[chosen].max())), np.nan)
            places = np.where(chosen, chosen.cumsum() - 1, -1)[self.series]
            fault, row = _spread(
                self.runs, places, self.ticks, ends[chosen], self.step, quantities, values
            )
            if fault != FINE:
                _refuse(self.frame, row, self._cause(fault))
            yield np.flatnonzero(chosen), values

    def future(self, horizon: int) -> pd.DataFrame:
        """The `unique_id` and `ds` of the periods that follow each series."""
        steps, last = np.arange(1, horizon + 1), self.dates.to_numpy()[self.last_row]
        if last.dtype.kind != "M":
            dates = last.astype(np.int64)[:, np.newaxis] + steps
        elif self.period == "month":
            dates = _later_months(self.dates.to_numpy()[self.first_row], last, steps)
        else:
            dates = last[:, np.newaxis] + steps * np.timedelta64(int(PERIOD_DAYS[self.period]), "D")
        ds = pd.Series(dates.ravel())
        if zone := getattr(self.frame["ds"].dtype, "tz", None):
            ds = ds.dt.tz_localize(zone, np.ones(len(ds), bool), nonexistent="shift_forward")
        ids = self.frame["unique_id"].iloc[self.last_row].repeat(horizon).reset_index(drop=True)
        return pd.DataFrame({"unique_id": ids, "ds": ds})

    def _cause(self, fault: int) -> str:
        return {
            BETWEEN_PERIODS: f"ds is not a whole number of {self.period}s before the last of its "
            "series. Give the right period, or sum the rows by period",
            REPEATED: f"its series has another row for that {self.period}. Sum the rows by period",
            TOO_LARGE: f"y is beyond {MAX_MAGNITUDE:g}",
        }[fault]


def read_history(frame: pd.DataFrame, period: Period) -> LongHistory:
    """Find each series' rows and ends, or raise `InputError`."""
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"history must be a pandas DataFrame, not {type(frame).__name__}.")
    for name in COLUMNS:
        if (count := list(frame.columns).count(name)) != 1:
            raise InputError(f"history needs one column {name!r}, and has {count}.")
    runs, series, count = _runs(frame)
    dates = _dates(frame)
    ticks, step = _ticks(dates.to_numpy(), period)
    first_row, last_row = _ends(runs, series, ticks, count)
    return LongHistory(frame, period, dates, ticks, step, runs, series, first_row, last_row)


def _refuse(frame: pd.DataFrame, row: int, cause: str) -> NoReturn:
    cells = ", ".join(f"{name} {str(frame[name].iloc[row])!r}" for name in COLUMNS)
    raise InputError(f"history, row {row} ({cells}): {cause}.")


def _runs(frame: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, int]:
    """Where each run of one id starts and the last ends, each run's series, and how many series."""
    ids = frame["unique_id"]
    starts = np.flatnonzero(np.concatenate([[len(ids) > 0], _changes(ids)]))
    series, distinct = pd.factorize(ids.iloc[starts], sort=True)
    if series.min(initial=0) < 0:
        _refuse(frame, starts[series.argmin()], "unique_id is missing")
    return np.append(starts, len(ids)), series, len(distinct)


def _changes(ids: pd.Series) -> np.ndarray:
    """Whether each id after the first differs from the one before."""
    if types.is_object_dtype(ids):
        with suppress(TypeError):  # numpy is the quicker, but cannot compare `pd.NA`
            return ids.to_numpy()[1:] != ids.to_numpy()[:-1]
    return pd.array(ids.array[1:] != ids.array[:-1], "boolean").to_numpy(bool, na_value=True)


def _dates(frame: pd.DataFrame) -> pd.Series:
    """`ds` as whole numbers, or as times on the local clock."""
    dates = frame["ds"]
    if types.is_float_dtype(dates) and len(dates) and not dates.hasnans:
        _refuse(frame, 0, "ds must hold dates or integers")
    if not types.is_numeric_dtype(dates) and not isinstance(dates.array, pd.arrays.DatetimeArray):
        try:
            dates = pd.to_datetime(dates.astype(object), format="ISO8601", errors="coerce")
        except ValueError:
            raise InputError("history: the dates in ds are in several time zones.") from None
    if dates.hasnans:
        _refuse(frame, dates.isna().argmax(), "ds is not a date such as 2026-03-02")
    return dates.dt.tz_localize(None) if getattr(dates.dtype, "tz", None) else dates


def _ticks(dates: np.ndarray, period: Period) -> tuple[np.ndarray, int]:
    if dates.dtype.kind != "M":
        return _read_only(dates.astype(np.int64)), 1
    if period == "month":
        return _read_only(dates.astype("datetime64[M]").view(np.int64)), 1
    one_period_after_epoch = np.datetime64(int(PERIOD_DAYS[period]), "D").astype(dates.dtype)
    return _read_only(dates.view(np.int64)), int(one_period_after_epoch.astype(np.int64))


def _quantities(frame: pd.DataFrame) -> np.ndarray:
    quantities = frame["y"]
    if types.is_complex_dtype(quantities) or quantities.dtype.kind in "mM":
        _refuse(frame, 0, "y is not a quantity")
    if not types.is_numeric_dtype(quantities):
        quantities = pd.to_numeric(quantities.astype(object), errors="coerce")
        if (unread := quantities.isna() & frame["y"].notna()).any():
            _refuse(frame, unread.argmax(), "y is not a number")
    return _read_only(quantities.astype(np.float64).to_numpy())


def _read_only(column: np.ndarray) -> np.ndarray:
    """The one layout for which the kernels are compiled; pandas' own arrays need no copy."""
    view = np.ascontiguousarray(column).view()
    view.flags.writeable = False
    return view


def _later_months(first: np.ndarray, last: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """The same day of later months, or their last day for a series dated at month ends."""
    first_day, last_day = pd.DatetimeIndex(first), pd.DatetimeIndex(last)
    day = np.where(last_day.is_month_end, np.maximum(first_day.day, last_day.day), last_day.day)
    day[first_day.is_month_end & last_day.is_month_end] = 31
    months = last.astype("datetime64[M]")[:, np.newaxis] + steps
    month_ends = (months + 1).astype("datetime64[D]") - 1
    days = np.minimum(months.astype("datetime64[D]") + (day[:, np.newaxis] - 1), month_ends)
    return days + (last - last.astype("datetime64[D]"))[:, np.newaxis]


@kernel
def _ends(
    runs: np.ndarray, series: np.ndarray, ticks: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    first, last = np.full(count, -1), np.full(count, -1)
    for run in range(len(series)):
        early, late = first[series[run]], last[series[run]]
        if early < 0:
            early = late = runs[run]
        earliest, latest = ticks[early], ticks[late]
        for row in range(runs[run], runs[run + 1]):
            if ticks[row] < earliest:
                early, earliest = row, ticks[row]
            if ticks[row] > latest:
                late, latest = row, ticks[row]
        first[series[run]], last[series[run]] = early, late
    return first, last


@kernel
def _spread(
    runs: np.ndarray,
    places: np.ndarray,
    ticks: np.ndarray,
    ends: np.ndarray,
    step: int,
    quantities: np.ndarray,
    values: np.ndarray,
) -> tuple[int, int]:
    """Write each run into its place in `values`, if it has one; stop at the first faulty row."""
    for run in range(len(places)):
        place = places[run]
        for row in range(runs[run], runs[run + 1] if place >= 0 else 0):
            back = int((ends[place] - ticks[row]) / step + 0.5)
            if ticks[row] + back * step != ends[place]:
                return BETWEEN_PERIODS, row
            if abs(quantities[row]) > MAX_MAGNITUDE:
                return TOO_LARGE, row
            if np.isnan(quantities[row]):
                continue
            if not np.isnan(values[place, -1 - back]):
                return REPEATED, row
            values[place, -1 - back] = quantities[row]
    return FINE, 0

"""Give the rows of any source the declared types, and mark those that cannot have them."""

from collections.abc import Callable

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pandas.api import types

from planning.errors import InputError
from planning.tables import Column, Kind, Table
from planning.tables.frames import PANDAS_TYPES, may_hold_nul
from planning.tables.limits import MAX_ID_LENGTH, MAX_MAGNITUDE, MAX_TEXT_LENGTH
from planning.tables.spec import DAYS, text

FAULT = text("fault", "Which of the row's cells could not be read, and why.")

_NUMBER = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"
_ISO_DAY = r"[0-9]{4}-[0-9]{2}-[0-9]{2}"
_WITH_OFFSET = r".*:[0-9]{2}(\.[0-9]+)? ?(Z|[+-][0-9]{2}(:?[0-9]{2})?)"
_FLAGS = dict.fromkeys(("true", "t", "yes", "y", "1"), True)
_FLAGS |= dict.fromkeys(("false", "f", "no", "n", "0"), False)
_SYNONYMS = {"automatic": "auto", "willcall": "will_call", "on_hold": "hold", "%": "percent"}
# Time zone arithmetic overflows on the dates that ERPs use for "never".
_EARLIEST, _LATEST = pd.Timestamp("1800-01-01"), pd.Timestamp("2200-01-01")
_QUOTED_LENGTH = 60
_ZERO_DATE = r"[0 ./:T-]+"
_DAY_ZERO = pd.Timestamp("1970-01-01")
_REAL_YEARS = (1902, 2098)
"""Systems write 1753-01-01, 1900-01-01, 2099-12-31 or 9999-12-31 where they have no date."""
_EVENTS = ("due_on", "closed_on", "shipped_on", "received_on")


def typed(table: Table, frame: pd.DataFrame, timezone: str) -> pd.DataFrame:
    """`frame` with all of the table's columns in their types, and a `fault` column.

    A cell that cannot be read becomes null, and `fault` quotes it, after any fault that
    the source saw. Text is read strictly: ISO dates and plain numbers. Local formats are the
    business of the source that met them.
    """
    _check_columns(table, frame)
    frame = frame.reset_index(drop=True)
    columns, faults = {}, []
    for column in table.columns:
        if column.name not in frame:
            columns[column.name] = pd.Series(None, frame.index, PANDAS_TYPES[column.kind])
            continue
        cells = _native(frame[column.name])
        values = _READERS[column.kind](cells, column, timezone)
        if column.kind in (Kind.DATE, Kind.MOMENT) and not column.required:
            is_none = _stands_for_no_date(column, cells, values)
            if is_none.any():
                cells, values = cells.mask(is_none), values.mask(is_none)
        columns[column.name] = values.astype(PANDAS_TYPES[column.kind])
        if values.hasnans:
            faults.append(_faults(column, cells[values.isna()]))
    for column in table.columns:
        if column.hour_of in frame:
            hours = _hour(_native(frame[column.hour_of]), timezone)
            columns[column.name] = columns[column.name].fillna(hours)
    fault = frame.get(FAULT.name, pd.Series(None, frame.index, "str")).astype("str")
    for found in faults:
        fault[found.index] = (fault[found.index] + "; ").fillna("") + found
    return pd.DataFrame({**columns, FAULT.name: fault}, copy=False)


def _stands_for_no_date(column: Column, cells: pd.Series, values: pd.Series) -> pd.Series:
    """Placeholders. A span may really run from the beginning of time, or until its end."""
    first, last = _REAL_YEARS
    is_none = pd.Series(False, cells.index)
    if column.kind is Kind.DATE and column.name != "starts_on":
        is_none = (values < pd.Timestamp(first, 1, 1)) | (values == _DAY_ZERO)
    if column.name in _EVENTS:
        is_none |= values > pd.Timestamp(last, 12, 31)
    if (unread := values.isna() & cells.notna()).any():
        is_none[unread] = _as_text(cells[unread]).str.fullmatch(_ZERO_DATE)
    return is_none


def _check_columns(table: Table, frame: pd.DataFrame) -> None:
    given = [str(name) for name in frame.columns]
    if twice := [name for name in table.names if given.count(name) > 1]:
        raise InputError(f"Table {table.name} has more than one column named {twice[0]}.")
    missing = [c.name for c in table.columns if c.required and c.name not in given]
    if missing and len(frame):
        raise InputError(
            f"Table {table.name} lacks the required column {', '.join(missing)}. "
            f"It has: {', '.join(given)}."
        )


def _native(cells: pd.Series) -> pd.Series:
    """The cells as numbers, flags, timestamps or else trimmed text, with blanks null."""
    if isinstance(cells.dtype, pd.CategoricalDtype):
        cells = cells.astype(object)
    if isinstance(cells.dtype, pd.ArrowDtype) or types.infer_dtype(cells) == "boolean":
        cells = pa.array(cells, from_pandas=True).to_pandas(date_as_object=False)
    if types.is_numeric_dtype(cells) or types.is_datetime64_any_dtype(cells):
        return cells
    if cells.dtype == object and types.infer_dtype(cells) != "string":
        cells = cells.map(_spelt, na_action="ignore")
    trimmed = cells.astype("str").str.strip()
    return trimmed.mask(is_blank) if (is_blank := trimmed == "").any() else trimmed


def _spelt(cell: object) -> str:
    """A column of whole numbers with a gap arrives as floats; the id 7.0 is the id 7."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def _as_text(cells: pd.Series) -> pd.Series:
    if types.is_float_dtype(cells):
        return cells.astype("str").str.removesuffix(".0")
    return cells.astype("str")


def _text(cells: pd.Series, column: Column, timezone: str) -> pd.Series:
    values = _as_text(cells)
    if column.choices or column.name == "status":
        values = values.str.lower().replace("canceled", "cancelled")
    if column.choices:
        values = values.str.replace(r"[ -]", "_", regex=True).replace(_SYNONYMS)
        return values.where(values.isin(column.choices))
    texts = pa.array(values, pa.large_string(), from_pandas=True)
    most_bytes = pc.max(pc.binary_length(texts)).as_py() or 0
    if most_bytes <= _longest(column) and not may_hold_nul(texts):
        return values
    unfit = (values.str.len() > _longest(column)) | values.str.contains("\0", regex=False)
    return values.mask(unfit)


def _number(cells: pd.Series, column: Column, timezone: str) -> pd.Series:
    if not types.is_numeric_dtype(cells) or cells.dtype == "float32":  # 5.1, not 5.0999999
        cells = _as_text(cells)
        cells = cells.where(cells.str.fullmatch(_NUMBER))
    values = cells.astype("float64")
    return values.where(values.abs() <= MAX_MAGNITUDE) + 0.0  # no negative zero


def _flag(cells: pd.Series, column: Column, timezone: str) -> pd.Series:
    return _as_text(cells).str.lower().map(_FLAGS)


def _date(cells: pd.Series, column: Column, timezone: str) -> pd.Series:
    codes, distinct = cells.factorize(use_na_sentinel=False)
    days = _wall_clock(pd.Series(distinct), timezone).dt.floor("D")
    return pd.Series(days.to_numpy(PANDAS_TYPES[Kind.DATE])[codes], cells.index)


def _hour(cells: pd.Series, timezone: str) -> pd.Series:
    """Hours since midnight. Midnight itself is how a date with no time of day arrives."""
    wall = _wall_clock(cells, timezone)
    hours = (wall - wall.dt.floor("D")) / pd.Timedelta(hours=1)
    return hours.where(hours > 0)


def _wall_clock(cells: pd.Series, timezone: str) -> pd.Series:
    wall, instants = _times(cells)
    return wall.fillna(instants.dt.tz_convert(timezone).dt.tz_localize(None))


def _moment(cells: pd.Series, column: Column, timezone: str) -> pd.Series:
    wall, instants = _times(cells)
    # The hour that a clock change repeats is read as its first passing, whatever the row order.
    local = wall.clip(_EARLIEST, _LATEST).dt.tz_localize(
        timezone, ambiguous=True, nonexistent="shift_forward"
    )
    return instants.fillna(local.dt.tz_convert("UTC"))


def _times(cells: pd.Series) -> tuple[pd.Series, pd.Series]:
    """The cells that give a wall-clock time, and those that give an instant, in UTC."""
    nothing = pd.Series(pd.NaT, cells.index, "datetime64[us]")
    if isinstance(cells.dtype, pd.DatetimeTZDtype):
        wall, utc = nothing, cells.dt.tz_convert(None)
    elif types.is_datetime64_dtype(cells):
        wall, utc = cells, nothing
    else:
        codes, distinct = _as_text(cells).factorize(use_na_sentinel=False)
        iso = pd.Series(distinct.where(distinct.str.match(_ISO_DAY)))
        parsed = pd.to_datetime(iso, format="ISO8601", errors="coerce", utc=True)
        times = pd.Series(parsed.dt.tz_convert(None).to_numpy()[codes], cells.index)
        has_offset = iso.str.fullmatch(_WITH_OFFSET).to_numpy()[codes]
        wall, utc = times.mask(has_offset), times.where(has_offset)
    utc = utc.dt.as_unit("us").clip(_EARLIEST, _LATEST)
    return wall.dt.as_unit("us"), utc.dt.tz_localize("UTC")


_READERS: dict[Kind, Callable[[pd.Series, Column, str], pd.Series]] = {
    Kind.TEXT: _text,
    Kind.NUMBER: _number,
    Kind.FLAG: _flag,
    Kind.DATE: _date,
    Kind.MOMENT: _moment,
}


def _longest(column: Column) -> int:
    return MAX_ID_LENGTH if column.name.endswith(("_id", "_by")) else MAX_TEXT_LENGTH


def _faults(column: Column, unread: pd.Series) -> pd.Series:
    """Why these cells gave no value. An empty optional cell is no fault."""
    if column.may_be_empty or not column.required:
        unread = unread.dropna()
    wanted = {
        Kind.TEXT: f"plain text of at most {_longest(column):,} characters",
        Kind.NUMBER: f"a number within ±{MAX_MAGNITUDE:g}",
        Kind.FLAG: "yes or no",
        Kind.DATE: "a date",
        Kind.MOMENT: "a date and time",
    }[column.kind]
    if column.unit == DAYS:
        wanted = "a number of days"
    if column.choices:
        wanted = f"one of {', '.join(column.choices)}"
    quoted = _as_text(unread).str.slice(0, _QUOTED_LENGTH).str.replace("\0", "\\0")
    return (f'{column.name} "' + quoted + f'" is not {wanted}').fillna(f"{column.name} is empty")

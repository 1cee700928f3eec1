"""What was known on one morning."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pandas as pd

from planning.errors import SettingsError
from planning.tables import INPUTS, Kind, Table
from planning.tables.frames import Frames
from planning.tables.limits import PLANNABLE_YEARS

_LATER_EVENTS = {"sales_orders": ("closed_on",), "transfers": ("shipped_on", "received_on")}
"""The dates of what befalls a row after it is entered."""


def business_date(timezone: str, moment: datetime | None = None) -> date:
    """The date in the business time zone at `moment`, or now."""
    zone = ZoneInfo(timezone)
    return (moment or datetime.now(zone)).astimezone(zone).date()


def morning_of(as_of: object, timezone: str) -> date:
    """The date that a caller means: a date, its ISO text, a moment, or None for today."""
    if as_of is None:
        return business_date(timezone)
    if isinstance(as_of, datetime):
        as_of = business_date(timezone, as_of) if as_of.tzinfo else as_of.date()
    try:
        day = date.fromisoformat(str(as_of))
    except ValueError:
        raise SettingsError(f"as_of is {as_of!r}, not a date such as 2026-03-02.") from None
    if day.year not in PLANNABLE_YEARS:
        first, last = PLANNABLE_YEARS[0], PLANNABLE_YEARS[-1]
        raise SettingsError(f"as_of is {day}, outside the years {first} to {last}.")
    return day


def first_unseen_day(as_of: date, include_today: bool) -> date:
    """A plan sees what is dated before this day."""
    return as_of + timedelta(days=include_today)


def known_on(tables: Frames, as_of: date, timezone: str, include_today: bool = False) -> Frames:
    """The typed `tables` as they stood on the morning of `as_of`."""
    return {
        name: known_rows(INPUTS[name], frame, as_of, timezone, include_today)
        if name in INPUTS
        else frame
        for name, frame in tables.items()
    }


def known_rows(
    table: Table, frame: pd.DataFrame, as_of: date, timezone: str, include_today: bool = False
) -> pd.DataFrame:
    """Drop what was dated or recorded later, and reopen the orders that were closed later.

    A row whose date could not be read stays, so that validation reports it.
    """
    day = pd.Timestamp(first_unseen_day(as_of, include_today))
    midnight = day.tz_localize(timezone, ambiguous=True, nonexistent="shift_forward")
    later = pd.Series(False, frame.index)
    for name in {table.dated_by, "recorded_at"}.intersection(table.names):
        after = frame[name] >= (day if table[str(name)].kind is Kind.DATE else midnight)
        if table.name == "visits" and name == table.dated_by:
            after &= frame["status"] != "booked"  # A booking is known before its day.
        if table.name == "weather" and name == table.dated_by:
            after &= frame["recorded_at"].isna()  # So is a forecast.
        later |= after
    if later.any():
        frame = frame[~later].reset_index(drop=True)
    if table.name == "purchase_orders":
        closed_later = frame["closed_on"] >= day
        frame = frame.assign(
            status=frame["status"].mask(closed_later & (frame["status"] != "draft"), "open"),
            closed_on=frame["closed_on"].mask(closed_later),
            received=frame["received"].mask(frame["closed_on"] > day),
        )
    for name in _LATER_EVENTS.get(table.name, ()):
        frame = frame.assign(**{name: frame[name].mask(frame[name] >= day)})
    return frame

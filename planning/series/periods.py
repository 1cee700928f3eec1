"""The periods in which demand is summed. They end the day before `as_of`, so none is partial."""

from datetime import date

import numpy as np

from planning.settings.purchasing import Period

DAYS_PER_YEAR = 365.25
PERIOD_DAYS: dict[Period, float] = {"day": 1.0, "week": 7.0, "month": DAYS_PER_YEAR / 12}
"""The mean length of a period."""

SEASON_LENGTH: dict[Period, int] = {"day": 7, "week": 52, "month": 12}
"""The periods in the cycle that a classic seasonal model follows."""


def periods_per_year(period: Period) -> float:
    return DAYS_PER_YEAR / PERIOD_DAYS[period]


def period_edges(as_of: date, period: Period, past: int, future: int = 0) -> np.ndarray:
    """The `past + future + 1` days that bound the periods. The one at `past` is `as_of`.

    Months run from the day of the month of `as_of`, or from the last day of a shorter month.
    """
    today = np.datetime64(as_of, "D")
    steps = np.arange(-past, future + 1)
    if period != "month":
        return today + steps * int(PERIOD_DAYS[period])
    months = today.astype("datetime64[M]") + steps
    last_days = (months + 1).astype("datetime64[D]") - 1
    return np.minimum(months.astype("datetime64[D]") + (as_of.day - 1), last_days)


def periods_back(as_of: date, period: Period, days: int) -> int:
    """The fewest past periods, and at least one, that hold the `days` days before `as_of`."""
    edges = period_edges(as_of, period, int(days / PERIOD_DAYS[period]) + 2)
    return max(1, int((edges > edges[-1] - days).sum()))


def in_periods(days: np.ndarray, period: Period) -> np.ndarray:
    """Days as periods. A span within a day of whole months, such as 30 or 91, means those."""
    periods = days / PERIOD_DAYS[period]
    whole = np.rint(periods)
    return np.where(np.abs(periods - whole) * PERIOD_DAYS[period] < 1, whole, periods)

"""Spells in which the whole business sold next to nothing. They say nothing of any item's demand.

Days count back from `as_of`: −1 is yesterday.
"""

import numpy as np
from scipy.ndimage import median_filter

USUAL_WEEKS = 19
"""A day is set beside the median of its weekday over so many weeks. So a closure lasts under half
of them; a longer silence is a season or an end."""

TRICKLE = 0.1
"""A closed day has at most this share of its usual lines."""

FEWEST_DAYS, FEWEST_LINES = 4, 12
"""A closure lasts so many days, and so many lines are missing from it."""

FEWEST_ITEMS = 3
"""With fewer items, a silence that has not ended may as well be the end of their demand."""


def find_closures(day: np.ndarray, items: int) -> tuple[np.ndarray, np.ndarray]:
    """The trading days that were closed, and the days of the coming year that will be.

    `day` has an entry per demand line. A day is expected to be closed if it lay in a closure in
    each of the last two years.
    """
    day = day[day < 0]  # A run in the daytime sees the lines of today too.
    weeks = -(day.min(initial=-1) // 7)
    lines = np.bincount(day + 7 * weeks, minlength=7 * weeks)
    usual = median_filter(lines.reshape(weeks, 7), size=(USUAL_WEEKS, 1), mode="mirror").ravel()
    is_open = lines > TRICKLE * usual
    spell = np.cumsum(is_open)
    missing, length = (np.bincount(spell, ~is_open * each) for each in (usual, 1))
    # Where days with no line are common anyway, it takes a spell well beyond the usual ones.
    is_closure = (missing >= FEWEST_LINES) & (length >= max(FEWEST_DAYS, 2 * np.median(length) + 1))
    is_closure[0] = False
    is_closure[-1] &= items >= FEWEST_ITEMS
    days, closed = np.arange(-7 * weeks, 0), is_closure[spell] & ~is_open
    return days[closed & (usual > 0)], np.intersect1d(days[closed] + 365, days[closed] + 730)

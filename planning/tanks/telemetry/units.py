"""Notices a gauge that reports something other than the quantity, where no `reading_unit` says."""

from dataclasses import dataclass

import numpy as np

from planning.tanks.telemetry.alerts import Notice
from planning.tanks.telemetry.refills import Tickets


@dataclass(frozen=True)
class UnitParameters:
    """Sizes are shares of the capacity."""

    largest_day: float = 0.15
    """A larger step from one day to the next is a refill or an echo, and no ordinary usage."""
    least_backwards: float = 0.08
    """Ordinary days must add up to this much the wrong way before a gauge is called reversed."""
    backwards_ratio: float = 2.0
    """And they must go that way so many times as far as the other."""
    highest_reading: float = 1.05
    """Of the whole scale: noise carries a percentage a little past 100."""
    never_above: float = 0.5
    """No tank that is served stays under this level, so a scale that ends there is another one."""


UNITS = UnitParameters()


def infer_unit(
    time: np.ndarray, used: np.ndarray, tickets: Tickets, capacity: float, collects: bool
) -> tuple[np.ndarray, Notice | None]:
    """The share used at each reading on the likeliest scale, and a notice if that is in doubt."""
    level = (used if collects else 1 - used) * capacity
    notice = None
    if (whole := _small_scale(level, capacity)) is not None:
        if _fills_the_scale(time, level / whole, tickets, whole / capacity, collects):
            used = level / whole if collects else 1 - level / whole
            notice = _notice("look like percentages, and are read so", "percent")
        elif not collects and _too_low(time, tickets, whole / capacity):
            notice = _notice("may be percentages, but are read as quantities", "percent")
    if _runs_backwards(time, used):
        seen = "fall" if collects else "rise"
        return 1 - used, _notice(
            f"{seen} between visits, and are read as the empty space", "empty_space"
        )
    return used, notice


def _small_scale(level: np.ndarray, capacity: float) -> float | None:
    """1 or 100, if nearly all readings lie under it and the tank is far larger."""
    for whole in (1.0, 100.0):
        within = whole <= UNITS.never_above * capacity and level.any()
        if within and np.mean(level <= UNITS.highest_reading * whole) >= 0.97:
            return whole
    return None


def _fills_the_scale(
    time: np.ndarray, level: np.ndarray, tickets: Tickets, size: float, collects: bool
) -> bool:
    """Whether the visits show that the small scale, of this `size`, spans the whole tank."""
    meanwhile = tickets.moved[(tickets.day > time[0]) & (tickets.day + 1 < time[-1])]
    steps = np.diff(level) * (-1 if collects else 1)
    refills = np.count_nonzero(steps > 2 * UNITS.largest_day)
    if len(meanwhile) and refills:
        return bool(np.median(meanwhile) > 1.2 * size)
    return bool(refills >= 1 + collects and level.max() > UNITS.never_above)


def _too_low(time: np.ndarray, tickets: Tickets, size: float) -> bool:
    """Readings under a quarter for weeks, or one so low within days of a large delivery."""
    since_delivery = time[-1] - tickets.day[tickets.moved > 2 * size]
    return bool(size <= 0.25 and time[-1] - time[0] >= 7) or bool((since_delivery < 7).any())


def _runs_backwards(time: np.ndarray, used: np.ndarray) -> bool:
    """Usage adds to what is used a little at a time, and only visits take from it.

    Steps are between the means of days, and then of weeks, in which a slow site outruns its noise.
    """
    if len(time) < 4 or _sums(np.diff(used)).sum() > -UNITS.least_backwards:
        return False
    for days in (1, 7):
        period = np.unique(np.floor(time / days), return_inverse=True)[1]
        forwards, backwards = _sums(np.diff(np.bincount(period, used) / np.bincount(period)))
        if -backwards > UNITS.backwards_ratio * forwards + UNITS.least_backwards:
            return True
    return False


def _sums(steps: np.ndarray) -> np.ndarray:
    """The totals of the ordinary steps forwards, and of those backwards."""
    small = steps[np.abs(steps) < UNITS.largest_day]
    return np.array([small[small > 0].sum(), small[small < 0].sum()])


def _notice(finding: str, unit: str) -> Notice:
    return "sensor_unit", (
        f"Its readings {finding}. Set its reading_unit to {unit}, or to quantity if they are that."
    )

"""Tells a stuck sensor from an idle site, and a leak from a cold spell."""

import numpy as np

from planning.tanks.sensors.habits import LEAST_REFILL
from planning.tanks.sensors.refills import Tickets

AT_LIMIT = 0.97
"""With this share used, a tank is dry or a container full, and its level rightly stands still."""
STUCK_DAYS = 7
"""One value must last this long, and three readings, before it is doubted."""
MISSED_USAGE = 0.15
"""The share of the capacity that must have gone unseen for a sensor to be called stuck."""
YEAR = 364
"""Whole weeks, so that a day is compared with the same weekday."""

LEAK_DAYS = 3
"""A leak is judged on this many days, on each of which usage must be high: one burst is no leak."""
LEAK_FACTOR = 2.0
"""How far those days must exceed the site's busiest such span, after the fleet's own rise."""
LEAST_LEAK = 0.1
"""The least share of the capacity that a leak must have cost."""
LEAST_HISTORY = 21
"""Days of known usage needed to say what is unusual."""
LEAST_PEERS = 5
"""Sites needed to tell that the whole fleet is using more."""


def find_stuck(time: np.ndarray, used: np.ndarray, tickets: Tickets) -> np.ndarray:
    """Whether each reading repeats a value that the true level must have left."""
    stuck = np.zeros(len(time), bool)
    first = np.flatnonzero(np.diff(used, prepend=np.nan) != 0)
    last = np.append(first[1:], len(time)) - 1
    doubted = (time[last] - time[first] >= STUCK_DAYS) & (last - first >= 2)
    for start, end in zip(first[doubted], last[doubted], strict=True):
        stuck[start + 1 : end + 1] = _missed_usage(time, used, tickets, start, end) > MISSED_USAGE
    return stuck


def _missed_usage(
    time: np.ndarray, used: np.ndarray, tickets: Tickets, start: int, end: int
) -> float:
    """What was probably used while the readings from `start` to `end` stood still.

    Tickets in that span prove it, and so does a sensor that catches up or comes back. While the
    span lasts, the rate before it is the guide, unless the site was as quiet a year earlier.
    """
    since, until = time[start], time[end]
    ticketed = tickets.moved[(tickets.day > since) & (tickets.day + 2 < until)].sum()
    if ticketed > MISSED_USAGE:
        return ticketed
    if end + 1 < len(time):
        before, value, after = used[max(start - 1, 0)], used[start], used[end + 1]
        came_back = min(value - before, value - after) if after > before - LEAST_REFILL else 0.0
        return max(after - value, came_back)
    if used[start] > AT_LIMIT:
        return 0.0
    rate = _rate_between(time, used, tickets, since - STUCK_DAYS, since)
    if time[0] <= since - YEAR:
        rate = min(rate, 2 * _rate_between(time, used, tickets, since - YEAR, until - YEAR))
    return rate * (until - since)


def _rate_between(
    time: np.ndarray, used: np.ndarray, tickets: Tickets, start: float, end: float
) -> float:
    """A rough daily usage from raw readings, or from the tickets where there are none."""
    first, last = np.searchsorted(time, [start, end], "right")
    span = slice(max(first - 1, 0), last)
    steps, days = np.diff(used[span]), np.diff(time[span])
    plain = np.abs(steps) < MISSED_USAGE * np.maximum(days, 1)
    plain &= steps > -MISSED_USAGE
    if days[plain].sum() > 0:
        return steps[plain].sum() / days[plain].sum()
    day, moved = tickets.day[-4:], tickets.moved[-4:]
    return moved[1:].sum() / (day[-1] - day[0]) if len(day) > 1 else 0.0


def leak_rates(usage: np.ndarray) -> np.ndarray:
    """Each site's daily usage of late where it looks like a leak, else NaN. Usage is in shares."""
    if usage.shape[1] < LEAST_HISTORY + 2 * LEAK_DAYS:
        return np.full(len(usage), np.nan)
    recent, past = usage[:, -LEAK_DAYS:], usage[:, -2 * YEAR : -2 * LEAK_DAYS]
    spans = sum(past[:, day : past.shape[1] - LEAK_DAYS + day + 1] for day in range(LEAK_DAYS))
    busiest = np.fmax.reduce(spans, axis=1) / LEAK_DAYS
    busiest[np.isfinite(past).sum(axis=1) < LEAST_HISTORY] = np.nan
    rate = recent.mean(axis=1)
    peers = (busiest > 0) & np.isfinite(rate)
    if peers.sum() >= LEAST_PEERS:
        busiest *= max(np.quantile(rate[peers] / busiest[peers], 0.75), 1.0)
    leaks = (rate > LEAK_FACTOR * busiest) & (recent.min(axis=1) > busiest)
    return np.where(leaks & (rate * LEAK_DAYS > LEAST_LEAK), rate, np.nan)

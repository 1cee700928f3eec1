"""Tells a stuck sensor from an idle site, and a leak from a cold spell."""

import numpy as np

from planning.tanks.sensors.habits import LEAST_NOISE, LEAST_REFILL, Habits
from planning.tanks.sensors.refills import Tickets

AT_LIMIT = 0.97
"""With this share used, a tank is dry or a container full, and its level rightly stands still."""
STUCK_DAYS = 7
"""One value must last this long, and three readings, before it is doubted."""
MISSED_USAGE = 0.15
"""The share of the capacity that must have gone unseen for a sensor to be called stuck."""
RARE_REPEATS = 0.02
"""A noisy gauge that repeats fewer of its values than this cannot stand still, even when idle."""
YEAR, SEASON_DAYS = 365, 45
"""A site that was idle within so many days of this date last year may well be idle again."""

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


def find_stuck(time: np.ndarray, used: np.ndarray, tickets: Tickets, habits: Habits) -> np.ndarray:
    """Whether each reading repeats a value that the true level has probably left."""
    stuck = np.zeros(len(time), bool)
    first = np.flatnonzero(np.append(True, used[1:] != used[:-1]))
    last = np.append(first[1:], len(time)) - 1
    long = (time[last] - time[first] >= STUCK_DAYS) & (last - first >= 2)
    jitters = habits.noise > 2 * LEAST_NOISE and np.mean(last > first) < RARE_REPEATS
    idle_a_year_ago = False
    for start, end in zip(first[long], last[long], strict=True):
        missed = _proven_usage(time, used, tickets, start, end)
        if end == len(time) - 1 and used[end] <= AT_LIMIT and not idle_a_year_ago:
            rate = _rate_before(time, used, tickets, start)
            missed = max(missed, rate * (time[end] - time[start]))
        if missed > MISSED_USAGE or (jitters and 0 < used[end] < 1):
            stuck[start + 1 : end + 1] = True
        elif time[start] - SEASON_DAYS < time[-1] - YEAR < time[end] + SEASON_DAYS:
            idle_a_year_ago = True
    return stuck


def _proven_usage(
    time: np.ndarray, used: np.ndarray, tickets: Tickets, start: int, end: int
) -> float:
    """What surely moved while the readings from `start` to `end` stood still.

    Tickets in that span prove it, and so does a sensor that then catches up or comes back.
    """
    ticketed = tickets.moved[(tickets.day > time[start]) & (tickets.day + 2 < time[end])].sum()
    if end == len(time) - 1:
        return ticketed
    before, value, after = used[max(start - 1, 0)], used[start], used[end + 1]
    came_back = min(value - before, value - after) if after > before - LEAST_REFILL else 0.0
    return max(ticketed, after - value, came_back)


def _rate_before(time: np.ndarray, used: np.ndarray, tickets: Tickets, start: int) -> float:
    """Rough daily usage in the week before reading `start`, or else by the last tickets."""
    week = slice(max(int(time.searchsorted(time[start] - STUCK_DAYS, "right")) - 1, 0), start + 1)
    steps, days = np.diff(used[week]), np.diff(time[week])
    plain = (steps > -MISSED_USAGE) & (steps < 2 * MISSED_USAGE * np.maximum(days, 1))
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

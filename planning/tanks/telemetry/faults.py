"""Tells a stuck sensor from an idle site, and a leak from a cold spell."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.ndimage import maximum_filter1d, minimum_filter1d

from planning.tanks.telemetry.profile import PROFILE, SensorProfile
from planning.tanks.telemetry.refills import Tickets

YEAR = 365


@dataclass(frozen=True)
class FaultParameters:
    """When a sensor is stuck, or a tank loses its content. Sizes are shares of the capacity."""

    at_limit: float = 0.97
    """With this much used, a tank is dry or a container full, and its level rightly stands
    still."""
    stuck_days: int = 7
    """One value must last this long, and three readings, before it is suspect."""
    missed_usage: float = 0.15
    """What must have gone unseen for a sensor to be called stuck."""
    rare_repeats: float = 0.02
    """A noisy gauge that repeats fewer of its values than this cannot stand still, even when
    idle."""
    lumpy_pauses: int = 4
    """A level that has stood still this often is a lumpy site's, and a leap after it is usage."""
    season_days: int = 45
    """A site that was idle within so many days of this date last year may well be idle again."""
    least_jitter: float = 0.015
    """A jammed gauge wanders by up to this much, or four standard errors if that is more."""
    jam_days: int = 5
    """It must have done no more than that for this long."""
    idle_ratio: float = 0.25
    """A level stands still if it moves at less than this share of the rate before."""
    least_drop: float = 0.1
    """The least loss between two readings that is remarked on."""
    drop_factor: float = 3.0
    """It must be this many times what the site's busiest days would explain."""
    drop_days: int = 7
    """How long it stays in the alerts."""
    leak_days: int = 3
    """A leak is judged on this many days, on each of which usage must be high: a burst is no
    leak."""
    leak_factor: float = 2.0
    """How far those days must exceed the site's busiest such span, after the fleet's own rise."""
    least_leak: float = 0.1
    """The least that a leak must have cost."""
    least_history: int = 21
    """Days of known usage needed to say what is unusual."""
    least_peers: int = 5
    """Sites needed to tell that the whole fleet is using more."""


FAULT = FaultParameters()


def find_stuck(
    time: np.ndarray, used: np.ndarray, tickets: Tickets, profile: SensorProfile
) -> np.ndarray:
    """Whether each reading repeats a value that the true level has probably left."""
    stuck = np.zeros(len(time), bool)
    first = np.flatnonzero(np.append(True, used[1:] != used[:-1]))
    last = np.append(first[1:], len(time)) - 1
    long = (time[last] - time[first] >= FAULT.stuck_days) & (last - first >= 2)
    jitters = profile.noise > 2 * PROFILE.least_noise and np.mean(last > first) < FAULT.rare_repeats
    lumpy = long.sum() >= FAULT.lumpy_pauses
    idle_a_year_ago = False
    for start, end in zip(first[long], last[long], strict=True):
        missed = _proven_usage(time, used, tickets, start, end, lumpy)
        if end == len(time) - 1 and used[end] <= FAULT.at_limit and not idle_a_year_ago:
            rate = _rate_before(time, used, tickets, start)
            if not _idle_before(time[~stuck], used[~stuck], time[start], rate, profile):
                missed = max(missed, rate * (time[end] - time[start]))
        if missed > FAULT.missed_usage or (jitters and 0 < used[end] < 1):
            stuck[start + 1 : end + 1] = True
            stuck[start] |= end == len(time) - 1 and _leapt_back(time, used, tickets, start)
        elif time[start] - FAULT.season_days < time[-1] - YEAR < time[end] + FAULT.season_days:
            idle_a_year_ago = True
    return stuck


def find_jam(time: np.ndarray, used: np.ndarray, tickets: Tickets, profile: SensorProfile) -> float:
    """The time since which a gauge has only jittered about one value, though the site is in use.

    It is infinite for a sound gauge. A ticket that left no mark proves a jam. Otherwise the rate
    before must have been steady, and the site never so idle.
    """
    if len(time) < 2 * FAULT.jam_days:
        return np.inf
    value = np.sort(used[-5:])[2]
    away = np.flatnonzero(np.abs(used - value) > max(FAULT.least_jitter, 4 * profile.noise))
    start = away[-1] + 1 if len(away) else 0
    if len(time) - start < 4 or (days := time[-1] - time[start]) < FAULT.jam_days:
        return np.inf
    if _proven_usage(time, used, tickets, start, len(time) - 1, False) > FAULT.missed_usage:
        return time[start]
    rate = _rate_before(time, used, tickets, start)
    centred = time[start:] - time[start:].mean()
    slope = (centred * used[start:]).sum() / (centred**2).sum()
    unseen = (rate - slope) * days > FAULT.least_drop and slope < FAULT.idle_ratio * rate
    if (
        unseen
        and value <= FAULT.at_limit
        and not _idle_before(time, used, time[start], rate, profile)
    ):
        return time[start - (_leapt_back(time, used, tickets, start))]
    return np.inf


def _leapt_back(time: np.ndarray, used: np.ndarray, tickets: Tickets, start: int) -> bool:
    """Whether a stuck value began as a refill for which a site with tickets has none."""
    if not start or not len(tickets.day) or used[start] > used[start - 1] - PROFILE.least_refill:
        return False
    return not ((tickets.day > time[start - 1] - 2) & (tickets.day < time[start] + 1)).any()


def _idle_before(
    time: np.ndarray, used: np.ndarray, since: float, rate: float, profile: SensorProfile
) -> bool:
    """Whether the level once stood still for half as long as it has `since`, and rightly."""
    days, past = max((time[-1] - since) / 2, FAULT.jam_days), used[time < since]
    width = int(days / profile.cadence) + 1
    if width < 2 or len(past) <= width:
        return False
    high, low = (
        f(past, width)[width // 2 : -(width // 2)] for f in (maximum_filter1d, minimum_filter1d)
    )
    still = high - low < FAULT.idle_ratio * rate * days + 2 * profile.noise
    return bool((still & (high <= FAULT.at_limit)).any())


class Drop(NamedTuple):
    """A sudden loss: when it was seen, its size, and whether a later reading bears it out."""

    time: float
    size: float
    confirmed: bool


def find_drop(time: np.ndarray, total: np.ndarray, profile: SensorProfile) -> Drop | None:
    """A recent step in the running `total` of usage, far beyond any of the site's own before it."""
    steps, first = np.diff(total), int(time.searchsorted(-FAULT.drop_days))
    first = max(first - 1, FAULT.jam_days)
    if len(steps) <= first or steps[first:].max() < FAULT.least_drop + 5 * profile.noise:
        return None
    rates = steps / np.maximum(np.diff(time), 1.0)
    at = first + rates[first:].argmax()
    if steps[at] < FAULT.least_drop or rates[at] < FAULT.drop_factor * rates[:at].max():
        return None
    return Drop(time[at + 1], steps[at], bool(at + 2 < len(time)))


def _proven_usage(
    time: np.ndarray, used: np.ndarray, tickets: Tickets, start: int, end: int, lumpy: bool
) -> float:
    """What surely moved while the readings from `start` to `end` stood still.

    Tickets in that span prove it, and so does a sensor that then catches up or comes back.
    """
    ticketed = tickets.moved[(tickets.day > time[start]) & (tickets.day + 2 < time[end])].sum()
    if end == len(time) - 1:
        return ticketed
    before, value, after = used[max(start - 1, 0)], used[start], used[end + 1]
    came_back = min(value - before, value - after) if after > before - PROFILE.least_refill else 0.0
    return max(ticketed, 0.0 if lumpy else after - value, came_back)


def _rate_before(time: np.ndarray, used: np.ndarray, tickets: Tickets, start: int) -> float:
    """Rough daily usage in the week before reading `start`, or else by the last tickets."""
    week = slice(
        max(int(time.searchsorted(time[start] - FAULT.stuck_days, "right")) - 1, 0), start + 1
    )
    steps, days = np.diff(used[week]), np.diff(time[week])
    plain = (steps > -FAULT.missed_usage) & (steps < 2 * FAULT.missed_usage * np.maximum(days, 1))
    if days[plain].sum() > 0:
        return steps[plain].sum() / days[plain].sum()
    day, moved = tickets.day[-4:], tickets.moved[-4:]
    return moved[1:].sum() / (day[-1] - day[0]) if len(day) > 1 else 0.0


def leak_rates(usage: np.ndarray) -> np.ndarray:
    """Each site's daily usage of late where it looks like a leak, else NaN. Usage is in shares."""
    if usage.shape[1] < FAULT.least_history + 2 * FAULT.leak_days:
        return np.full(len(usage), np.nan)
    recent, past = usage[:, -FAULT.leak_days :], usage[:, -2 * YEAR : -2 * FAULT.leak_days]
    spans = sum(
        past[:, day : past.shape[1] - FAULT.leak_days + day + 1] for day in range(FAULT.leak_days)
    )
    busiest = np.fmax.reduce(spans, axis=1) / FAULT.leak_days
    busiest[np.isfinite(past).sum(axis=1) < FAULT.least_history] = np.nan
    rate = recent.mean(axis=1)
    peers = (busiest > 0) & np.isfinite(rate)
    if peers.sum() >= FAULT.least_peers:
        busiest *= max(np.quantile(rate[peers] / busiest[peers], 0.75), 1.0)
    leaks = (rate > FAULT.leak_factor * busiest) & (recent.min(axis=1) > busiest)
    return np.where(leaks & (rate * FAULT.leak_days > FAULT.least_leak), rate, np.nan)

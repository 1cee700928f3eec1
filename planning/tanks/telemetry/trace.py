"""One sensor's readings, cleaned and laid out by day."""

from dataclasses import dataclass
from math import ceil, floor

import numpy as np
from scipy.optimize import isotonic_regression

from planning.tanks.telemetry.echoes import WIDTH, Decoding, decode_readings
from planning.tanks.telemetry.faults import FAULT, Drop, find_drop, find_jam, find_stuck
from planning.tanks.telemetry.profile import SensorProfile, measure_profile
from planning.tanks.telemetry.refills import Refills, Tickets, find_refills, local_rate
from planning.tanks.telemetry.smoothing import smooth

LONGEST_GAP_DAYS = 21
"""Usage is spread evenly over a silence up to this long; over a longer one it is unknown."""
RECENT_DAYS = 14
"""The days whose usage carries the last reading forward to the next morning."""
FEWEST_READINGS, LONGEST_CADENCE_DAYS = 4, 10
"""Readings that are fewer, or further apart, are a person's and not a sensor's."""


@dataclass(frozen=True)
class Trace:
    """Quantities are shares of the capacity, and times are days from this morning.

    `heard`, `stuck` and `believed` have an entry per raw reading. The rest is about the believed
    ones: `total` is the usage since the first of them, plus what was used then.
    """

    profile: SensorProfile
    heard: np.ndarray
    stuck: np.ndarray
    believed: np.ndarray
    time: np.ndarray
    total: np.ndarray
    refills: Refills
    tickets: Tickets
    drop: Drop | None

    @property
    def used(self) -> np.ndarray:
        return self.total - self.refills.moved.cumsum()

    @property
    def recent_rate(self) -> float:
        start = max(self.time[-1] - max(RECENT_DAYS, self.profile.cadence), self.time[0])
        usage = self.total[-1] - np.interp(start, self.time, self.total)
        return max(usage, 0.0) / max(self.time[-1] - start, 0.5)

    @property
    def regular(self) -> bool:
        """Whether it reports by itself, so that its silence means something."""
        return len(self.heard) >= FEWEST_READINGS and self.profile.cadence <= LONGEST_CADENCE_DAYS

    @property
    def false_share(self) -> float:
        """Of the last weeks' readings. One false reading is let pass."""
        recent = (self.believed | self.stuck)[self.heard > self.heard[-1] - 2 * RECENT_DAYS]
        return max(len(recent) - recent.sum() - 1, 0) / len(recent)

    @property
    def refill_is_unconfirmed(self) -> bool:
        """Whether the latest reading, and nothing else, shows a refill."""
        alone = self.refills.moved[-1] > 0 and not self.refills.ticketed[-1]
        return bool(alone and self.believed[-1])

    def last_level(self) -> tuple[int, float]:
        """The morning after the last believed reading, and what was used by then.

        A lone reading has no rate to carry it there, so it stands for the nearest morning.
        """
        time, used = self.time[-1], self.total[-1] - self.refills.moved.sum()
        morning = min(ceil(time) if len(self.time) > 1 else round(time), 0)
        return morning, float(np.clip(used + (morning - time) * self.recent_rate, 0.0, 1.0))

    def pending_day(self) -> int:
        """A ticket on the day of the last reading came after it, unless the sensor saw it."""
        day = floor(self.time[-1])
        return day + bool((self.refills.ticketed & (self.refills.time >= day - 1)).any())

    def by_day(self, days: int) -> tuple[np.ndarray, np.ndarray]:
        """Each of the last `days` days' usage, and what was used on each morning up to this one.

        Usage is NaN where it cannot be known: before the first reading, after the last, across a
        long silence, and while the site stood at its limit and could use no more.
        """
        mornings = np.arange(-days, 1.0)
        time = np.append(self.time, self.time[-1] + 1)
        total = np.append(self.total, self.total[-1] + self.recent_rate)
        total = np.interp(mornings, time, total, left=np.nan, right=np.nan)
        moved = np.append(0.0, self.refills.moved.cumsum())
        used = (total - moved[np.searchsorted(self.refills.time, mornings)]).clip(0.0, 1.0)

        known = np.isfinite(total)
        if known.any():
            total[known] = isotonic_regression(total[known]).x
        usage = np.diff(total)
        usage[np.minimum(used[:-1], used[1:]) > FAULT.at_limit] = np.nan
        for start, end in self._blind_spans():
            usage[(mornings[1:] > start) & (mornings[:-1] < end)] = np.nan
            used[(mornings > start) & (mornings < end)] = np.nan
        return usage, used

    def _blind_spans(self) -> list[tuple[float, float]]:
        """Silences that are too long to spread usage over, or in which a refill could hide."""
        gaps = np.diff(self.time)
        long = np.flatnonzero(gaps > self.profile.silence)
        rate = (self.total[-1] - self.total[0]) / max(self.time[-1] - self.time[0], 1.0)
        return [
            (self.time[i], self.time[i + 1])
            for i in long
            if gaps[i] > LONGEST_GAP_DAYS
            or (rate * gaps[i] > 0.5 and not self.refills.ticketed[i + 1])
        ]


def trace_sensor(time: np.ndarray, used: np.ndarray, tickets: Tickets) -> Trace:
    """Clean one sensor's readings, of which there is at least one, in order of time."""
    profile = measure_profile(time, used)
    stuck = find_stuck(time, used, tickets, profile)
    heard, time, used = time, time[~stuck], used[~stuck]
    decoding = decode_readings(time, used, tickets, profile)
    believed = ~stuck
    believed[~stuck] = decoding.believed
    jam = find_jam(time[decoding.believed], used[decoding.believed], tickets, profile)
    if (moving := time <= jam).sum() < len(time):
        stuck |= heard > jam
        believed &= ~stuck
        time, used, decoding = time[moving], used[moving], Decoding(*(x[moving] for x in decoding))

    time, used, rise, fell = _kept(time, used, decoding, profile)
    refills = find_refills(time, used, fell, tickets, profile)
    total = used + refills.moved.cumsum()
    rate = local_rate(time, total, np.ones(len(time), bool), profile.rate)
    total = smooth(time, total, rate, rise + WIDTH + refills.moved, profile.noise)
    drop = find_drop(time, used + refills.moved.cumsum(), profile)
    return Trace(profile, heard, stuck, believed, time, total, refills, tickets, drop)


def _kept(
    time: np.ndarray, used: np.ndarray, decoding: Decoding, profile: SensorProfile
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The believed readings, with how far the likeliest level rose to each, and whether it fell.

    A refill to below an obstacle shows only as echoes, so there the likeliest level stands in.
    """
    likely, believed = decoding
    fell = np.append(False, likely[1:] - likely[:-1] < -profile.least_refill)
    kept = believed | fell if believed.any() else ~believed
    used, likely = used[kept], likely[kept]
    used = np.where(believed[kept], used, np.minimum(likely, np.append(used[1:], 1.0)))
    rise = np.append(0.0, likely[1:] - likely[:-1])
    return time[kept], used, rise.clip(0), fell[kept]

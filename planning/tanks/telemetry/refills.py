"""What was moved between one reading and the next, from the tickets and from the sensor itself.

A refill here is any visit that takes back what was used: a delivery or an emptying.
"""

from typing import NamedTuple

import numpy as np

from planning.kernels import kernel
from planning.tanks.telemetry.profile import PROFILE, SensorProfile

RATE_DAYS = 4.0
"""The local rate looks this far to each side: a week in all, so that weekdays even out."""
SLACK_DAYS, MISDATED = 1.0, 0.03
"""A ticket may be dated the day before its visit, or the day after, each with this chance."""


class Tickets(NamedTuple):
    """One site's visits, with quantities as shares of its capacity."""

    day: np.ndarray
    moved: np.ndarray
    used_after: np.ndarray

    def chance(self, time: np.ndarray) -> np.ndarray:
        """The chance that a ticket's visit lies between each moment and the one before it."""
        if not len(self.day):
            return np.zeros(len(time))
        on_day = np.bincount((self.day - self.day[0]).astype(np.int64))
        daily = np.convolve(on_day, [0.0, MISDATED, 1 - 2 * MISDATED, MISDATED])
        by_then = np.interp(time, self.day[0] - SLACK_DAYS + np.arange(len(daily)), daily.cumsum())
        return np.append(0.0, by_then[1:] - by_then[:-1])


class Refills(NamedTuple):
    """Per reading: what was moved since the one before, when, and whether a ticket tells of it.

    `unseen` is per ticket: the sensor was reporting, and showed nothing of the kind.
    """

    moved: np.ndarray
    time: np.ndarray
    ticketed: np.ndarray
    unseen: np.ndarray


def find_refills(
    time: np.ndarray, used: np.ndarray, fell: np.ndarray, tickets: Tickets, profile: SensorProfile
) -> Refills:
    """A ticket's quantity counts where the sensor bears it out; otherwise the sensor's own step.

    `fell` marks the readings at which the sensor alone shows a refill.
    """
    silence = np.diff(time, prepend=time[0]) > profile.silence
    plain = ~fell & ~silence
    after_visit = np.searchsorted(time, tickets.day + 0.5)
    plain[after_visit[after_visit < len(time)]] = False
    rate = local_rate(time, used, plain, profile.rate)
    return Refills(*_reconcile(time, used, fell, rate, tickets, profile))


@kernel
def local_rate(time: np.ndarray, used: np.ndarray, plain: np.ndarray, usual: float) -> np.ndarray:
    """Usage per day around each reading, over the `plain` steps; `usual` where there are none."""
    count = len(time)
    usage, days, rate = np.zeros(count), np.zeros(count), np.empty(count)
    for i in range(1, count):
        usage[i] = usage[i - 1] + plain[i] * (used[i] - used[i - 1])
        days[i] = days[i - 1] + plain[i] * (time[i] - time[i - 1])
    first = last = 0
    for i in range(count):
        while first < i - 2 and time[first + 1] <= time[i] - RATE_DAYS:
            first += 1
        while last < count - 1 and time[last] < time[i] + RATE_DAYS - 1:
            last += 1
        span = days[last] - days[first]
        rate[i] = max(usage[last] - usage[first], 0.0) / span if span > 0.5 else usual
    return rate


@kernel
def _reconcile(
    time: np.ndarray,
    used: np.ndarray,
    fell: np.ndarray,
    rate: np.ndarray,
    tickets: Tickets,
    profile: SensorProfile,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    count, noise = len(time), profile.noise
    seen, expected = np.zeros(count), np.zeros(count)
    moved, when = np.zeros(count), time.copy()
    for i in range(1, count):
        expected[i] = rate[i] * (time[i] - time[i - 1])
        seen[i] = min(used[i - 1] + expected[i] - used[i], max(used[i - 1], 1.0))
        when[i] = time[i] - min(time[i] - time[i - 1], profile.cadence) / 2

    ticketed, unseen = np.zeros(count, np.bool_), np.zeros(len(tickets.day), np.bool_)
    first = 1
    for ticket, day in enumerate(tickets.day):
        if day + 1 <= time[0] or day >= time[-1]:
            continue
        while first < count - 1 and time[first] <= day - SLACK_DAYS:
            first += 1
        match, least = 0, np.inf
        for i in range(first, count):
            if time[i - 1] >= day + 1 + SLACK_DAYS:
                break
            off_day = time[i] <= day + 0.25 or time[i - 1] >= day + 0.75
            left = seen[i] - moved[i]
            misfit = abs(left - tickets.moved[ticket]) - abs(left) + 4 * noise * off_day
            if misfit < least:
                match, least = i, misfit
        if not fell[match] and tickets.moved[ticket] > 2 * (
            PROFILE.least_refill + 2 * noise + expected[match]
        ):
            unseen[ticket] = time[0] < day and day + 1 + SLACK_DAYS < time[-1]
            continue
        ticketed[match] = True
        moved[match] += tickets.moved[ticket]
        if time[match - 1] < day + 0.25 < time[match]:
            when[match] = day + 0.25

    for i in range(1, count):
        step = used[i] - used[i - 1]
        borne_out = -5 * noise <= step + moved[i] <= 5 * noise + 4 * expected[i]
        if not (ticketed[i] and borne_out):
            moved[i] = max(seen[i], 0.0) if ticketed[i] or fell[i] else 0.0
    return moved, when, ticketed, unseen

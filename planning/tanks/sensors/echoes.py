"""Which of a sensor's readings to believe.

What is used only grows, apart from noise, until a refill takes it back. The readings that are
believed are the chain that tells this story at the least cost, found by dynamic programming. Costs
are negative log densities. A reading off the chain costs less when it repeats the one before it (a
drop-out lasts), or lies where this sensor often errs (an obstacle echoes at a fixed height).
"""

from typing import NamedTuple

import numpy as np
from numba import njit

LEAST_NOISE = 0.001
"""No gauge is taken to be finer than this share of the capacity."""
LEAST_RATE = 0.002
"""Even an idle site may start to use this share a day."""
LEAST_REFILL = 0.04
"""A smaller step back is noise, unless a ticket says otherwise."""
WILD_STEP = 0.12
"""A larger step back is never noise."""
RARE = 0.005
"""The share of false readings expected of a sensor that has never given one."""
BINS = 50
"""Levels at which a sensor errs are counted in this many bins."""
LOOK_BACK = 240
"""The longest run of readings that can be passed over between refills: ten days of hourly ones."""


class Habits(NamedTuple):
    """What is usual for one sensor: days between readings, standard error, and usage per day."""

    cadence: float
    noise: float
    rate: float

    @property
    def least_refill(self) -> float:
        return max(LEAST_REFILL, 6 * self.noise)


@njit(cache=True)
def measure_habits(time: np.ndarray, used: np.ndarray) -> tuple[float, float, float]:
    """The fields of `Habits`. Usage never steps back, so small steps back measure the noise."""
    count = len(time)
    gaps, backs, rates = np.empty(count), np.empty(count), np.empty(count)
    n_gaps = n_backs = n_rates = day_ago = 0
    for i in range(1, count):
        if time[i] > time[i - 1]:
            gaps[n_gaps] = time[i] - time[i - 1]
            n_gaps += 1
        while time[i] - time[day_ago + 1] > 0.9:
            day_ago += 1
        step, days = used[i] - used[day_ago], time[i] - time[day_ago]
        if -WILD_STEP < step < 0:
            backs[n_backs] = -step
            n_backs += 1
        elif step > 0 and days > 0:
            rates[n_rates] = step / max(days, 0.5)
            n_rates += 1
    # Half of the differences of two normal errors are under 0.95 of their standard deviation.
    # Refills step back too, so noise is believed only as far as such steps are common.
    noise = (
        np.median(backs[:n_backs]) / 0.95 * min(1.0, n_backs / (3 + count / 100))
        if n_backs
        else 0.0
    )
    cadence = np.median(gaps[:n_gaps]) if n_gaps else 1.0
    rate = np.median(rates[:n_rates]) if n_rates else 0.0
    return cadence, max(noise, LEAST_NOISE), max(rate, LEAST_RATE)


def believe(time: np.ndarray, used: np.ndarray, tickets: np.ndarray, habits: Habits) -> np.ndarray:
    """Whether each reading is believed. `tickets` counts, for each, the tickets (before, up to)."""
    surprise = _surprise(used, habits.least_refill + 3 * habits.rate * habits.cadence)
    return _cheapest_chain(
        time, used, surprise, tickets, habits.noise, habits.rate, habits.least_refill
    )


@njit(cache=True)
def _surprise(used: np.ndarray, leap: float) -> np.ndarray:
    """The cost of calling each reading false, from the levels at which this sensor spikes."""
    spikes = np.zeros(BINS + 2)
    bins = np.empty(len(used), np.int64)
    for i in range(len(used)):
        bins[i] = 1 + min(max(int(used[i] * BINS), 0), BINS - 1)
    for i in range(1, len(used) - 1):
        into, out = used[i] - used[i - 1], used[i + 1] - used[i]
        if into * out < 0 and min(abs(into), abs(out)) > leap and abs(into + out) < leap:
            spikes[bins[i]] += 1
    cost = np.empty(BINS + 2)
    for level in range(1, BINS + 1):
        near = spikes[level] / 2 + (spikes[level - 1] + spikes[level + 1]) / 4
        cost[level] = -np.log(RARE + (1 + spikes.sum() / 2 + BINS * near / 2) / (len(used) + 30))
    return cost[bins]


@njit(cache=True)
def _step_cost(step: float, days: float, noise: float, rate: float) -> float:
    """A step with no refill: heavy-tailed forward, since usage comes in bursts; Laplace back."""
    forward = noise + rate * max(days, np.sqrt(days))
    if step < 0:
        return np.log(forward + noise) - step / noise
    return np.log(forward + noise) + 4 * np.log1p(step / (3 * forward))


@njit(cache=True)
def _cheapest_chain(
    time: np.ndarray,
    used: np.ndarray,
    surprise: np.ndarray,
    tickets: np.ndarray,
    noise: float,
    rate: float,
    least_refill: float,
) -> np.ndarray:
    count = len(time)
    passed = np.zeros(count + 1)  # the cost of passing over all readings before each
    entry = np.zeros(count + 1)  # what it costs more to start passing over at each
    for i in range(count):
        cost = surprise[i]
        if i and abs(used[i] - used[i - 1]) < 2 * noise:
            days = time[i] - time[i - 1]
            cost = min(cost, _step_cost(0.0, days, noise, rate) + min(0.2 + days, 1.5))
        passed[i + 1], entry[i] = passed[i] + cost, surprise[i] - cost

    best = np.empty(count)  # the cost of the best chain that ends at each reading
    floor = np.empty(count)  # the least, so far, of that cost net of `passed`
    previous = np.full(count, -1)
    least_step = np.log(2 * noise)
    for i in range(count):
        best[i] = passed[i]
        for j in range(i - 1, max(i - LOOK_BACK, 0) - 1, -1):
            before = best[j]
            if j < i - 1:
                if floor[j] + passed[i] + least_step >= best[i]:
                    break
                before += entry[j + 1] + passed[i] - passed[j + 1]
            if before + least_step >= best[i]:
                continue
            step, days = used[i] - used[j], time[i] - time[j]
            cost = _step_cost(step, days, noise, rate)
            if tickets[1, i] > tickets[0, j]:
                cost = min(cost, 0.0 if step < 0 else 2 * step)
            elif step < -least_refill:
                cost = min(cost, 2 + 4 * used[i] - np.log(min(2 * rate * days + 1e-4, 1.0)))
            if before + cost < best[i]:
                best[i], previous[i] = before + cost, j
        net = best[i] + entry[i + 1] - passed[i + 1]
        floor[i] = min(net, floor[i - 1]) if i else net

    believed = np.zeros(count, np.bool_)
    last = count - 1
    while last and floor[last - 1] == floor[last]:
        last -= 1
    while last >= 0:
        believed[last] = True
        last = previous[last]
    return believed

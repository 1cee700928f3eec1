"""What is usual for one sensor, measured on its raw readings."""

from typing import NamedTuple

import numpy as np
from numba import njit

LEAST_NOISE = 0.001
"""No gauge is taken to be finer than this share of the capacity."""
LEAST_RATE = 0.002
"""Even an idle site may start to use this share a day."""
LEAST_REFILL = 0.055
"""A smaller step back is noise, unless a ticket says otherwise."""
WILD_STEP = 0.12
"""A larger step back is never noise."""


class Habits(NamedTuple):
    """What is usual for one sensor: days between readings, standard error, and usage per day."""

    cadence: float
    noise: float
    rate: float

    @property
    def silence(self) -> float:
        """A longer wait for a reading is no mere delay: two days, and three missed readings."""
        return max(3 * self.cadence, 2.0)

    @property
    def least_refill(self) -> float:
        return max(LEAST_REFILL, 5 * self.noise)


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

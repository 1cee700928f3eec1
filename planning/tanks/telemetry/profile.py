"""What is usual for one sensor, measured on its raw readings."""

from typing import NamedTuple

import numpy as np

MEDIAN_DIFFERENCE = 0.95
"""Half of the differences of two normal errors are within this many standard errors."""


class ProfileParameters(NamedTuple):
    """Bounds on what is measured, in shares of the capacity."""

    least_noise: float = 0.001
    """No gauge is taken to be finer than this."""
    least_rate: float = 0.002
    """Even an idle site may start to use this much a day."""
    least_refill: float = 0.055
    """A smaller step back is noise, unless a ticket says otherwise."""
    largest_noise: float = 0.12
    """A larger step back is never noise."""


PROFILE = ProfileParameters()


class SensorProfile(NamedTuple):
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
        return max(PROFILE.least_refill, 5 * self.noise)


def measure_profile(time: np.ndarray, used: np.ndarray) -> SensorProfile:
    """Each reading is compared with one a day older. Usage never steps back, but noise does."""
    gaps = time[1:] - time[:-1]
    older = np.maximum(time.searchsorted(time[1:] - 0.9) - 1, 0)
    step, days = used[1:] - used[older], np.maximum(time[1:] - time[older], 0.5)
    backs = -step[(step < 0) & (step > -PROFILE.largest_noise)]
    # Small refills step back too, so noise is believed only as far as such steps are common.
    common = min(len(backs) / (3 + len(time) / 100), 1.0)
    return SensorProfile(
        cadence=_median(gaps[gaps > 0], 1.0),
        noise=max(
            common * _median(backs, 0.0) / MEDIAN_DIFFERENCE,
            PROFILE.least_noise,
            _resolution(used) / 12**0.5,
        ),
        rate=max(_median((step / days)[step > 0], 0.0), PROFILE.least_rate),
    )


def _resolution(used: np.ndarray) -> float:
    """The step of a gauge that rounds so coarsely that it mostly repeats itself; otherwise 0."""
    steps = np.abs(used[1:] - used[:-1])
    moves = steps[steps > 1e-9]
    if not 2 < len(moves) < 0.7 * len(steps) or (step := moves.min()) > PROFILE.largest_noise:
        return 0.0
    return float(step) if np.mean(np.abs(moves / step - np.rint(moves / step)) < 0.1) > 0.9 else 0.0


def _median(values: np.ndarray, otherwise: float) -> float:
    """The lower median."""
    middle = (len(values) - 1) // 2
    return float(np.partition(values, middle)[middle]) if len(values) else otherwise

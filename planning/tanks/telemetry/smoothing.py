"""Takes the noise out of a running total of usage.

Setting the negative differences of noisy readings to zero invents usage: 0.56 standard errors a
reading at an idle site. So the running total is smoothed instead, then made to rise by isotonic
regression. Neither step changes how much was used over a long span.
"""

import numpy as np

from planning.kernels import kernel

DAILY_VARIATION = 0.5
"""The standard deviation of a day's usage, as a share of the local rate."""
IDLE_DRIFT = 0.15
"""How far an idle site's total may move in a day, in standard errors of its sensor."""


@kernel
def smooth(
    time: np.ndarray, total: np.ndarray, rate: np.ndarray, leap: np.ndarray, noise: float
) -> np.ndarray:
    """The Rauch–Tung–Striebel smoother of a random walk that drifts at `rate`.

    A step of more than three standard errors is a burst of usage, and is followed at once, but
    only as far as `leap` allows at that reading.
    """
    count = len(time)
    mean, variance = total.copy(), np.full(count, noise**2)
    expected, spread = np.empty(count), np.empty(count)
    for i in range(1, count):
        days = time[i] - time[i - 1]
        expected[i] = mean[i - 1] + rate[i] * days
        spread[i] = variance[i - 1] + days * (DAILY_VARIATION * rate[i] + IDLE_DRIFT * noise) ** 2
        innovation = total[i] - expected[i]
        spread[i] += max(min(abs(innovation), leap[i]) ** 2 - 9 * (spread[i] + noise**2), 0.0)
        gain = spread[i] / (spread[i] + noise**2)
        mean[i], variance[i] = expected[i] + gain * innovation, gain * noise**2
    for i in range(count - 2, -1, -1):
        mean[i] += variance[i] / spread[i + 1] * (mean[i + 1] - expected[i + 1])
    return mean

"""A monitor of forecast errors that keeps no state: Page's (1954) CUSUM, rerun every night."""

from typing import NamedTuple

import numpy as np

ALLOWANCE = 0.5
LIMIT = 5.0
"""The textbook chart for a shift of one standard deviation."""

LARGEST_ERROR = 2.5
"""Errors count for no more standard deviations than this, so one or two lumps raise no signal."""

WARM_UP = 6
"""Errors needed before their spread is known well enough to judge the next."""


class Signal(NamedTuple):
    """Per row: +1 if errors have drifted up, −1 if down, else 0; and for how many periods."""

    direction: np.ndarray
    periods: np.ndarray


def cusum(errors: np.ndarray, allowance: float = ALLOWANCE, limit: float = LIMIT) -> Signal:
    """The state of a two-sided chart after the last of the standardised `errors[row, period]`.

    S = max(0, S + z − allowance) is the largest sum of z − allowance over a run that ends now,
    and that run dates the change. NaN is skipped.
    """
    latest_first = errors[:, ::-1]
    rise = np.nancumsum(latest_first - allowance, axis=1)
    fall = np.nancumsum(-latest_first - allowance, axis=1)
    up, down = rise.max(axis=1, initial=0.0), fall.max(axis=1, initial=0.0)
    direction = np.where(np.maximum(up, down) > limit, np.sign(up - down), 0).astype(np.int64)
    periods = np.zeros(len(errors), np.int64)
    if (rows := np.flatnonzero(direction)).size:
        periods[rows] = np.where((up > down)[rows, None], rise[rows], fall[rows]).argmax(axis=1) + 1
    return Signal(direction, periods)


def monitor(actual: np.ndarray, forecast: np.ndarray) -> Signal:
    """Chart each error against the root mean square of those before it.

    The scale is at least a twentieth of the forecast, so that steady demand may wobble.
    """
    errors = actual - forecast
    seen = ~np.isnan(errors)
    squares = np.where(seen, np.square(errors), 0.0)
    earlier = np.cumsum(seen, axis=1) - seen
    variance = (np.cumsum(squares, axis=1) - squares) / np.maximum(earlier, 1)
    scale = np.maximum(np.sqrt(np.maximum(variance, 1e-18)), forecast / 20)
    standardised = np.clip(errors / scale, -LARGEST_ERROR, LARGEST_ERROR)
    return cusum(np.where(earlier >= WARM_UP, standardised, np.nan))

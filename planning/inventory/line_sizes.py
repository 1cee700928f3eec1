"""What an item's past lines say of its next: how often they come, and what serves one whole.

A line is served if the stock at the start of its review period reaches its own quantity and that
of the period's earlier lines. That sum is its reach.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from planning.distributions.families import TINY
from planning.kernels import kernel
from planning.series.lines import DemandLines


@dataclass(frozen=True)
class Smoothing:
    """How far an item's own lines are believed."""

    half_life_years: float = 1.5
    """A line so much older counts half."""
    fitted_lines: float = 1.5
    """A log-t fitted to its reaches counts as so many lines, so that it may see a new size."""
    tail_freedom: float = 6.0
    """The degrees of freedom of that log-t."""
    pooled_lines: float = 4.0
    """The variance of all items' log reaches counts as so many of its own lines."""
    usual_variance: float = 0.5
    """That variance where there are no other items to learn it from."""
    lines_for_packs: int = 4
    """After so many lines, a number that divides them all is taken to divide the next."""
    rare: float = 0.5
    """With demand in fewer of its review periods, a forecast moves only how often lines come. With
    demand in all, it moves only their reach."""


SMOOTHING = Smoothing()

SEEN_CHANCES = np.array([*[0.06] * 14, 0.04, 0.03, 0.025, 0.02, 0.015, 0.012, 0.008, 0.006, 0.004])
FITTED_CHANCES = np.array([0.1, 0.15, 0.2, 0.2, 0.14, 0.1, 0.055, 0.03, 0.017, 0.006, 0.002])
"""The reaches on record, and the log-t, are each summed up in values that have these chances."""
_SEEN_LEVELS, _FITTED_LEVELS = (np.cumsum(p) - p / 2 for p in (SEEN_CHANCES, FITTED_CHANCES))


class LineRecord(NamedTuple):
    """Sums `[review]` over the past, in which recent periods count most."""

    periods: np.ndarray
    lines: np.ndarray
    demand: np.ndarray
    bursts: np.ndarray
    """Review periods with any demand."""
    burst_squares: np.ndarray
    log_reach: np.ndarray
    log_squares: np.ndarray
    seen: np.ndarray
    """All the lines so far, however old."""
    divisor: np.ndarray
    """The greatest whole number that divides them all; 0 if there are none."""
    reaches: np.ndarray
    """`[review, SEEN_CHANCES]`."""

    @property
    def sample_size(self) -> np.ndarray:
        """Between the weighted lines and all of them, as sizes change more slowly than rates."""
        return self.lines * np.sqrt((1 + self.seen) / (1 + self.lines))

    @property
    def log_variance(self) -> np.ndarray:
        mean = self.log_reach / (self.lines + TINY)
        return np.maximum(self.log_squares / (self.lines + TINY) - mean**2, 0)

    def pooled_variance(self) -> float:
        """The variance of an item's log reach, averaged over the items with enough lines."""
        known = self.sample_size > SMOOTHING.pooled_lines
        size = self.sample_size[known]
        variances = self.log_variance[known] * size / (size - 1)
        return float((variances.sum() + SMOOTHING.usual_variance) / (len(size) + 1))


class ComingLines(NamedTuple):
    """The lines that are expected in the review period after an order arrives, in stock units."""

    lines: np.ndarray
    reaches: np.ndarray
    chances: np.ndarray
    """`[review, k]` the distribution of a line's reach."""
    step: np.ndarray
    """Lines are multiples of this; 0 if they are of any amount."""
    burst: np.ndarray
    burst_square: np.ndarray
    """The mean of the period's demand, given that there is any, and of its square."""


def line_record(
    lines: DemandLines,
    observed: np.ndarray,
    review: np.ndarray,
    year: float,
    rows: np.ndarray,
    origins: np.ndarray,
) -> LineRecord:
    """What was known of `rows` when the periods `origins` began.

    `observed[row, period]` says which periods count. `review[row]` and `year` are in periods.
    """
    row = np.repeat(np.arange(len(review)), np.diff(lines.offsets))
    window = np.ceil((observed.shape[1] - lines.time) / review[row] - 1e-6)
    is_last = np.append((np.diff(window) != 0) | (np.diff(row) != 0), True)[: len(row)]
    reach = _running_sums(lines.quantity, is_last)
    order = np.argsort(row << 32 | reach.astype(np.float32).view(np.int32), kind="stable")
    weights = 0.5 ** (np.arange(observed.shape[1]) / (SMOOTHING.half_life_years * year))
    sums = np.zeros((len(LineRecord._fields) - 1, len(rows)))
    reaches = np.zeros((len(rows), len(SEEN_CHANCES)))
    each_line = lines.time.astype(np.int64), lines.quantity, reach, np.log(reach), is_last, order
    _sum_up(lines.offsets, each_line, observed, weights, rows, origins, sums, reaches)
    return LineRecord._make([*sums, reaches])


def coming_lines(
    record: LineRecord,
    forecast: np.ndarray,
    dispersion: np.ndarray,
    review: np.ndarray,
    whole: np.ndarray,
    pooled_variance: float,
) -> ComingLines:
    """The record, moved to the `forecast` mean demand of a review period.

    Their number is the geometric mean of the record's and of what the forecast implies. A row with
    no record has lines as large as the forecast's `dispersion`, its variance over its mean.
    """
    is_new, reviews = record.seen == 0, record.periods / review + TINY
    guess = np.maximum(np.where(dispersion > 0, dispersion, forecast), whole + TINY)
    new_burst = np.maximum(guess, forecast)
    ratio = np.where(is_new, 1.0, forecast * reviews / (record.demand + TINY))
    often = np.clip((record.bursts / reviews - SMOOTHING.rare) / (1 - SMOOTHING.rare), 0, 1)
    scale = (ratio + TINY) ** often
    lines = np.where(is_new, forecast / guess, record.lines / reviews * np.sqrt(ratio / scale))

    size, prior = record.sample_size, SMOOTHING.pooled_lines
    variance = (size * record.log_variance + prior * pooled_variance) / (
        np.fmax(size - 1, 0) + prior
    )
    spread = np.sqrt(variance * (1 + 1 / np.maximum(size, 1)))
    centre = np.where(
        is_new, np.log((guess + new_burst) / 2), record.log_reach / (record.lines + TINY)
    )
    fitted = np.exp(
        centre[:, None] + spread[:, None] * stdtrit(SMOOTHING.tail_freedom, _FITTED_LEVELS)
    )
    share = (SMOOTHING.fitted_lines / (SMOOTHING.fitted_lines + size))[:, None]
    reaches = np.hstack([np.where(is_new[:, None], fitted[:, :1], record.reaches), fitted])
    reaches *= scale[:, None]

    step = whole * np.where(record.seen >= SMOOTHING.lines_for_packs, np.fmax(record.divisor, 1), 1)
    unit = step[whole, None]
    reaches[whole] = unit * np.maximum(np.rint(reaches[whole] / unit), 1)
    bursts = record.bursts + TINY
    return ComingLines(
        lines,
        reaches,
        np.hstack([(1 - share) * SEEN_CHANCES, share * FITTED_CHANCES]),
        step,
        np.where(is_new, new_burst, scale * record.demand / bursts),
        np.where(is_new, 2 * new_burst**2, scale**2 * record.burst_squares / bursts),
    )


@kernel
def _running_sums(quantity: np.ndarray, is_last: np.ndarray) -> np.ndarray:
    reach = quantity.copy()
    for k in range(1, len(reach)):
        if not is_last[k - 1]:
            reach[k] += reach[k - 1]
    return reach


@kernel
def _sum_up(
    offsets: np.ndarray,
    each_line: tuple[np.ndarray, ...],
    observed: np.ndarray,
    weights: np.ndarray,
    rows: np.ndarray,
    origins: np.ndarray,
    sums: np.ndarray,
    reaches: np.ndarray,
) -> None:
    period, quantity, reach, logs, is_last, order = each_line
    for query in range(len(rows)):
        row, latest = rows[query], origins[query] - 1
        periods = lines = demand = bursts = squares = log_reach = log_squares = divisor = 0.0
        for t in range(latest + 1):
            periods += weights[latest - t] * observed[row, t]
        first, end = offsets[row], offsets[row]
        while end < offsets[row + 1] and period[end] <= latest:
            end += 1
        for k in range(first, end):
            weight = weights[latest - period[k]]
            lines, demand = lines + weight, demand + weight * quantity[k]
            log_reach += weight * logs[k]
            log_squares += weight * logs[k] ** 2
            if is_last[k] or k == end - 1:
                bursts, squares = bursts + weight, squares + weight * reach[k] ** 2
            rest = quantity[k] if quantity[k] == np.floor(quantity[k]) else 1.0
            while rest and divisor != 1:
                divisor, rest = rest, divisor % rest
        found = periods, lines, demand, bursts, squares, log_reach, log_squares, 1.0 * (end - first)
        for k, value in enumerate((*found, divisor)):
            sums[k, query] = value
        below, place = 0.0, 0
        for k in order[first : offsets[row + 1]]:
            if k < end:
                below += weights[latest - period[k]] / lines
                while place < len(_SEEN_LEVELS) and _SEEN_LEVELS[place] <= below:
                    reaches[query, place], place = reach[k], place + 1

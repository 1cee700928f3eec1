"""Demand that will not come again: an outlier far above an item's own tail, or a passed spike."""

import numpy as np

FEWEST_DEMANDS = 6
"""With fewer, nobody can say what is ordinary."""

SMALLEST_JUMP = 4.0
"""An outlier is at least this many times the largest ordinary period, however steady the item."""

SIGNIFICANCE = 0.01
"""The chance below which a jump is not taken for the item's own tail."""

TAIL_DEMANDS = 16
"""The tail is read from the upper half of the demands, and from no more than these."""

PRIOR_TAIL, PRIOR_DEMANDS = 0.7, 3
"""Until an item shows otherwise its tail has a heavy prior, with this pseudo-count."""


SPIKE_DEVIATIONS, SPIKE_RATIO = 4.0, 1.5
"""A spike's periods stand so many robust standard deviations above the median, and this ratio."""

STEADY_RATIO = 3.0
"""Outside its spike, the item never sold more than so many times its median."""

SPIKE_YEARS, PASSED_YEARS = 1 / 6, 1 / 53
"""A spike lasts at most two months, and has passed after an ordinary week."""

FEWEST_ORDINARY = 12
"""The periods outside a spike that it takes to know what is ordinary."""


def without_outliers(values: np.ndarray, periods_per_year: float) -> np.ndarray:
    """`values[row, period]` with outliers and passed spikes cut to the largest ordinary period."""
    ceilings = outlier_ceilings(values, periods_per_year)
    steady = np.flatnonzero((values > 0).sum(axis=1) >= FEWEST_ORDINARY)
    spikes = _spike_ceilings(np.ascontiguousarray(values[steady], float), periods_per_year)
    ceilings[steady] = np.minimum(ceilings[steady], spikes)
    return np.minimum(values, ceilings[:, None])


def outlier_ceilings(values: np.ndarray, periods_per_year: float) -> np.ndarray:
    """Per row, the largest ordinary period if there are outliers above it, and infinity if not.

    The largest period may be an outlier. So may the two largest, unless they are neighbours (a new
    level) or whole years apart (a season).
    """
    ceilings = np.full(len(values), np.inf)
    if values.shape[1] < FEWEST_DEMANDS:
        return ceilings
    sizes = np.where(values > 0, values, 0.0)
    ranked = np.sort(sizes, axis=1)[:, ::-1][:, : TAIL_DEMANDS + 3]
    demands = np.count_nonzero(sizes, axis=1)
    for outliers in (1, 2):
        jumps = ranked[:, outliers - 1] >= SMALLEST_JUMP * ranked[:, outliers]
        rows = np.flatnonzero(jumps & (demands >= FEWEST_DEMANDS + outliers - 1))
        rows = rows[_chance_of_jump(ranked[rows], demands[rows], outliers) < SIGNIFICANCE]
        if outliers == 2:
            rows = rows[_unrelated(sizes[rows], periods_per_year)]
        ceilings[rows] = ranked[rows, outliers]
    return ceilings


def _chance_of_jump(ranked: np.ndarray, demands: np.ndarray, outliers: int) -> np.ndarray:
    """The chance of so wide a step below the `outliers` largest of the sizes `ranked` downward.

    In a Pareto tail the steps j·log(x_j / x_(j+1)) are independent and exponential (Hill, 1975).
    After m steps that sum to s, the next exceeds d with chance (1 + d / s)^(−m).
    """
    rank = np.arange(1, ranked.shape[1])
    in_tail = (rank > outliers) & (rank <= outliers + (demands[:, None] - outliers) // 2)
    with np.errstate(divide="ignore", invalid="ignore"):
        steps = rank * np.log(ranked[:, :-1] / ranked[:, 1:])
    total = np.where(in_tail, steps, 0.0).sum(axis=1) + PRIOR_TAIL * PRIOR_DEMANDS
    return (1 + steps[:, outliers - 1] / total) ** -(in_tail.sum(axis=1) + PRIOR_DEMANDS)


def _unrelated(sizes: np.ndarray, periods_per_year: float) -> np.ndarray:
    largest = np.argsort(sizes, axis=1)[:, -2:]
    apart = np.abs(largest[:, 0] - largest[:, 1]) % periods_per_year
    return np.minimum(apart, periods_per_year - apart) > 1.5


def _spike_ceilings(values: np.ndarray, year: float) -> np.ndarray:
    """Per row, the largest ordinary period if a steady item had one spike, and infinity if not.

    A spike in the item's first year may be a season. It is cut only for half a year, and so is
    back in the history before its time comes round again.
    """
    ceilings, periods = np.full(len(values), np.inf), values.shape[1]
    rows = np.flatnonzero(2 * (values > 0).sum(axis=1) > (~np.isnan(values)).sum(axis=1))
    if not len(rows):
        return ceilings
    series, period = values[rows], np.arange(periods)
    seen, median = ~np.isnan(series), np.nanmedian(series, axis=1)
    deviation = 1.48 * np.nanmedian(np.abs(series - median[:, None]), axis=1)
    high = series > np.maximum(SPIKE_RATIO * median, median + SPIKE_DEVIATIONS * deviation)[:, None]
    first, end = high.argmax(axis=1), periods - high[:, ::-1].argmax(axis=1)
    is_brief = end - first <= np.minimum(SPIKE_YEARS * year, 2 * high.sum(axis=1))
    is_brief &= seen.sum(axis=1) >= FEWEST_ORDINARY + end - first
    before, since = seen & (period < first[:, None] - 1), seen & (period >= end[:, None])
    has_passed = since.sum(axis=1) >= PASSED_YEARS * year
    may_return = (before.sum(axis=1) < year) & (periods - end > year / 2)
    ordinary = series.max(axis=1, where=before | since & (period > end[:, None]), initial=0)
    excess = (series - ordinary[:, None]).sum(axis=1, where=high)
    stands_out = ordinary <= np.minimum(STEADY_RATIO * median, excess / SPIKE_RATIO)
    ceilings[rows] = np.where(is_brief & has_passed & ~may_return & stands_out, ordinary, np.inf)
    return ceilings

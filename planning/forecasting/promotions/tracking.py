"""Follow each item's baseline, and its own response to promotions, from period to period.

With the baseline b, the season e, the dip δ and the pooled uplift u (the share that promotions
add), a period's demand has

    mean      μ = e (b (1 + δ) + m u s)
    variance  d μ + σ² (e m u s)²

The `reference` s is the baseline, but no less than a share of what the item sells on promotion,
since some sell at no other time. The `response` m is the item's realised uplift over the pooled
one, shrunk toward 1 under a prior that mixes normals of several widths (adaptive shrinkage:
Stephens, 2017). Every figure for a period is made from the periods before it, but for the start.
"""

from typing import NamedTuple

import numpy as np

from planning.kernels import kernel

RESPONSE_SPREADS = np.array([0.1, 0.3, 0.7, 2.0, 20.0])
"""The standard deviations of the normals from which items' responses are drawn."""


class Tracking(NamedTuple):
    """How the figures are smoothed."""

    short_weeks: float = 6.0
    long_weeks: float = 26.0
    """The half-lives of the two baselines. The reference is their mean."""
    response_weeks: float = 12.0
    """The half-life of the response, in promoted weeks."""
    least_reference: float = 0.1
    """The least share of its promoted demand that an item's reference is."""
    largest_miss: float = 4.0
    """A promoted period counts for no more standard deviations above what was expected."""
    opening_weeks: float = 8.0
    """The baselines start from the mean of so many unpromoted weeks."""


TRACKING = Tracking()


class Spread(NamedTuple):
    """`noise[row]` is d, `lift` is σ², and `responses` weighs the `RESPONSE_SPREADS`."""

    noise: np.ndarray
    lift: float
    responses: np.ndarray


class Tracks(NamedTuple):
    """The first five are `[row, period + 1]`: as known when each period began, and tonight."""

    baseline: np.ndarray
    long_baseline: np.ndarray
    reference: np.ndarray
    response: np.ndarray
    response_variance: np.ndarray
    cleaned: np.ndarray
    """`[row, period]` demand as it would have been with no promotion."""
    least_reference: np.ndarray
    """`[row]` tonight."""
    evidence: np.ndarray
    """`[row, 2]` the response before it is shrunk, and its sampling variance."""


def track(
    values: np.ndarray,
    season: np.ndarray,
    uplift: np.ndarray,
    dip: np.ndarray,
    spread: Spread,
    weeks: float,
) -> Tracks:
    """The arrays are `[row, period]`, and a period lasts so many `weeks`."""
    rows, periods = values.shape
    states = np.zeros((5, rows, periods + 1))
    tracks = Tracks._make([*states, values.copy(), np.zeros(rows), np.zeros((rows, 2))])
    arrays = (np.ascontiguousarray(each, float) for each in (values, season, uplift, dip))
    _track(*arrays, spread, weeks, TRACKING, tracks)
    return tracks


@kernel
def _shrunk(own: float, variance: float, prior: np.ndarray) -> tuple[float, float]:
    """The posterior mean and variance of a response whose `own` estimate has that sampling
    `variance`. No part of the prior counts as wider than the response itself."""
    chances = first = second = 0.0
    for k in range(len(prior)):
        total = RESPONSE_SPREADS[k] ** 2 + variance
        chance = prior[k] * np.exp(-0.5 * (own - 1) ** 2 / total) / total**0.5 + 1e-300 * total
        kept = RESPONSE_SPREADS[k] ** 2 / total
        mean = max(1 + kept * (own - 1), 0.0)
        chances, first = chances + chance, first + chance * mean
        second += chance * (mean**2 + min(kept * variance, max(mean, 1.0) ** 2))
    mean = first / chances
    return mean, min(max(second / chances - mean**2, 0.0), max(mean, 1.0) ** 2)


@kernel
def _opening(
    values: np.ndarray, season: np.ndarray, uplift: np.ndarray, periods: float
) -> tuple[float, float]:
    """The baseline, and the demand on promotion, in an item's first periods of each sort."""
    sold = seen = promoted = exposed = 0.0
    for t in range(len(values)):
        if np.isnan(values[t]):
            continue
        if seen < periods:
            weight = (1 + uplift[t]) ** -4
            sold, seen = sold + weight * values[t] / (1 + uplift[t]), seen + weight * season[t]
        if exposed < 1:
            weight = uplift[t] / (1 + uplift[t])
            promoted, exposed = promoted + weight * values[t], exposed + weight * season[t]
    return sold / max(seen, 1e-12), promoted / max(exposed, 1e-12)


@kernel
def _track(
    values: np.ndarray,
    season: np.ndarray,
    uplift: np.ndarray,
    dip: np.ndarray,
    spread: Spread,
    weeks: float,
    plan: Tracking,
    out: Tracks,
) -> None:
    """A promoted period tells the baseline less, by as much as its lift is unsure."""
    periods = values.shape[1]
    for row in range(len(values)):
        noise, opening = spread.noise[row], plan.opening_weeks / weeks
        short, promoted = _opening(values[row], season[row], uplift[row], opening)
        long, short_count, long_count, promoted_count = short, opening / 2, opening / 2, 0.5
        excess, expected, squares, sampling = 0.0, 1e-12, 0.0, 1e12
        response, unsure = _shrunk(1.0, sampling, spread.responses)
        for t in range(periods + 1):
            reference = max((short + long) / 2, plan.least_reference * promoted)
            out.baseline[row, t], out.long_baseline[row, t] = short, long
            out.reference[row, t], out.response[row, t] = reference, response
            out.response_variance[row, t] = unsure
            if t == periods or np.isnan(values[row, t]):
                continue
            sold, index, kept = values[row, t], season[row, t], max(1 + dip[row, t], 0.1)
            base, pooled = index * short * kept, index * uplift[row, t] * reference
            size, weight = sold / (index * kept), 1.0
            if pooled > 0:
                mean = base + response * pooled
                lift_variance = spread.lift * (response**2 + unsure) * pooled**2
                variance = noise * max(mean, base + pooled / 4) + lift_variance
                error = np.sqrt(variance + unsure * pooled**2)
                counted = min(sold, mean + plan.largest_miss * error)
                factor = (mean + 1e-3 * pooled) / (index * short + 1e-3 * pooled)
                weight = min(noise * index * short * factor**2 / error**2, 1.0)
                size = (counted if mean > 1.2 * base else sold) / (factor * index)
                size = short + np.sqrt(weight) * (size - short)

                share = uplift[row, t] / (1 + uplift[row, t])
                decay = 0.5 ** (share * weeks / plan.response_weeks)
                trust = pooled / (noise * (base + pooled) + spread.lift * pooled**2)
                miss = max(variance, noise * sold + spread.lift * max(sold - base, 0.0) ** 2)
                excess = excess * decay + trust * (sold - base)
                expected = expected * decay + trust * pooled
                squares = squares * decay**2 + trust**2 * miss
                sampling = squares / expected**2
                response, unsure = _shrunk(excess / expected, sampling, spread.responses)
                promoted_count = promoted_count * decay + share * index
                promoted += share * (sold - index * promoted) / promoted_count
            out.cleaned[row, t] = size * index if pooled > 0 else sold / kept
            fading = weight * min(index, 1.0) * weeks
            short_count = short_count * 0.5 ** (fading / plan.short_weeks) + weight * index
            long_count = long_count * 0.5 ** (fading / plan.long_weeks) + weight * index
            short += weight * index * (size - short) / short_count
            long += weight * index * (size - long) / long_count
        out.least_reference[row] = plan.least_reference * promoted
        out.evidence[row, 0], out.evidence[row, 1] = excess / expected, sampling

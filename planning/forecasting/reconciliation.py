"""One item's forecasts at its locations: they borrow strength from their sum, and add up to it."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from planning.distributions.cover import row_mean, sum_ahead
from planning.distributions.families import TINY, negative_binomial
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.tree import Tree
from planning.forecasting.echelons import merged

HALF_LIFE_YEARS = 0.5
"""After this long, a sale counts half in a location's share of an item."""
PRIOR_DEMANDS = 3.0
"""The pseudo-count of a location's usual share, and of the item's dispersion over all of them."""
MOST_BORROWED, HALF_BORROWED_AT = 0.8, 30.0
"""The weight of the forecast from above with no demands on record, and the count that halves it."""
BOTTOM_UP = 0.5
"""The weight of the locations' own forecasts in their total."""
FURTHEST_FACTOR = 4.0
"""No forecast is raised or cut by more than this to agree with the others."""


def relative_shares(tree: Tree, values: np.ndarray) -> np.ndarray:
    """`[row]` its demand over the mean of the rows under its root that sell; NaN if it is alone."""
    rate = np.nansum(values, axis=1) / np.maximum(np.isfinite(values).sum(axis=1), 1)
    total, sellers = (tree.over_echelon(each)[tree.root] for each in (rate, rate > 0))
    return np.where((rate > 0) & (sellers > 1), rate * sellers / (total + TINY), np.nan)


def reconciled(
    tree: Tree,
    own: LeadTimeDemand,
    echelon: LeadTimeDemand,
    values: np.ndarray,
    usual_share: np.ndarray,
    year: float,
) -> LeadTimeDemand:
    """The forecasts of each row's `own` sales, drawn toward their share of their root's.

    `echelon` has a row for each of `tree.hubs`. `values[row, period]` is the history, a `year` has
    so many periods, and `usual_share[row]` is its location's weight in other items.

    A row's forecast is mixed with its share of the root's, the more so the fewer demands it has
    seen. What they then lack of the total is spread in proportion to their variances, as by
    weighted least squares (Hyndman, Lee and Wang, 2016).
    """
    rows = np.flatnonzero(tree.is_linked & (np.nansum(values, axis=1) > 0) & (own.expected > 0))
    roots, group = np.unique(tree.root[rows], return_inverse=True)

    def summed(amounts: np.ndarray) -> np.ndarray:
        everywhere = np.zeros((len(tree), *amounts.shape[1:]))
        everywhere[rows] = amounts
        return tree.over_echelon(everywhere)[roots][group]

    theirs, above = own.take(rows), echelon.take(np.searchsorted(tree.hubs, roots)[group])
    covered = row_mean(sum_ahead(above.mean, theirs.cover.lengths))
    share, demands = _shares(values[rows], usual_share[rows], year, summed)
    agreement = _bounded(summed(theirs.expected), summed(share * covered))
    level = 1 + BOTTOM_UP * (agreement - 1)
    weight = MOST_BORROWED * HALF_BORROWED_AT / (HALF_BORROWED_AT + demands) * (covered > 0)

    def mixed(below: np.ndarray, lent: np.ndarray) -> np.ndarray:
        return (below.T + weight * (lent - below).T).T

    total = above.mean * level[:, None]
    mean = mixed(theirs.mean, total * share[:, None])
    quantiles = mixed(theirs.quantiles, above.with_mean(covered * level * share))
    dispersion = mixed(theirs.dispersion, above.dispersion)
    variance = (dispersion[:, None] + TINY) * mean
    lacking = (total - summed(mean)) * (covered > 0)[:, None]
    agreed = mean * _bounded(mean + lacking * variance / (summed(variance) + TINY), mean)
    factor = _bounded(*(row_mean(sum_ahead(each, theirs.cover.lengths)) for each in (agreed, mean)))
    quantiles, dispersion = quantiles * factor[:, None], dispersion * factor
    return merged(
        own, rows, replace(theirs, mean=agreed, quantiles=quantiles, dispersion=dispersion)
    )


def added_up(tree: Tree, own: LeadTimeDemand, echelon: LeadTimeDemand) -> LeadTimeDemand:
    """`echelon`, with the sum of the `own` forecasts below each hub as its mean.

    One that was forecast at nothing gets the negative binomial of their summed variance.
    """
    mean = tree.over_echelon(own.mean)[tree.hubs]
    expected = row_mean(sum_ahead(mean, echelon.cover.lengths))
    factor = expected / (echelon.expected + TINY)
    quantiles, dispersion = echelon.quantiles * factor[:, None], echelon.dispersion * factor
    rows = np.flatnonzero(factor > FURTHEST_FACTOR**2)
    rate = own.mean.mean(axis=1)
    noise = tree.over_echelon(own.dispersion * rate) / (tree.over_echelon(rate) + TINY)
    dispersion[rows] = noise[tree.hubs[rows]]
    variance = (dispersion * expected)[rows]
    quantiles[rows] = negative_binomial(expected[rows], variance, echelon.whole[rows])
    return replace(echelon, mean=mean, quantiles=quantiles, dispersion=dispersion)


def _shares(
    values: np.ndarray, usual: np.ndarray, year: float, summed: Callable[[np.ndarray], np.ndarray]
) -> tuple[np.ndarray, np.ndarray]:
    """Each row's share of its root's demand, and the independent demands that this rests on.

    With x its demand, e what its `usual` share would have brought, and φ its variance over its
    mean, the gamma-Poisson posterior is usual × (k + x/φ) / (k + e/φ), for k = `PRIOR_DEMANDS`.
    """
    seen, sold = np.isfinite(values), np.nan_to_num(values)
    weights = seen * 0.5 ** (np.arange(values.shape[1])[::-1] / (HALF_LIFE_YEARS * year))
    periods, demand = weights.sum(axis=1), (weights * sold).sum(axis=1)
    rate, occasions = demand / periods, (weights * (sold > 0)).sum(axis=1)
    variance = np.maximum((weights * sold**2).sum(axis=1) / periods - rate**2, 0)
    pooled = PRIOR_DEMANDS * summed(variance) / summed(rate)
    dispersion = (occasions * variance / rate + pooled) / (occasions + PRIOR_DEMANDS) + TINY
    usual = usual / summed(usual)
    expected = usual * (weights * summed(np.where(seen, sold, rate[:, None]))).sum(axis=1)
    prior = PRIOR_DEMANDS * dispersion
    share = usual * (prior + demand) / (prior + expected)
    return share / summed(share), demand / dispersion


def _bounded(above: np.ndarray, below: np.ndarray) -> np.ndarray:
    return np.clip((above + TINY) / (below + TINY), 1 / FURTHEST_FACTOR, FURTHEST_FACTOR)

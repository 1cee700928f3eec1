"""What a promotion adds and what it takes from the weeks after, pooled over all items.

A promotion's uplift, as a share of the baseline on its days, is reach × exp(z·β). The terms z are
its discount, its reach, the promotions beside and before it, its kind, the item's category, and
the two together. Overlapping kinds add up. Each β has a normal prior, so a kind or a category
with little history keeps close to the rest (a hierarchical model: Gelman and Hill, 2007).
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import spsolve

from planning.series.promotions import DIP_WEEKS, Exposure, Spans


@dataclass(frozen=True)
class Priors:
    """Means and standard deviations. All but the dips' are on the logarithm of the uplift."""

    uplift: float = 0.5
    """With no promotion on record, one at `discount` is taken to add this share."""
    uplift_spread: float = 2.0
    discount: float = 0.2
    free_discount: float = 0.05
    """Being advertised is worth this much discount."""
    elasticity: float = 1.2
    """The uplift goes as this power of the discount."""
    slopes: tuple[float, ...] = (0.5, 0.3, 0.4, 0.3, 0.2, 0.15)
    """For discount, reach, no discount given, overlap, promoted lately and promoted usually."""
    kind_slope: float = 0.2
    """How far a kind's slopes in discount and reach depart from all kinds'."""
    kind: float = 0.7
    category: float = 0.5
    kind_in_category: float = 0.3
    dips: tuple[float, ...] = (0.25, 0.15, 0.1)
    """For each week after, as a share of the baseline."""
    category_dip: float = 0.07


PRIORS = Priors()


class Observed(NamedTuple):
    """`[row, period]` what the lifts are fitted to, in stock units."""

    excess: np.ndarray
    """Demand over the baseline; NaN where it was not observed."""
    baseline: np.ndarray
    reference: np.ndarray
    noise: np.ndarray
    """`[row]` variance over mean."""
    lift_variance: float
    response_variance: float
    """The squared relative errors of one promotion's lift, and of one item's response."""


class Design(NamedTuple):
    """The terms of each piece of an `Exposure`, and where it falls."""

    terms: sparse.csr_array
    size: np.ndarray
    """Its share of the period, times its reach."""
    cell: np.ndarray
    """Its place in a flattened `[row, period]` array."""
    after: np.ndarray
    category: np.ndarray
    """`[row]` the place among the known categories, or the one after the last."""

    def summed(self, values: np.ndarray) -> np.ndarray:
        """`[row, period]` from a value per piece."""
        shape = self.after.shape[:2]
        return np.bincount(self.cell, values, shape[0] * shape[1]).astype(float).reshape(shape)


@dataclass(frozen=True)
class Lifts:
    """`weights` are β. `dips` are `[category + 1, DIP_WEEKS]`; the last row serves any other."""

    kinds: np.ndarray
    categories: np.ndarray
    pairs: np.ndarray
    """The kinds in categories that were seen, as kind × (categories + 1) + category."""
    weights: np.ndarray
    dips: np.ndarray

    @classmethod
    def assumed(cls, kind: ArrayLike = (), category: ArrayLike = ()) -> Self:
        """The priors, with terms for the `kind` and the `category` of each past promotion."""
        names = np.asarray(kind, object), np.asarray(category, object)
        (place, kinds), (group, groups) = (pd.factorize(each, sort=True) for each in names)
        pairs, dips = np.unique(place * (len(groups) + 1) + group), np.zeros(DIP_WEEKS)
        blank = cls(kinds.astype(str), groups.astype(str), pairs, dips, dips)
        return replace(blank, weights=blank._priors()[0], dips=np.tile(dips, (len(groups) + 1, 1)))

    def design(self, spans: Spans, exposure: Exposure, category: np.ndarray) -> Design:
        """`category` has a name per row."""
        span, groups = exposure.span, _places(self.categories, category)
        row, kind = spans.row[span], _places(self.kinds, spans.kinds)[spans.kind[span]]
        pair = _places(self.pairs, kind * (len(self.categories) + 1) + groups[row])
        discount, reach, free = spans.discount[span], spans.reach[span], PRIORS.free_discount
        depth = np.log((discount + free) / (PRIORS.discount + free)) * (discount > 0)
        one, breadth = np.ones(len(span)), np.log(np.maximum(reach, 0.01))
        slopes = [depth, breadth, discount == 0, np.minimum(exposure.overlap, 1), exposure.lately]
        blocks = [
            sparse.csr_array(np.column_stack([one, *slopes, np.log1p(20 * exposure.usually)])),
            *(_indicators(kind, len(self.kinds), each) for each in (depth, breadth, one)),
            _indicators(groups[row], len(self.categories), one),
            _indicators(pair, len(self.pairs), one),
        ]
        cell = row * exposure.after.shape[1] + exposure.period
        terms = sparse.hstack(blocks, format="csr")
        return Design(terms, exposure.share * reach, cell, exposure.after, groups)

    def uplift(self, design: Design) -> np.ndarray:
        """`[row, period]` the share of the reference that promotions add."""
        return design.summed(design.size * np.exp(design.terms @ self.weights))

    def dip(self, design: Design) -> np.ndarray:
        """`[row, period]` the share by which earlier promotions move the baseline."""
        dips = self.dips[design.category]
        moved = sum(design.after[:, :, week] * dips[:, [week]] for week in range(DIP_WEEKS))
        return np.clip(moved, -0.9, 1.0)

    def improved(self, design: Design, seen: Observed) -> Self:
        """After a Gauss-Newton step on the weights, and the dips that then fit best.

        An item's promotions share its response, as a random effect (generalised least squares).
        So their common level weighs less than their number, but their differences weigh in full.
        """
        cells, place = np.unique(design.cell, return_inverse=True)
        row = cells // seen.excess.shape[1]
        base, reference = seen.baseline.ravel()[cells], seen.reference.ravel()[cells]
        pieces = design.size * np.exp(design.terms @ self.weights) * reference[place]
        added, shape = np.bincount(place, pieces, len(cells)), (len(cells), len(pieces))
        slopes = sparse.csr_array((pieces, (place, np.arange(len(pieces)))), shape) @ design.terms
        miss = seen.excess.ravel()[cells] - base * self.dip(design).ravel()[cells] - added
        variance = seen.noise[row] * (np.maximum(base, reference) + added) + 1e-12
        variance += (seen.lift_variance + seen.response_variance) * added**2
        weight = np.isfinite(miss) / variance
        miss = np.nan_to_num(np.minimum(miss, _LARGEST_MISS * np.sqrt(variance)))

        (mean, spread), weighted = self._priors(), sparse.diags_array(weight) @ slopes
        by_row = sparse.csr_array((added, (row, np.arange(len(row)))), (len(seen.noise), len(row)))
        shared = by_row @ weighted
        own = seen.response_variance / (1 + seen.response_variance * (by_row @ (weight * added)))
        curvature = slopes.T @ weighted - shared.T @ sparse.diags_array(own) @ shared
        gradient = weighted.T @ miss - shared.T @ (own * (by_row @ (weight * miss)))
        curvature = (curvature + sparse.diags_array(spread**-2.0)).tocsc()
        step = spsolve(curvature, gradient - (self.weights - mean) / spread**2)
        moved = np.abs(design.terms @ step) * pieces
        step /= max(1.0, moved.sum() / (pieces.sum() + 1e-12), np.abs(step).max() / 1.5)
        lifts = replace(self, weights=self.weights + step)
        return replace(lifts, dips=lifts._best_dips(design, seen))

    def _best_dips(self, design: Design, seen: Observed) -> np.ndarray:
        """Ridge regressions, of which what noise would explain is taken off (James and Stein)."""
        row, period = np.nonzero(design.after.any(axis=2) & np.isfinite(seen.excess))
        base, reference = seen.baseline[row, period], seen.reference[row, period]
        added = self.uplift(design)[row, period] * reference
        variance = seen.noise[row] * (np.maximum(base, reference) + added) + added**2 + 1e-12
        miss = np.minimum(seen.excess[row, period] - added, _LARGEST_MISS * np.sqrt(variance))
        terms = design.after[row, period] * base[:, None]
        curvature = np.einsum("nk,nl->kl", terms / variance[:, None], terms)
        covariance = np.linalg.inv(curvature + np.diag(np.array(PRIORS.dips) ** -2.0))
        dips = covariance @ np.einsum("nk,n->k", terms, miss / variance)
        dips *= np.maximum(1 - 2 * np.diag(covariance) / (dips**2 + 1e-12), 0)
        miss -= np.einsum("nk,k->n", terms, dips)
        scores, squares = np.zeros((2, *self.dips.shape))
        np.add.at(scores, design.category[row], terms * (miss / variance)[:, None])
        np.add.at(squares, design.category[row], terms**2 / variance[:, None])
        return dips + (dips != 0) * scores / (squares + PRIORS.category_dip**-2)

    def _priors(self) -> tuple[np.ndarray, np.ndarray]:
        """The mean and the standard deviation of each weight."""
        spreads = PRIORS.kind_slope, PRIORS.kind, PRIORS.category, PRIORS.kind_in_category
        counts = 2 * len(self.kinds), len(self.kinds), len(self.categories), len(self.pairs)
        spread = np.r_[PRIORS.uplift_spread, PRIORS.slopes, np.repeat(spreads, counts)]
        return np.r_[np.log(PRIORS.uplift), PRIORS.elasticity, np.zeros(len(spread) - 2)], spread


_LARGEST_MISS = 6.0
"""No period counts for more standard deviations, so that one item cannot sway the others."""


def _places(known: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Where each of `wanted` stands in `known`, or else the place after the last."""
    return pd.Index(known, dtype=object).get_indexer(wanted.astype(object)) % (len(known) + 1)


def _indicators(place: np.ndarray, places: int, values: np.ndarray) -> sparse.csr_array:
    shape = len(place), places + 1
    return sparse.csr_array((values, (np.arange(len(place)), place)), shape)[:, :places]

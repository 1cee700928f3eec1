"""The one predictive distribution per item, on which forecasts, levels and risks all rest."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from planning.distributions.cover import Cover, row_mean, sum_ahead
from planning.distributions.events import Events
from planning.distributions.families import TINY, negative_binomial
from planning.distributions.quantiles import QUANTILE_LEVELS, quantile, standard_deviation

INTERVAL = 0.05, 0.95
"""The quantile levels that are published with each period's forecast."""

NEGLIGIBLE_SHARE = 0.1
"""A lower quantile under this share of the mean is 0: such demand has periods with none at all,
which a continuous distribution cannot show."""


@dataclass(frozen=True)
class LeadTimeDemand:
    """The demand to come, in stock units, with a row per item and location."""

    mean: np.ndarray
    """`[row, period]` mean demand in each coming period, at least to the end of the cover."""
    quantiles: np.ndarray
    """`[row, QUANTILE_LEVELS]` of the demand over the cover, an uncertain lead time included."""
    dispersion: np.ndarray
    """`[row]` the variance of one period's demand over its mean."""
    cover: Cover
    whole: np.ndarray
    """`[row]` whether demand comes in whole units."""
    events: Events | None = None
    """What is known ahead, if anything. `mean` and `quantiles` already allow for it."""

    @property
    def usual(self) -> np.ndarray:
        """`[row, period]` the mean demand if there were no event."""
        return self.events.usual if self.events else self.mean

    def total(self, periods: np.ndarray) -> np.ndarray:
        """`[row, k]` mean demand in the first `periods[row, k]`, whole or not."""
        return sum_ahead(self.mean, self.events.paced(periods) if self.events else periods)

    @cached_property
    def expected(self) -> np.ndarray:
        """`[row]` mean demand over the cover."""
        return row_mean(self.total(self.cover.lengths))

    @property
    def after_arrival(self) -> np.ndarray:
        """`[row]` mean demand in the review period that follows an order's arrival."""
        return self.expected - row_mean(self.total(self.cover.leads))

    def until(self, periods: np.ndarray) -> np.ndarray:
        """`[row, QUANTILE_LEVELS]` of the demand in the first `periods[row]`, whole or not."""
        return self.with_mean(self.total(periods[:, None])[:, 0])

    def with_mean(self, mean: np.ndarray) -> np.ndarray:
        """`[row, QUANTILE_LEVELS]` of the demand in any span whose mean demand is `mean[row]`.

        Its variance is d·m + c·m²: noise that adds up with the mean m, and an error in the rate,
        with d and c such that the cover has its own variance. The quantiles are those of that
        negative binomial, plus the cover's departure from its own, in proportion.
        """
        return self._quantiles(np.arange(len(mean)), mean, len(QUANTILE_LEVELS))

    def over_cover(
        self, base: np.ndarray, added: np.ndarray | float = 0.0, variance: np.ndarray | float = 0.0
    ) -> np.ndarray:
        """`[row, QUANTILE_LEVELS]` over the cover, were its mean `base[row, lead time]` instead.

        To that is `added[row, lead time]` an independent demand with `variance[row]`.
        """
        noise, rate_error, departure = self._shape

        def explained(base: np.ndarray, totals: np.ndarray) -> np.ndarray:
            mean, from_lead = row_mean(base), (totals - row_mean(totals)[:, None]) ** 2
            return noise * mean + rate_error * mean**2 + row_mean(from_lead)

        own, kept = self.total(self.cover.lengths), row_mean(base) / (self.expected + TINY)
        rest = (standard_deviation(self.quantiles) ** 2 - explained(own, own)) * kept**2
        variance = np.maximum(explained(base, base + added) + rest, 0.0) + variance
        quantiles = negative_binomial(row_mean(base + added), variance, self.whole)
        return np.maximum.accumulate(np.maximum(quantiles + departure * kept[:, None], 0), axis=1)

    def interval(self, row: np.ndarray, period: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The `INTERVAL`'s quantiles of demand in each `period` of each `row`.

        They are widened to hold the mean, which for a rare demand lies above the upper one.
        """
        mean, levels = self.mean[row, period], np.searchsorted(QUANTILE_LEVELS, INTERVAL[1]) + 2
        booked, lift_error = np.zeros(len(row)), None
        if self.events:
            booked, lift_error = (
                self.events.booked[row, period],
                self.events.lift_error[row, period],
            )
        unbooked = np.maximum(mean - booked, 0.0)
        quantiles = self._quantiles(row, unbooked, int(levels), lift_error) + booked[:, None]
        low, high = (quantile(quantiles, level) for level in INTERVAL)
        low, high = (np.where(self.whole[row], np.rint(each), each) for each in (low, high))
        return np.minimum(low, mean) * (low > NEGLIGIBLE_SHARE * mean), np.maximum(high, mean)

    def scaled(self, factor: np.ndarray) -> Self:
        """With each row's demand multiplied by `factor[row]`."""
        return replace(
            self,
            mean=self.mean * factor[:, None],
            quantiles=self.quantiles * factor[:, None],
            dispersion=self.dispersion * factor,
            events=self.events and self.events.scaled(factor),
        )

    def where(self, chosen: np.ndarray, other: Self) -> Self:
        """This distribution for the `chosen` rows, and `other` for the rest. Neither has events."""
        return replace(
            self,
            mean=np.where(chosen[:, None], self.mean, other.mean),
            quantiles=np.where(chosen[:, None], self.quantiles, other.quantiles),
            dispersion=np.where(chosen, self.dispersion, other.dispersion),
        )

    def take(self, rows: np.ndarray) -> Self:
        """The distributions of `rows` alone."""
        return type(self)(
            self.mean[rows],
            self.quantiles[rows],
            self.dispersion[rows],
            self.cover.take(rows),
            self.whole[rows],
            self.events and self.events.take(rows),
        )

    def _quantiles(
        self, row: np.ndarray, mean: np.ndarray, levels: int, lift_error: np.ndarray | None = None
    ) -> np.ndarray:
        """With a `lift_error` of its own, a span does without its share of the cover's."""
        noise, rate_error, departure = self._shape
        noise, rate_error, expected = noise[row], rate_error[row], self.expected[row] + TINY
        variance = noise * mean + rate_error * mean**2
        if self.events and lift_error is not None:
            lifts = row_mean(sum_ahead(self.events.lift_error, self.cover.lengths))[row] / expected
            variance += lift_error**2 - np.minimum(lifts**2, rate_error) * mean**2
        widening = np.sqrt(variance / (expected * (noise + rate_error * expected) + TINY))
        quantiles = negative_binomial(mean, variance, self.whole[row], levels)
        quantiles += departure[row, :levels] * np.minimum(mean / expected, widening)[:, None]
        return np.maximum.accumulate(np.maximum(quantiles, 0.0), axis=1)

    @cached_property
    def _shape(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """d, c and the departure, for `with_mean`. The lead time's own variance is left out."""
        mean, total = self.expected, standard_deviation(self.quantiles) ** 2
        from_lead = row_mean((self.total(self.cover.lengths) - mean[:, None]) ** 2)
        variance = np.maximum(total - from_lead, np.minimum(total, self.dispersion * mean))
        noise = np.minimum(self.dispersion, variance / (mean + TINY))
        rate_error = np.maximum(variance - noise * mean, 0.0) / (mean**2 + TINY)
        return noise, rate_error, self.quantiles - negative_binomial(mean, total, self.whole)

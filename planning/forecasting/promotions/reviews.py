"""What a promoted row's cover held at a review, past or present, and what the row had shown."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planning.distributions.cover import row_mean, running_total
from planning.forecasting.probabilistic.features import Reviews
from planning.forecasting.probabilistic.history import between
from planning.forecasting.promotions.history import PromotedHistory

PROMOTION_WEEKS = 2.0
"""Lifts err alike within so many promoted weeks, and independently beyond."""

TINY = 1e-9


class Calendar(NamedTuple):
    """`[row, step]` what a baseline of 1 a period would sell in each step."""

    usual: np.ndarray
    base: np.ndarray
    """With the dips."""
    promoted: np.ndarray
    """The part of `usual` that promotions reach."""
    added: np.ndarray
    """What they add, for an ordinary response."""


@dataclass(frozen=True)
class Covers:
    """A review of each of `rows`, when the period `origins` of the history began.

    `start[review]` and `ends[review, k]` bound its equally likely covers, in steps of `calendar`.
    `period` is the steps in a period.
    """

    history: PromotedHistory
    rows: np.ndarray
    origins: np.ndarray
    calendar: Calendar
    start: np.ndarray
    ends: np.ndarray
    period: float

    @cached_property
    def running(self) -> Calendar:
        return Calendar(*map(running_total, self.calendar))

    @cached_property
    def by_lead(self) -> Calendar:
        """The calendar's sums `[review, k]` over each cover."""
        rows, start = self.rows[:, None], self.start[:, None]
        return Calendar(*(between(each, rows, start, self.ends) for each in self.running))

    @cached_property
    def sums(self) -> Calendar:
        """Their means."""
        return Calendar(*map(row_mean, self.by_lead))

    def known(self, track: np.ndarray) -> np.ndarray:
        """`[review]` from `track[row, period + 1]`."""
        return track[self.rows, self.origins]

    def lift_variance(self, pooled: np.ndarray, weeks: np.ndarray) -> np.ndarray:
        """`[review, ...]` of what so many promoted `weeks` add. `pooled` is for a response of 1."""
        tracks, shape = self.history.tracks, (-1, *[1] * (pooled.ndim - 1))
        response, unsure = self.known(tracks.response), self.known(tracks.response_variance)
        own = self.history.effects.lift_variance * (response**2 + unsure)
        promotions = np.maximum(weeks / PROMOTION_WEEKS, 1)
        return (own.reshape(shape) / promotions + unsure.reshape(shape)) * pooled**2

    def moments(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """`[review]` by the tracks alone: the mean, the part that promotions add, the variance."""
        history, tracks, sums = self.history, self.history.tracks, self.sums
        level = (self.known(tracks.baseline) + self.known(tracks.long_baseline)) / 2
        reference, response = self.known(tracks.reference), self.known(tracks.response)
        added = reference * response
        totals = level[:, None] * self.by_lead.base + added[:, None] * self.by_lead.added
        mean = row_mean(totals)
        variance = history.noise[self.rows] * mean + row_mean((totals - mean[:, None]) ** 2)
        variance += self.lift_variance(reference * sums.added, sums.promoted * history.weeks)
        return mean, added * sums.added, variance

    def reviews(self) -> Reviews:
        """Other estimates of the mean, and what tells which of them to believe and how far."""
        history, tracks, sums = self.history, self.history.tracks, self.sums
        past = _Past(self)
        short, long, reference, response, unsure = map(self.known, tracks[:5])
        base, pooled = (short + long) / 2 * sums.base, reference * sums.added
        added, excess = response * pooled, past.excess
        latest, overall = past.rate(past.cleaned, 1.5), past.rate(past.sold, 26)

        def realised(weeks: float, exposure: np.ndarray, prior: float) -> np.ndarray:
            total = np.maximum(past.sum(past.share * excess, weeks) + prior * reference, 0)
            return total / (past.sum(past.share * exposure, weeks) + prior)

        lifted, reached = (past.season * each for each in (history.uplift, past.exposed))
        experts = np.array(
            [
                *(level * sums.base + added for level in (short, long, latest)),
                *(base + share * added for share in (0, 0.5)),
                *(base + sums.added * size for size in (reference, overall)),
                *(base + sums.added * realised(weeks, lifted, 0.3) for weeks in (8, 52)),
                base + sums.promoted * realised(52, reached, 0.1),
                overall * sums.usual,
            ]
        )
        scale, noise = np.sqrt(past.rate(past.sold**2, 100)) + TINY, past.noise(overall)
        mean, length = (experts[0] + experts[8]) / 2 + scale / 50, sums.usual + TINY
        unit = np.sqrt(noise * mean + 0.2 * np.maximum(mean - base, 0) ** 2 + 0.01 * mean**2)
        totals = self.by_lead.base + self.by_lead.added * response[:, None] + TINY
        variation = row_mean((totals / row_mean(totals)[:, None] - 1) ** 2)

        def ratio(one: np.ndarray, other: np.ndarray) -> np.ndarray:
            return np.log((one + scale / 50) / (other + scale / 50))

        features = [
            *ratio(np.array([*experts, noise]), mean),
            *ratio(np.array([scale, past.largest]), mean / length),
            *ratio(np.array([short, latest, overall]), long),
            np.log(length + 0.02),
            sums.promoted / length,
            np.log1p(sums.added / length),
            np.log1p(sums.added / (sums.promoted + 0.05)),
            np.log(response + 0.05),
            np.log(unsure / (response + 0.05) ** 2 + 0.01),
            *np.log1p(self._added_around() * response),
            *past.errors(),
        ]
        whole = 1.0 * history.panel.whole[self.rows]
        inputs = np.array(features, np.float32).T
        return Reviews(inputs, experts.T, noise, variation, whole, scale, unit + TINY)

    def _added_around(self) -> np.ndarray:
        """The uplift in the cover's first and last periods, and in the one after it."""
        start, end, step = self.start, row_mean(self.ends), self.period
        spans = (start, start + step), (np.maximum(end - step, start), end), (end, end + step)
        return np.array([between(self.running.added, self.rows, *span) for span in spans])


class _Past:
    """Exponentially weighted sums over the periods before each review."""

    def __init__(self, covers: Covers) -> None:
        history, (rows, self._place) = covers.history, np.unique(covers.rows, return_inverse=True)
        self._origins, self._weeks = covers.origins, history.weeks
        self._rows, self._noise = rows, history.noise[:, None]
        seen, self.sold = np.isfinite(history.panel.values), np.nan_to_num(history.panel.values)
        self.cleaned, self.season = np.nan_to_num(history.tracks.cleaned), history.season * seen
        self.exposed = history.design.summed(history.design.size) * seen
        self.share = history.uplift / (1 + history.uplift) * seen
        self._base, self._added = history.base * seen, history.added * seen
        self.excess = self.sold - self._base

    def sum(self, values: np.ndarray, weeks: float) -> np.ndarray:
        """`weeks` is the half-life."""
        from scipy.signal import lfilter  # It takes most of a second to import.

        sums = lfilter([1.0], [1.0, -(0.5 ** (self._weeks / weeks))], values[self._rows], axis=1)
        return sums[self._place, self._origins - 1]

    def rate(self, values: np.ndarray, weeks: float) -> np.ndarray:
        return self.sum(values, weeks) / (self.sum(self.season, weeks) + TINY)

    @property
    def largest(self) -> np.ndarray:
        return np.maximum.accumulate(self.sold[self._rows], axis=1)[self._place, self._origins - 1]

    def noise(self, rate: np.ndarray) -> np.ndarray:
        """Variance over mean, chiefly of the unpromoted periods."""
        mean, scale = self._base + self._added, np.sqrt(self.rate(self.sold**2, 100))
        weight = (self._base / (mean + TINY)) ** 4
        squares = self.sum(weight * (self.sold - mean) ** 2, 40) + rate * scale / 2
        return squares / (self.sum(weight * mean, 40) + rate + TINY) + scale / 50 + TINY

    def errors(self) -> list[np.ndarray]:
        """How the latest periods and the promotions fared against what was expected."""
        mean, promotions = self._base + self._added, self.sum(self.share, 52)
        deviation = np.sqrt(self._noise * (mean + self._noise / 5) + 0.2 * self._added**2)
        errors = np.arcsinh((self.sold - mean) / deviation)
        latest = (errors, self.share * errors, self.share)
        return [
            *(self.sum(each, 0.5) for each in latest),
            np.log1p(promotions),
            (self.sum(self.share * errors**2, 52) + 0.7) / (promotions + 1),
            self.sum(self.share * errors, 13) / (self.sum(self.share, 13) + 1),
            self.rate(self.season * (self.sold > 0), 6),
            self.rate(self.season * self.exposed, 26),
        ]

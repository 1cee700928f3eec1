"""The past of the promoted rows: what was on offer, what it added, and what would have sold."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import gammaln, softmax

from planning.forecasting.metrics import observed_mean
from planning.forecasting.promotions.lifts import Design, Lifts, Observed
from planning.forecasting.promotions.tracking import RESPONSE_SPREADS, Spread, Tracks, track
from planning.series.panel import Panel
from planning.series.periods import PERIOD_DAYS

USUAL_RESPONSES, PRIOR_ITEMS = np.array([0.35, 0.35, 0.22, 0.07, 0.01]), 2
"""The prior weights of the `RESPONSE_SPREADS`, and the items that they are worth."""

LIFT_VARIANCES = np.geomspace(0.005, 1.5, 12)
USUAL_LIFT_VARIANCE, PRIOR_PERIODS = 0.1, 2
"""The values of σ² that are tried, its prior, and the promoted periods that this is worth."""

CLEAR_UPLIFT = 0.2
"""A period that was expected to gain less says little of how lifts vary."""


@dataclass(frozen=True)
class Effects:
    """What holds for all items. See `tracking` for σ², the `lift_variance`, and the `responses`."""

    lifts: Lifts
    lift_variance: float = USUAL_LIFT_VARIANCE
    responses: np.ndarray | None = None


@dataclass(frozen=True)
class PromotedHistory:
    """The rows of `panel` under some `effects`. `season[row, period]` covers the past alone."""

    panel: Panel
    design: Design
    effects: Effects
    season: np.ndarray
    noise: np.ndarray
    """`[row]` the variance of unpromoted demand over its mean."""

    @classmethod
    def of(cls, panel: Panel, design: Design, effects: Effects) -> Self:
        """With no seasons yet, and the noise that the steps between unpromoted periods show."""
        plain = np.where(design.summed(design.size) < CLEAR_UPLIFT, panel.values, np.nan)
        noise = observed_mean(np.diff(plain) ** 2) / (2 * observed_mean(plain) + 1e-12)
        noise = np.fmax(noise, _least_noise(panel))
        return cls(panel, design, effects, np.ones_like(panel.values), noise)

    @property
    def weeks(self) -> float:
        """The length of a period."""
        return PERIOD_DAYS[self.panel.period] / 7

    @cached_property
    def uplift(self) -> np.ndarray:
        return self.effects.lifts.uplift(self.design)

    @cached_property
    def dip(self) -> np.ndarray:
        return self.effects.lifts.dip(self.design)

    @cached_property
    def tracks(self) -> Tracks:
        spread = Spread(self.noise, self.effects.lift_variance, self._responses)
        return track(self.panel.values, self.season, self.uplift, self.dip, spread, self.weeks)

    @property
    def base(self) -> np.ndarray:
        """`[row, period]` the demand that was expected besides what promotions add."""
        return self.season * self.tracks.baseline[:, :-1] * (1 + self.dip)

    @property
    def added(self) -> np.ndarray:
        """`[row, period]` what promotions were expected to add."""
        return self.season * self.uplift * (self.tracks.reference * self.tracks.response)[:, :-1]

    def with_noise(self) -> Self:
        """With the noise that its errors show, chiefly in unpromoted periods."""
        base, values, noise = self.base, self.panel.values, self.noise[:, None]
        mean, usual = base + self.added + 1e-12, self.tracks.reference[:, -1] + 1e-12
        weight = np.isfinite(values) * (base / mean) ** 4
        squares = np.fmin((values - mean) ** 2, 16 * noise * (mean + noise))
        noise = (weight * squares).sum(axis=1) + self.noise * usual
        noise /= (weight * mean).sum(axis=1) + usual
        return replace(self, noise=np.maximum(noise, _least_noise(self.panel)))

    def improved(self, steps: int) -> Self:
        """With effects that fit its own tracks better."""
        tracks, lifts = self.tracks, self.effects.lifts
        baseline = self.season * (tracks.baseline + tracks.long_baseline)[:, :-1] / 2
        seen = Observed(
            self.panel.values - baseline,
            baseline,
            self.season * tracks.reference[:, :-1],
            self.noise,
            self.effects.lift_variance,
            float(tracks.response_variance[0, 0]),
        )
        for _ in range(steps):
            lifts = lifts.improved(self.design, seen)
        effects = Effects(lifts, self._likeliest_lift_variance(), self._likeliest_responses())
        return replace(self.with_noise(), effects=effects)

    def significance(self) -> tuple[float, float]:
        """How far demand rose where promotions said that it would, and the demands that this
        rests on. The first is a score statistic against a baseline that knows no promotion. An
        item that is always promoted shows nothing."""
        values, none = self.panel.values, np.zeros_like(self.uplift)
        spread = Spread(self.noise, 0.0, USUAL_RESPONSES)
        blind = track(values, self.season, none, none, spread, self.weeks)
        mean, noise = self.season * blind.long_baseline[:, :-1] + 1e-12, self.noise[:, None]
        errors = np.clip((values - mean) / np.sqrt(noise * (mean + noise)), -4, 4)
        share = np.where(np.isnan(values), np.nan, self.added / (self.base + self.added + 1e-12))
        share -= observed_mean(share)[:, None]
        score = np.nansum(share * errors) / np.sqrt(np.nansum(share**2) + 1e-12)
        exposed = np.where(np.isnan(values), np.nan, self.design.summed(self.design.size))
        unexposed = np.maximum(1 - observed_mean(exposed), 0)[:, None]
        return float(score), float(np.nansum(exposed * unexposed * mean / noise))

    @property
    def _responses(self) -> np.ndarray:
        return USUAL_RESPONSES if self.effects.responses is None else self.effects.responses

    def _likeliest_responses(self) -> np.ndarray:
        """By expectation and maximisation."""
        own, sampling = self.tracks.evidence.T[:, :, None]
        total = RESPONSE_SPREADS**2 + sampling
        likelihood = softmax(-0.5 * ((own - 1) ** 2 / total + np.log(total)), axis=1)
        responses = USUAL_RESPONSES
        for _ in range(20):
            chances = likelihood * responses
            counts = (chances / chances.sum(axis=1, keepdims=True)).sum(axis=0)
            responses = (counts + PRIOR_ITEMS * USUAL_RESPONSES) / (len(own) + PRIOR_ITEMS)
        return responses

    def _likeliest_lift_variance(self) -> float:
        """Under a negative binomial, for demand in units of the noise."""
        tracks, values = self.tracks, self.panel.values
        row, t = np.nonzero((self.uplift > CLEAR_UPLIFT) & (self.added > 0) & np.isfinite(values))
        noise, added = self.noise[row], self.added[row, t] / self.noise[row]
        sold, mean = values[row, t] / noise, self.base[row, t] / noise + added
        pooled = added / tracks.response[row, t]
        unsure = tracks.response_variance[row, t] * pooled**2
        size = mean**2 / (LIFT_VARIANCES[:, None] * (added**2 + unsure) + unsure)
        fit = gammaln(sold + size) - gammaln(size) - size * np.log1p(mean / size)
        best = LIFT_VARIANCES[(fit - sold * np.log1p(size / mean)).sum(axis=1).argmax()]
        return float(np.average([best, USUAL_LIFT_VARIANCE], weights=[len(row), PRIOR_PERIODS]))


def _least_noise(panel: Panel) -> np.ndarray:
    """Even steady demand may wobble by a twentieth, and whole units come no steadier than this."""
    return np.maximum(np.nan_to_num(observed_mean(panel.values)) / 400, 0.5 * panel.whole) + 1e-9

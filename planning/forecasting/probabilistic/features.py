"""Reviews of stock, past or present: what each knew, and what smoothing alone would guess."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planning.distributions.cover import Cover, row_mean
from planning.distributions.families import gamma
from planning.forecasting.probabilistic.history import LIFELONG, LONG, MEDIUM, History, Smoothed

DEMAND, NEED = 0, 1
"""The two things guessed: demand over the cover, and the position that gives each service."""

RATE_MIX = (0.1, 0.15, 0.25, 0.25, 0.15, 0.1)
"""The weight of each memory in the guessed rate."""

RATE_EVIDENCE = 1.5
"""The most medium half-lives that the guessed rate is worth, as evidence of the rate to come."""

PRIOR_PERIODS = 0.5
"""Demand is taken to vary by as much as its size, on the word of so many periods."""

TINY = 1e-9


@dataclass(frozen=True)
class Reviews:
    """A row per review."""

    features: np.ndarray
    guess: np.ndarray
    """[reviews, DEMAND or NEED, chances] quantiles."""
    unit: np.ndarray
    """[reviews, DEMAND or NEED] about one standard deviation: the step of a correction."""
    scale: np.ndarray
    experienced: np.ndarray


@dataclass(frozen=True)
class _Usual:
    """An item's demand in one period of an ordinary season."""

    rates: np.ndarray
    rate: np.ndarray
    lasting_rate: np.ndarray
    """Slower to fall than `rate`, so that a quiet spell leaves room for a correction."""
    size: np.ndarray
    """The demand of the period in which a typical unit was sold."""
    dispersion: np.ndarray
    """Variance over mean."""
    deviation: np.ndarray

    @classmethod
    def of(cls, known: Smoothed) -> Self:
        rates = known.demand / (known.exposure + TINY)
        rate = np.add.reduce([weight * rates[k] for k, weight in enumerate(RATE_MIX)]) + TINY
        lasting_rate = (rate + rates[LONG]) / 2
        size = (known.squares[LONG] + TINY) / (known.demand[LONG] + TINY)
        trust = known.periods[LONG] / (known.periods[LONG] + PRIOR_PERIODS)
        dispersion = np.maximum(size - trust * rates[LONG], (1 - trust) * size)
        deviation = np.sqrt(dispersion * lasting_rate) + TINY
        return cls(rates, rate, lasting_rate, size, dispersion, deviation)


def review(history: History, cover: Cover, rows: np.ndarray, origins: np.ndarray) -> Reviews:
    """Review the items `rows` as on the mornings when the periods `origins` began."""
    rows, origins = rows.flatten(), origins.flatten()
    known = history.smoothed(rows, origins)
    usual = _Usual.of(known)
    lead_variance = row_mean((cover.lengths - cover.length[:, None]) ** 2)
    length, last, wobble = np.array([cover.length, cover.review, lead_variance], "f4")[:, rows]
    exposure = history.exposure(rows, origins, origins + length) + TINY
    evidence = np.clip(known.periods[LIFELONG], 1, RATE_EVIDENCE * history.half_lives[MEDIUM])
    dispersion = usual.dispersion * (1 + length / evidence) + wobble * usual.rate / exposure
    mean = usual.rate * exposure
    unit = np.sqrt(dispersion * usual.lasting_rate * exposure) + TINY
    demand = gamma(mean, dispersion * mean), unit
    need = demand
    if history.fill_rate:
        need = _unit_need(mean, mean * last / length, dispersion, usual.dispersion, unit)
    features = [
        *_pattern(known, usual),
        *_surprises(history, rows, origins, length, usual),
        np.log(length),
        np.sqrt(wobble) / length,
        np.log(exposure / length),
        np.log(mean / unit + 0.02),
        history.whole[rows] * np.log(usual.size),
        np.log1p(history.first_sale[rows] / np.maximum(known.periods[LIFELONG], 1)),
        origins / history.periods,
    ]
    return Reviews(
        np.array(features, np.float32).T,
        np.stack([demand[0], need[0]], axis=1),
        np.stack([demand[1], need[1]], axis=1),
        known.scale,
        known.experienced,
    )


def _unit_need(
    mean: np.ndarray, last: np.ndarray, dispersion: np.ndarray, lump: np.ndarray, unit: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Quantiles of the position that serves a random unit, and their step.

    That unit comes after the lead time's demand and a uniform share of the `last` review
    period's. Seen from a unit, a gamma demand is larger by its dispersion, the `lump`.
    """
    seen = last + lump
    spread = seen * seen / 12 + seen * lump / 3
    quantiles = gamma(mean - last + seen / 2, dispersion * (mean - last) + spread)
    return quantiles, np.sqrt(unit * unit + spread)


def _pattern(known: Smoothed, usual: _Usual) -> list[np.ndarray]:
    """Where the rate is heading, how often demand comes and in what sizes; free of the unit."""
    frequency = known.occasions / (known.periods + TINY)
    mean_size = (known.demand[LONG] + TINY) / (known.occasions[LONG] + TINY)
    recent_square = known.squares[MEDIUM] / (known.exposure[MEDIUM] + TINY)
    return [
        *np.arcsinh(2 * (usual.rates - usual.rate) / usual.deviation),
        *np.log(usual.rates[1::2] / usual.rate + 0.05),
        *np.sqrt(frequency[[MEDIUM, LONG, LIFELONG]]),
        np.log1p(known.periods[LIFELONG]),
        np.log1p(known.occasions[LIFELONG]),
        np.log1p(known.silence),
        np.log1p(known.silence * frequency[LIFELONG]),
        np.log(usual.size / mean_size),
        np.log(known.last_size / usual.size + 0.02),
        np.log(known.largest_size / usual.size + 0.02),
        np.sqrt(np.maximum(recent_square - usual.rates[MEDIUM] ** 2, 0)) / usual.deviation,
        np.log(known.scale / usual.deviation),
    ]


def _surprises(
    history: History, rows: np.ndarray, origins: np.ndarray, length: np.ndarray, usual: _Usual
) -> list[np.ndarray]:
    """How far the last period, and the same cover a year ago, were from the usual rate."""

    def surprise(start: np.ndarray, end: np.ndarray, rate: np.ndarray) -> np.ndarray:
        observed = 1 - history.gaps(rows, start, end) / np.maximum(end - start, TINY)
        exposure = history.exposure(rows, start, end) * observed
        excess = history.demand(rows, start, end) / np.maximum(exposure, 0.01) - rate
        return np.where(exposure > 0.01, np.arcsinh(excess / usual.deviation), 0)

    week, year_ago = history.year / 52, origins - history.year
    start = np.maximum(year_ago - week, 0)
    end = np.where(year_ago >= 0, np.minimum(year_ago + length + week, origins), 0)
    return [
        surprise(np.maximum(origins - 1, 0), origins, usual.rate),
        surprise(start, end, usual.rates[LONG]),
    ]

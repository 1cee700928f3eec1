"""Average the networks' distribution with a simple model's, and allow for launches that fail."""

from dataclasses import dataclass, replace

import numpy as np

from planning.distributions import families
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import standard_deviation
from planning.forecasting.probabilistic.features import Past
from planning.forecasting.probabilistic.history import LIFELONG, LONG, SHORT


@dataclass(frozen=True)
class Blending:
    """How the two distributions are averaged."""

    simple_weight: float = 0.4
    """The simple model's share, times the share of periods with no demand: the fewer demands an
    item has, the less the networks can read in them."""
    largest_ratio: float = 3.0
    """It counts as no further than this from the networks: it knows no season seen once, no end."""
    lively_frequency: float = 0.3
    """A short memory needs demand in more than this share of periods."""
    launch_discount: float = 0.4
    """The most that is taken off a launch. An ERP lists the launches that lasted, so the networks
    learn too much hope from them (survivorship bias)."""
    launch_years: float = 0.15
    """The discount falls to 1/e in this time."""
    erratic_variation: float = 0.7
    """It is whole from this coefficient of variation on. A steady launch has next to none."""


BLENDING = Blending()


def blend(learned: LeadTimeDemand, simple: LeadTimeDemand, past: Past) -> LeadTimeDemand:
    """A weighted mean of the quantiles (Vincent's average), and of the means, at each review."""
    weight, most = BLENDING.simple_weight * (1 - past.frequency[:, None]), BLENDING.largest_ratio

    def mixed(own: np.ndarray, other: np.ndarray) -> np.ndarray:
        return own + weight * (np.clip(other, own / most, own * most) - own)

    simple_mean, simple_quantiles = _following_launches(simple, past)
    expected = learned.expected[:, None]
    mean = learned.mean * mixed(expected, simple_mean[:, None]) / expected
    both = replace(learned, mean=mean, quantiles=mixed(learned.quantiles, simple_quantiles))
    return both.scaled(1 - _launch_discount(both, past))


def _following_launches(simple: LeadTimeDemand, past: Past) -> tuple[np.ndarray, np.ndarray]:
    """The simple mean and quantiles, by the short memory for a lively item in its first year.

    The classic models smooth too slowly to follow an item that is still finding its level.
    """
    history, known = past.history, past.known
    is_new = _years_since_launch(past) < 1
    rows = np.flatnonzero(is_new & (past.frequency > BLENDING.lively_frequency))
    start = past.origins[rows]
    exposure = history.exposure(past.rows[rows], start, start + simple.cover.length[rows])
    mean, quantiles = simple.expected.copy(), simple.quantiles.copy()
    mean[rows] = past.rates[SHORT, rows] * exposure
    variance = known.errors[SHORT, rows] / known.exposure[LONG, rows] * exposure
    variance = np.maximum(variance, mean[rows] * simple.whole[rows])
    quantiles[rows] = families.negative_binomial(mean[rows], variance, simple.whole[rows])
    return mean, quantiles


def _launch_discount(demand: LeadTimeDemand, past: Past) -> np.ndarray:
    variation = standard_deviation(demand.quantiles) / demand.expected
    erratic = np.minimum(variation / BLENDING.erratic_variation, 1) ** 2
    fading = np.exp(-_years_since_launch(past) / BLENDING.launch_years)
    return BLENDING.launch_discount * erratic * fading


def _years_since_launch(past: Past) -> np.ndarray:
    """Counted in observed time; infinite for an item that sold from the start of the history."""
    history = past.history
    years = past.known.periods[LIFELONG] / history.year
    return np.where(history.first_sale[past.rows] > 0, years, np.inf)

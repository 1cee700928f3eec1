"""Distributions in closed form: the point forecast, its errors and an assumed family."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from planning.distributions import families
from planning.distributions.cover import row_mean, sum_ahead
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.forecasting.estimation.recursions import lead_time_variance
from planning.forecasting.metrics import observed_mean
from planning.forecasting.models import Options, forecast
from planning.forecasting.probabilistic.episodes import sample_episodes
from planning.forecasting.probabilistic.interface import Forecast, ForecastInputs, labels
from planning.forecasting.probabilistic.moments import Moments, first_origin
from planning.inventory.validation import Episodes
from planning.series.periods import periods_per_year
from planning.settings import Settings

FEWEST_STATIC_PERIODS = 4
"""An item seen for fewer periods before the year began has no standing levels yet."""

RATE_PERIODS = 16
"""The most weeks or months that a smoothed rate is worth, as a sample of the rate to come."""

Family = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""Quantiles from a mean and a variance."""
Growth = Callable[[np.ndarray], np.ndarray]
"""By how much the variance over so many periods exceeds that of independent errors."""


def dynamic(inputs: ForecastInputs, _: None, settings: Settings) -> Forecast:
    """Normal, with the variance cover × MSE (St-Aubin, 2020, equation 6.1)."""
    demand = independent_errors(Moments.tonight(inputs))
    return Forecast(demand, inputs.point.model, labels("dynamic", inputs))


def static(inputs: ForecastInputs, _: None, settings: Settings) -> Forecast:
    """The same, from what was known on 1 January (St-Aubin, 2020, section 6.4.4).

    The rate is the mean of all demand until then, or the forecast then of a model asked for by
    name. The MSE is that of the rate over the year before.
    """
    panel, name = inputs.panel, settings.purchasing.model
    new_year = np.datetime64(panel.as_of, "Y").astype("datetime64[D]")
    past = panel.values[:, : int((panel.edges()[1:] <= new_year).sum())]
    settled = np.isfinite(past).sum(axis=1) >= FEWEST_STATIC_PERIODS
    if not settled.any():
        return dynamic(inputs, None, settings)
    year = round(periods_per_year(panel.period))
    rate, model = np.nan_to_num(observed_mean(past)), labels("mean", inputs)
    if name != "auto":
        options = Options.of(settings.forecasting, panel.season_length, 1, inputs.service_level)
        made = forecast(name, past, year, options)
        rate, model = row_mean(made.mean), made.model
    tonight = Moments.tonight(inputs)
    standing = replace(
        tonight,
        mean=rate[:, None] * np.ones_like(tonight.mean),
        spread=np.sqrt(np.nan_to_num(observed_mean((past[:, -year:] - rate[:, None]) ** 2))),
        factors=np.ones_like(tonight.factors),
    )
    yearly = Forecast(independent_errors(standing), model, labels("static", inputs))
    return yearly.where(settled, dynamic(inputs, None, settings))


def order_up_to(inputs: ForecastInputs, _: None, settings: Settings) -> Forecast:
    """Normal, with the variance that exponential smoothing implies at each item's fitted weight.

    Kourentzes, Trapero and Barrow (2019), equation 3.
    """

    def growth(periods: np.ndarray) -> np.ndarray:
        whole = np.maximum(periods, 1)
        return lead_time_variance(np.ones(1), inputs.point.weight[:, None], whole) / whole

    demand = _over_cover(Moments.tonight(inputs), families.normal, growth)
    return Forecast(demand, inputs.point.model, labels("order_up_to", inputs))


def negative_binomial(inputs: ForecastInputs, _: None, settings: Settings) -> Forecast:
    """Negative binomial, with the point forecast's mean."""
    demand = skewed_errors(Moments.tonight(inputs), settings)
    return Forecast(demand, inputs.point.model, labels("negative_binomial", inputs))


def hindcast(
    inputs: ForecastInputs, most: int, random: np.random.Generator
) -> tuple[Episodes, LeadTimeDemand]:
    """Up to `most` past episodes, and what `dynamic` forecast at each of their reviews."""
    cover = inputs.cover.at_most(inputs.history.periods / 2)
    episodes = sample_episodes(inputs.history, cover, most, random, first_origin(inputs))
    past = Moments.past(inputs, cover, episodes.rows.ravel(), episodes.origins.ravel())
    return episodes, independent_errors(past)


def independent_errors(expected: Moments) -> LeadTimeDemand:
    """Normal, with a variance in proportion to the span."""
    return _over_cover(expected, families.normal, np.ones_like)


def skewed_errors(expected: Moments, settings: Settings) -> LeadTimeDemand:
    """Negative binomial. A rate known from n periods adds span / n to the variance, pro rata."""
    per_week = max(periods_per_year(settings.purchasing.period) / 52, 1)
    sample = np.clip(expected.observed, 1, RATE_PERIODS * per_week)[:, None]
    family = partial(families.negative_binomial, whole=expected.whole)
    return _over_cover(expected, family, lambda span: 1 + span / sample)


def _over_cover(expected: Moments, family: Family, growth: Growth) -> LeadTimeDemand:
    """Var = E[variance given the cover] + Var[mean given the cover]. Errors follow the season."""
    lengths, factors = expected.cover.lengths, expected.factors
    sums = sum_ahead(expected.mean, lengths)
    mean = row_mean(sums)
    errors = sum_ahead(np.maximum(factors, factors**2), lengths) * growth(lengths)
    variance = expected.spread**2 * row_mean(errors) + row_mean((sums - mean[:, None]) ** 2)
    level = expected.mean[:, 0] / factors[:, 0]
    dispersion = np.divide(expected.spread**2, level, out=np.zeros_like(level), where=level > 0)
    return LeadTimeDemand(
        expected.mean, family(mean, variance), dispersion, expected.cover, expected.whole
    )

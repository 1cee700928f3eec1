"""Policies in closed form: a forecast, its errors and an assumed distribution."""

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
from planning.forecasting.probabilistic.history import History
from planning.forecasting.probabilistic.interface import Forecast, ForecastInputs, Quantiles, labels
from planning.forecasting.probabilistic.moments import Moments, first_origin
from planning.inventory.reorder_points import fill_rate_need
from planning.inventory.validation import Episodes
from planning.series.periods import periods_per_year
from planning.settings import Settings

FEWEST_STATIC_PERIODS = 4
"""An item seen for fewer periods before the year began has no standing levels yet."""

RATE_EVIDENCE = 16
"""The most weeks or months that a smoothed rate is worth, as evidence of the rate to come."""

Shape = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""Quantiles from a mean and a variance."""
Growth = Callable[[np.ndarray], np.ndarray]
"""By how much the variance over so many periods exceeds that of independent errors."""


def dynamic(inputs: ForecastInputs, _: None, settings: Settings) -> Forecast:
    """(s, Q) from tonight's forecast (St-Aubin 2020, equations 6.1 and 6.2).

    s = forecast over the cover + z √(cover × MSE). An order lifts the position to s plus the
    forecast for the review period that follows its arrival.
    """
    expected = Moments.tonight(inputs)
    return Forecast.of("dynamic", inputs, independent_errors(expected, settings))


def static(inputs: ForecastInputs, _: None, settings: Settings) -> Forecast:
    """(s, Q) set once a year, from what was known on 1 January (St-Aubin 2020, section 6.4.4).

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
    standing = replace(
        inputs.point,
        mean=rate[:, None] * np.ones_like(inputs.point.mean),
        model=model,
        spread=np.sqrt(np.nan_to_num(observed_mean((past[:, -year:] - rate[:, None]) ** 2))),
        factors=np.ones_like(inputs.point.factors),
    )
    yearly = dynamic(replace(inputs, point=standing), None, settings)
    yearly = replace(yearly, method=labels("static", inputs))
    return yearly.where(settled, dynamic(inputs, None, settings))


def order_up_to(inputs: ForecastInputs, _: None, settings: Settings) -> Forecast:
    """Replace what was sold at every review (Kourentzes, Trapero and Barrow 2019)."""
    quantiles = smoothing_errors(Moments.tonight(inputs), settings)
    return Forecast.of("order_up_to", inputs, quantiles)


def negative_binomial(inputs: ForecastInputs, _: None, settings: Settings) -> Forecast:
    """Order up to a quantile of the negative binomial with the forecast's mean."""
    quantiles = skewed_errors(Moments.tonight(inputs), settings)
    return Forecast.of("negative_binomial", inputs, quantiles)


def hindcast(
    inputs: ForecastInputs, most: int, random: np.random.Generator, settings: Settings
) -> tuple[Episodes, LeadTimeDemand]:
    """Up to `most` past episodes, and what `dynamic` forecast at each of their reviews."""
    history = History.of(inputs, settings)
    cover = inputs.cover.at_most(history.periods / 2)
    episodes = sample_episodes(history, cover, most, random, first_origin(inputs))
    past = Moments.past(inputs, cover, episodes.rows.ravel(), episodes.origins.ravel())
    quantiles = independent_errors(past, settings)
    dispersion = past.spread**2 / np.maximum(past.mean[:, 0], 1e-9)
    demand = LeadTimeDemand(
        past.mean, quantiles[0], dispersion, past.cover, past.whole, quantiles[1]
    )
    return episodes, demand


def independent_errors(expected: Moments, settings: Settings) -> Quantiles:
    """Normal, with a variance in proportion to the span."""
    return _quantiles(expected, families.normal, np.ones_like, settings)


def smoothing_errors(expected: Moments, settings: Settings) -> Quantiles:
    """Normal, with the variance that exponential smoothing implies."""

    def growth(periods: np.ndarray) -> np.ndarray:
        whole = np.maximum(periods, 1)
        return lead_time_variance(1.0, settings.forecasting.smoothing_weight, whole) / whole

    return _quantiles(expected, families.normal, growth, settings)


def skewed_errors(expected: Moments, settings: Settings) -> Quantiles:
    """Negative binomial. A rate known from n periods adds span / n to the variance, pro rata."""
    per_week = max(periods_per_year(settings.purchasing.period) / 52, 1)
    evidence = np.clip(expected.observed, 1, RATE_EVIDENCE * per_week)[:, None]
    shape = partial(families.negative_binomial, whole=expected.whole)
    return _quantiles(expected, shape, lambda span: 1 + span / evidence, settings)


def _quantiles(expected: Moments, shape: Shape, growth: Growth, settings: Settings) -> Quantiles:
    demand = shape(*_moments(expected, expected.cover.lengths, growth))
    if settings.purchasing.service_measure == "cycle":
        return Quantiles(demand, demand)
    until_arrival = shape(*_moments(expected, expected.cover.leads, growth))
    return Quantiles(demand, fill_rate_need(demand, until_arrival))


def _moments(
    expected: Moments, lengths: np.ndarray, growth: Growth
) -> tuple[np.ndarray, np.ndarray]:
    """The mean and variance of demand over equally likely `lengths` [rows, k].

    Var = E[variance given the length] + Var[mean given the length]. Errors grow with the season.
    """
    sums = sum_ahead(expected.mean, lengths)
    mean = row_mean(sums)
    errors = sum_ahead(np.maximum(expected.factors, expected.factors**2), lengths) * growth(lengths)
    return mean, expected.spread**2 * row_mean(errors) + row_mean((sums - mean[:, None]) ** 2)

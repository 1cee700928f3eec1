"""Policies in closed form: a forecast, its errors and an assumed distribution."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from planning.forecasting.fitting.recursions import lead_time_variance
from planning.forecasting.metrics import observed_mean
from planning.forecasting.models import Options, forecast
from planning.purchasing.policies import distributions
from planning.purchasing.policies.cover import Cover, row_mean, sum_ahead
from planning.purchasing.policies.interface import Outlook, labels
from planning.purchasing.policies.service import fill_rate_need
from planning.purchasing.problem import Problem
from planning.series.periods import periods_per_year
from planning.settings import Settings

FEWEST_STATIC_PERIODS = 4
"""An item seen for fewer periods before the year began has no standing levels yet."""

RATE_EVIDENCE = 16
"""The most periods that a smoothed rate is worth, as evidence of the rate to come."""

Shape = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""Quantiles from a mean and a variance."""
Growth = Callable[[np.ndarray], np.ndarray]
"""By how much the variance over so many periods exceeds that of independent errors."""


def dynamic(problem: Problem, _: None, settings: Settings) -> Outlook:
    """(s, Q) from tonight's forecast (St-Aubin 2020, equations 6.1 and 6.2).

    s = forecast over the cover + z √(cover × MSE). An order lifts the position to s plus the
    forecast for the review period that follows its arrival.
    """
    cover = Cover.of(problem)
    outlook = _outlook("dynamic", problem, distributions.normal, np.ones_like, settings)
    sums = [sum_ahead(problem.forecast.mean, span) for span in (cover.lengths, cover.leads)]
    return replace(outlook, extra=row_mean(sums[0] - sums[1]))


def static(problem: Problem, _: None, settings: Settings) -> Outlook:
    """(s, Q) set once a year, from what was known on 1 January (St-Aubin 2020, section 6.4.4).

    The rate is the mean of all demand until then, or the forecast then of a model asked for by
    name. The MSE is that of the rate over the year before.
    """
    panel, name = problem.panel, settings.purchasing.model
    new_year = np.datetime64(panel.as_of, "Y").astype("datetime64[D]")
    past = panel.values[:, : int((panel.edges()[1:] <= new_year).sum())]
    settled = np.isfinite(past).sum(axis=1) >= FEWEST_STATIC_PERIODS
    if not settled.any():
        return dynamic(problem, None, settings)
    year = round(periods_per_year(panel.period))
    rate, model = np.nan_to_num(observed_mean(past)), labels("mean", problem)
    if name != "auto":
        options = Options.of(settings.forecasting, panel.season_length, 1, problem.service_level)
        made = forecast(name, past, year, options)
        rate, model = row_mean(made.mean), made.model
    standing = replace(
        problem.forecast,
        mean=rate[:, None] * np.ones_like(problem.forecast.mean),
        model=model,
        spread=np.sqrt(np.nan_to_num(observed_mean((past[:, -year:] - rate[:, None]) ** 2))),
        factors=np.ones_like(problem.forecast.factors),
    )
    outlook = dynamic(replace(problem, forecast=standing), None, settings)
    outlook = replace(outlook, policy=labels("static", problem))
    return outlook.where(settled, dynamic(problem, None, settings))


def order_up_to(problem: Problem, _: None, settings: Settings) -> Outlook:
    """Replace what was sold at every review (Kourentzes, Trapero and Barrow 2019).

    Errors over the cover are normal, with the variance that exponential smoothing implies.
    """

    def growth(periods: np.ndarray) -> np.ndarray:
        whole = np.maximum(periods, 1)
        return lead_time_variance(1.0, settings.forecasting.smoothing_weight, whole) / whole

    return _outlook("order_up_to", problem, distributions.normal, growth, settings)


def negative_binomial(problem: Problem, _: None, settings: Settings) -> Outlook:
    """Order up to a quantile of the negative binomial with the forecast's mean.

    A rate known from n periods adds cover / n to the variance, in proportion.
    """
    evidence = np.clip(np.isfinite(problem.panel.values).sum(axis=1), 1, None)
    per_week = max(periods_per_year(problem.panel.period) / 52, 1)
    evidence = np.minimum(evidence, RATE_EVIDENCE * per_week)[:, None]
    shape = partial(distributions.negative_binomial, whole=problem.whole_units)
    return _outlook("negative_binomial", problem, shape, lambda n: 1 + n / evidence, settings)


def _outlook(
    name: str, problem: Problem, shape: Shape, growth: Growth, settings: Settings
) -> Outlook:
    cover, made = Cover.of(problem), problem.forecast
    need = demand = shape(*_moments(problem, cover.lengths, growth))
    if settings.purchasing.service_measure == "fill_rate":
        need = fill_rate_need(demand, shape(*_moments(problem, cover.leads, growth)))
    policy = labels(name, problem)
    return Outlook(policy, made.model, made.mean, demand, need, np.zeros(len(policy)))


def _moments(
    problem: Problem, lengths: np.ndarray, growth: Growth
) -> tuple[np.ndarray, np.ndarray]:
    """The mean and variance of demand over equally likely `lengths` [items, k].

    Var = E[variance given the length] + Var[mean given the length]. Errors grow with the season.
    """
    made = problem.forecast
    factors = made.factors[:, problem.panel.values.shape[1] :]
    sums = sum_ahead(made.mean, lengths)
    mean = row_mean(sums)
    errors = sum_ahead(np.maximum(factors, factors**2), lengths) * growth(lengths)
    return mean, made.spread**2 * row_mean(errors) + row_mean((sums - mean[:, None]) ** 2)

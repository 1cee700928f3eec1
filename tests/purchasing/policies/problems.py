"""Problems made straight from arrays of weekly demand."""

from dataclasses import dataclass, fields, is_dataclass, replace
from datetime import date
from types import SimpleNamespace

import numpy as np
import pandas as pd

from planning.distributions.cover import Cover
from planning.forecasting import point
from planning.forecasting.probabilistic.interface import ForecastInputs
from planning.inventory.policies.interface import PolicyInputs
from planning.purchasing import policies
from planning.series.classes import demand_classes
from planning.series.panel import Panel
from planning.settings.load import parse_settings

HORIZON = 12


def settings(policy="auto", **purchasing):
    return parse_settings({"purchasing": {"policy": policy, **purchasing}})


def lumpy(items, weeks, seed=0):
    """Synthetic negative binomial demand, from rare to brisk."""
    random = np.random.default_rng(seed)
    mean = np.geomspace(0.3, 30, items)[:, None]
    return random.poisson(mean * random.gamma(1.0, 1.0, (items, weeks))).astype(float)


@dataclass(frozen=True)
class Problem:
    known: ForecastInputs
    terms: PolicyInputs


def problem(values, lead_days=14, whole=True, chosen=None, **terms):
    values, chosen = np.atleast_2d(np.array(values, float)), chosen or settings()
    each = np.ones(len(values))
    panel = Panel(
        date(2026, 3, 2),
        "week",
        np.array([f"I{row:04d}" for row in range(len(values))], object),
        np.full(len(values), "main", object),
        np.full(len(values), "", object),
        values,
        each * whole > 0,
        demand_classes(values),
        pd.DataFrame(),
    )
    made = point.forecast_panel(panel, point.fit_pool(panel, chosen), HORIZON, chosen)
    usual = {"service_level": 0.95, "lot_size": 0, "min_order": 0, "on_hand": 0}
    given = {name: each * value for name, value in (usual | terms).items()}
    cover = Cover(each[:, None] * lead_days / 7, each)
    return Problem(
        ForecastInputs(panel, made, cover, panel.whole, given["service_level"]),
        PolicyInputs(arrivals=np.zeros((len(values), HORIZON)), **given),
    )


def expecting(mean, spread, weight=0.1, **terms):
    """One item in any fraction of a unit, whose weekly forecast and error are given."""
    posed = problem(np.full(60, mean), **{"whole": False, **terms})
    made = replace(posed.known.point, spread=np.array([float(spread)]), weight=np.array([weight]))
    return replace(posed, known=replace(posed.known, point=made))


def rows_of(value, rows):
    """Nested dataclasses of arrays, cut to `rows`."""
    if is_dataclass(value):
        parts = {each.name: rows_of(getattr(value, each.name), rows) for each in fields(value)}
        return replace(value, **parts)
    return value[rows] if isinstance(value, np.ndarray) and len(value) else value


def fit_pool(posed, chosen):
    return policies.fit_pool(posed.known, chosen)


def set_levels(posed, pool, chosen):
    """The forecast and the levels, under the names of the published columns."""
    forecast = policies.predict(posed.known, pool, chosen)
    terms = replace(
        posed.terms,
        fill_rate=chosen.purchasing.service_measure == "fill_rate",
        lost_sales=chosen.purchasing.shortage == "lost",
    )
    return SimpleNamespace(
        **policies.set_levels(forecast.demand, terms, pool, chosen)._asdict(),
        expected_demand=forecast.demand.expected,
        quantiles=forecast.demand.quantiles,
        forecast=forecast.demand.mean,
        policy=forecast.method,
        model=forecast.model,
    )


def levels(posed, policy="auto", **purchasing):
    chosen = settings(policy, **purchasing)
    return set_levels(posed, fit_pool(posed, chosen), chosen)

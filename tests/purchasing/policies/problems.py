"""Problems made straight from arrays of weekly demand."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from planning.forecasting import nightly
from planning.purchasing import policies
from planning.purchasing.problem import Problem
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
    forecast = nightly.forecast_panel(panel, nightly.fit_pool(panel, chosen), HORIZON, chosen)
    usual = {"review_days": 7, "service_level": 0.95, "demand_factor": 1}
    usual |= dict.fromkeys(["lot_size", "min_order", "on_hand"], 0)
    return Problem(
        panel=panel,
        forecast=forecast,
        lead_days=each[:, None] * lead_days,
        whole_units=panel.whole,
        arrivals=np.zeros((len(values), HORIZON)),
        **{name: each * value for name, value in (usual | terms).items()},
    )


def expecting(mean, spread, **terms):
    """One item in any fraction of a unit, whose weekly forecast and error are given."""
    posed = problem(np.full(60, mean), **{"whole": False, **terms})
    return replace(posed, forecast=replace(posed.forecast, spread=np.array([float(spread)])))


def rows_of(posed, rows):
    arrays = {name: v[rows] for name, v in vars(posed).items() if isinstance(v, np.ndarray)}
    made = {name: v[rows] for name, v in vars(posed.forecast).items() if isinstance(v, np.ndarray)}
    forecast = replace(posed.forecast, **made)
    return replace(posed, panel=posed.panel.take(rows), forecast=forecast, **arrays)


def levels(posed, policy="auto", **purchasing):
    chosen = settings(policy, **purchasing)
    return policies.set_levels(posed, policies.fit_pool(posed, chosen), chosen)

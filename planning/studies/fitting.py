"""Which fitting cost gives the best stock for its service (Kourentzes, Trapero and Barrow, 2019).

SES is refitted with each cost in each period of a test span, and its forecasts and variance set
an order-up-to level. Demand that finds no stock is lost.
"""

from dataclasses import dataclass
from datetime import date
from itertools import product
from typing import cast

import numpy as np
import pandas as pd
from scipy.special import ndtri

from planning.forecasting.estimation.costs import COSTS
from planning.forecasting.estimation.recursions import SES, WEIGHT, lead_time_variance, levels
from planning.forecasting.estimation.weights import fitted_parameters
from planning.forecasting.metrics import observed_mean, outcomes, relative_geometric_mean, score
from planning.forecasting.options import Options
from planning.inventory.simulation import simulate
from planning.progress import Progress
from planning.series.seeds import sample
from planning.settings import Settings
from planning.settings.forecasting import Fitting
from planning.studies.finding import Chart, Finding
from planning.studies.sampling import items_used, study_panel, without_gaps
from planning.tables.frames import Frames

QUESTION = "Which fitting cost gives the best stock for its service?"
# The paper's design. Its lead times include the review period, so they are covers.
COVERS, TARGETS, TEST_PERIODS, BENCHMARK = (3, 5), (0.90, 0.95, 0.99), 52, "mse"
# The test span is at most this share of the history, and each fit sees at most so many periods.
TEST_SHARE, MOST_PERIODS = 1 / 3, 209
MOST_ITEMS, LEAST_ITEMS, LEAST_PERIODS, LEAST_DEMANDS = 300, 10, 12, 4
SURE = 1.96
"""Standard errors on each side of a 95% interval."""


@dataclass(frozen=True)
class Fit:
    """SES as fitted before each period of the test span: `[item, period]`."""

    level: np.ndarray
    weight: np.ndarray
    variance: np.ndarray


def run(tables: Frames, as_of: date, settings: Settings, progress: Progress) -> Finding:
    panel = study_panel(tables, as_of, settings)
    values = without_gaps(panel.values)[:, -MOST_PERIODS:]
    first = values.shape[1] - min(TEST_PERIODS, int(TEST_SHARE * values.shape[1]))
    able = np.flatnonzero(
        (np.isfinite(values[:, :first]).sum(axis=1) >= LEAST_PERIODS)
        & ((values[:, :first] > 0).sum(axis=1) >= LEAST_DEMANDS)
    )
    if len(able) < LEAST_ITEMS or values.shape[1] - first < LEAST_PERIODS:
        return Finding(
            QUESTION,
            f"The data cannot say: it takes {round(LEAST_PERIODS / TEST_SHARE)} periods of "
            f"history, and {LEAST_ITEMS} items with {LEAST_DEMANDS} demands before its last third.",
        )
    values = values[able[sample(panel.item_id[able], MOST_ITEMS)]]
    fits: dict[tuple[str, int, float], Fit] = {}
    results = []
    for cost, cover, target in progress(list(product(COSTS, COVERS, TARGETS)), "Fitting"):
        # Only the simulation knows the target, so the other fits serve all three.
        key = cost, cover, target if cost == "inventory" else TARGETS[0]
        if key not in fits:
            options = Options(fitting=cast(Fitting, cost), cover=cover, service_level=target)
            fits[key] = _refit(values, first, options)
        result = _errors(values, first, fits[key], cover) | _stock(values, fits[key], cover, target)
        results.append(pd.DataFrame(result).assign(fitting=cost, cover=cover, target=target))
    found = _tables(pd.concat(results).rename_axis("item").reset_index())
    answer, setting = _answer(found["costs"], settings.forecasting.fitting)
    return Finding(
        QUESTION,
        answer,
        setting,
        notes=[
            f"{items_used(len(values), len(able))}, and tests on their last "
            f"{values.shape[1] - first} observed periods. The design is that of Kourentzes, "
            "Trapero and Barrow (2019).",
            "Errors are geometric means of ratios to `mse`: `rmse` per period, `rmsce` summed over "
            "the cover, and `ame` for bias. They leave out items with no demand in the test. Stock "
            "and lost demand are in periods of mean demand.",
            "`stock_cost` prices stock and shortage so that the target is the cheapest service. "
            "`saving` is its fall from `mse`, with a 95% interval over the items.",
            "As in the paper, the model is SES alone with a normal safety stock. The nightly plan "
            "sets its levels otherwise, so confirm any change with `planning backtest`.",
        ],
        tables=found,
        charts=[
            Chart("Saving on mse in stock and shortage", "dot", "costs", "fitting", "saving"),
            Chart("Stock against lost demand", "line", "curves", "stock", "lost", "fitting"),
            Chart("Service against target", "line", "curves", "target", "service", "fitting"),
            Chart("Bias, relative to mse", "bar", "costs", "fitting", "ame"),
        ],
    )


def _refit(values: np.ndarray, first: int, options: Options) -> Fit:
    steps = []
    for origin in range(first, values.shape[1]):
        past = values[:, :origin].copy()
        parameters = fitted_parameters(SES, past, options)
        path = levels(SES, past, parameters)
        squares = (past - path[:, :-1]) ** 2
        variance = np.nansum(squares, axis=1) / (np.isfinite(squares).sum(axis=1) - 2)
        steps.append((path[:, -1], parameters[:, WEIGHT], variance))
    return Fit(*np.stack(steps, axis=-1))


def _errors(values: np.ndarray, first: int, fit: Fit, cover: int) -> dict[str, np.ndarray]:
    """Equations 10 to 12, over the origins whose whole cover was seen.

    An item with no demand in the test span has none. Its forecasts fade toward zero at their own
    pace, and the ratio of two such errors would swamp all the others.
    """
    origins = np.arange(first, values.shape[1] - cover + 1)
    actual, history = outcomes(values, origins, cover), values[:, :first]
    sold = (values[:, first:] > 0).any(axis=1, keepdims=True)
    forecast = np.where(sold, fit.level[:, : len(origins)], np.nan)[..., np.newaxis]
    return {
        "rmse": score("srmse", actual, forecast, history),
        "rmsce": score("smae", actual.sum(axis=2), cover * forecast[..., 0], history),
        "ame": np.abs(score("sme", actual, forecast, history)),
    }


def _stock(values: np.ndarray, fit: Fit, cover: int, target: float) -> dict[str, np.ndarray]:
    """Order up to equation 15. What happens before the first order can arrive is left out."""
    history, demand = np.split(values, [-fit.level.shape[1]], axis=1)
    spread = np.sqrt(lead_time_variance(fit.variance, fit.weight, cover))
    up_to = cover * fit.level + ndtri(target) * spread
    replay = simulate(demand, up_to, up_to, cover - 1, opening=up_to[:, 0], lost=True)
    usual = observed_mean(history)[:, np.newaxis]
    series = {
        "service": replay.served,
        "stock": replay.held / usual,
        "lost": replay.missed / usual,
        "stock_cost": replay.cost(target) / usual,
    }
    return {name: outcome[:, cover - 1 :].mean(axis=1) for name, outcome in series.items()}


def _tables(results: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """`results` has a row per item, fitting cost, cover and target."""
    benchmark = results[results["fitting"] == BENCHMARK]
    pairs = results.merge(benchmark, on=["item", "cover", "target"], suffixes=("", "_benchmark"))
    tables = {}
    for name, keys in (
        ("costs", ["fitting"]),
        ("curves", ["fitting", "target"]),
        ("trials", ["fitting", "cover", "target"]),
    ):
        tables[name] = pairs.groupby(keys, sort=False)[pairs.columns].apply(_summary).reset_index()
    tables["costs"] = tables["costs"].sort_values("stock_cost", kind="stable", ignore_index=True)
    return tables


def _summary(pairs: pd.DataFrame) -> pd.Series:
    errors = {
        name: relative_geometric_mean(pairs[name].to_numpy(), pairs[f"{name}_benchmark"].to_numpy())
        for name in ("rmse", "rmsce", "ame")
    }
    costs = pairs.groupby("item")[["stock_cost", "stock_cost_benchmark"]].mean()
    savings = (costs["stock_cost_benchmark"] - costs["stock_cost"]) / costs.iloc[:, 1].mean()
    return pd.Series(
        {
            **errors,
            **pairs[["service", "stock", "lost", "stock_cost"]].mean().to_dict(),
            "service_less_target": (pairs["service"] - pairs["target"]).mean(),
            "saving": savings.mean(),
            "saving_low": savings.mean() - SURE * savings.sem(),
            "saving_high": savings.mean() + SURE * savings.sem(),
        }
    )


def _answer(costs: pd.DataFrame, current: str) -> tuple[str, str | None]:
    """The answer, and the setting to change when a cost surely beats the benchmark."""
    simulated = costs.set_index("fitting").loc["inventory"]
    paper = (
        f"Fitting by simulation changes bias by {simulated['ame'] - 1:+z.0%}, error by "
        f"{simulated['rmse'] - 1:+z.0%} and the cost of stock by {-simulated['saving']:+z.0%}."
    )
    better = costs[costs["saving_low"] > 0]
    if better.empty:
        return f"No cost is surely cheaper in stock than one-step squared error. {paper}", None
    best = better.iloc[0]
    return (
        f"`{best['fitting']}` costs {best['saving']:.1%} less in stock and shortage than one-step "
        f"squared error ({best['saving_low']:.1%} to {best['saving_high']:.1%}). {paper}",
        None if best["fitting"] == current else f'forecasting.fitting = "{best["fitting"]}"',
    )

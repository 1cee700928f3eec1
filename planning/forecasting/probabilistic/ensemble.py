"""The default: blend the policies by what they would have cost lately, and watch the service.

Each item's latest reviews are held back from learning and replayed. A few months of demand can
mislead, so the blend leaves its usual weights only as far as the saving repays.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from planning.distributions.quantiles import QUANTILE_LEVELS, quantile, with_odds
from planning.forecasting.probabilistic import pooled
from planning.forecasting.probabilistic.episodes import latest_episodes
from planning.forecasting.probabilistic.history import History
from planning.forecasting.probabilistic.interface import Forecast, ForecastInputs, Quantiles
from planning.forecasting.probabilistic.moments import Moments, first_origin
from planning.forecasting.probabilistic.parametric import (
    negative_binomial,
    skewed_errors,
    smoothing_errors,
)
from planning.forecasting.probabilistic.training import AMPLE_ITEMS, QuantileNetwork
from planning.inventory.service_control import Service, watch
from planning.inventory.validation import ValidationSimulation
from planning.series.seeds import sample
from planning.settings import Settings

CANDIDATES = ("pooled", "negative_binomial", "order_up_to")
BLEND = "blend"

LEAST_POOLED, MOST_POOLED = 0.5, 0.85
"""The usual weight of `pooled`, from few items to ample. The rest is the negative binomial's."""

STEPS = 8
"""Weights are tried in eighths, and that of `order_up_to` in quarters."""

SHRINKAGE_PENALTY = 0.1
"""The share of cost that weights must save, per squared distance from the usual ones."""

MOST_ITEMS, FEWEST_ITEMS = 2000, 12


@dataclass(frozen=True)
class Ensemble:
    """The weight of each of `CANDIDATES`, and how they fared."""

    network: QuantileNetwork | None
    weights: np.ndarray
    costs: np.ndarray
    """Each candidate's cost over the blend's; NaN where it could not be tried."""
    service: Service


def fit(inputs: ForecastInputs, settings: Settings) -> Ensemble | None:
    """None if too few items have a past to replay.

    `pooled` makes its own forecast, so it is left out where a model is asked for by name.
    """
    history = History.of(inputs, settings)
    cover = inputs.cover.at_most(history.periods / 2)
    able = np.flatnonzero((history.values > 0).sum(axis=1) > 1)
    items = able[sample(inputs.panel.item_id[able], MOST_ITEMS)]
    episodes = latest_episodes(history, cover, items, first_origin(inputs))
    rows, origins = (
        episodes.rows.ravel(),
        np.maximum(episodes.origins.ravel(), first_origin(inputs)),
    )
    known = history.smoothed(rows, origins)
    weight = (episodes.known.ravel() * known.experienced / known.scale).reshape(episodes.rows.shape)
    if weight.any(axis=1).sum() < FEWEST_ITEMS:
        return None
    simulation = ValidationSimulation(
        episodes, inputs.service_level[episodes.rows], history.whole[episodes.rows], weight
    )

    is_free = settings.purchasing.model == "auto"
    both = pooled.learn_and_hold_back(history, cover) if is_free else None
    tried = _formulas(Moments.past(inputs, cover, rows, origins), settings)
    tried.insert(
        0, pooled.predict_quantiles(both[1], history, cover, rows, origins)[0] if both else tried[0]
    )
    levels = np.stack([simulation.level(each.demand) for each in tried], axis=-1)
    usual = np.interp(len(able), [0, AMPLE_ITEMS], [LEAST_POOLED, MOST_POOLED]) if both else 0.0
    weights = weigh(simulation, levels, np.array([usual, 1 - usual, 0.0]))

    alone = np.array([simulation.cost(levels[..., k]).sum() for k in range(len(tried))])
    costs = (alone + 1e-9) / (simulation.cost(levels @ weights).sum() + 1e-9)
    costs[0] = costs[0] if both else np.nan
    service = watch(simulation, _mixed(tried, weights).base_stock, history.fill_rate)
    return Ensemble(both[0] if both else None, weights, costs, service)


def predict(inputs: ForecastInputs, blend: Ensemble | None, settings: Settings) -> Forecast:
    """With nothing learned, and for items with under two demands, the negative binomial."""
    if blend is None:
        return negative_binomial(inputs, None, settings)
    tried = _formulas(Moments.tonight(inputs), settings)
    fallback = Forecast.of("negative_binomial", inputs, tried[0])
    history, rows = History.of(inputs, settings), np.arange(len(inputs.panel))
    learned, tonight = tried[0], np.full(len(rows), history.periods)
    if blend.network:
        learned = pooled.predict_quantiles(blend.network, history, inputs.cover, rows, tonight)[0]
    name = CANDIDATES[blend.weights.argmax()] if blend.weights.max() == 1 else BLEND
    forecast = Forecast.of(name, inputs, _mixed([learned, *tried], blend.weights))
    if blend.service.odds_multiplier != 1:
        chances = with_odds(QUANTILE_LEVELS, blend.service.odds_multiplier)
        need = [
            quantile(forecast.demand.base_stock, np.full(len(rows), chance)) for chance in chances
        ]
        forecast = replace(
            forecast, demand=replace(forecast.demand, base_stock=np.column_stack(need))
        )
    return forecast.where((history.values > 0).sum(axis=1) > 1, fallback)


def _formulas(expected: Moments, settings: Settings) -> list[Quantiles]:
    return [skewed_errors(expected, settings), smoothing_errors(expected, settings)]


def _mixed(tried: list[Quantiles], weights: np.ndarray) -> Quantiles:
    """The weighted mean of quantiles, which are again quantiles."""
    sides = zip(*tried, strict=True)
    return Quantiles(*(np.add.reduce(np.array(side) * weights[:, None, None]) for side in sides))


def weigh(simulation: ValidationSimulation, levels: np.ndarray, usual: np.ndarray) -> np.ndarray:
    """The cheapest weights for `levels` [episodes, reviews, candidates], reluctance included."""
    most_pooled = STEPS if usual[0] else 0
    pairs = product(range(most_pooled + 1), range(0, STEPS + 1, 2))
    grid = np.array([(a, STEPS - a - c, c) for a, c in pairs if a + c <= STEPS]) / STEPS
    costs = np.array([simulation.cost(levels @ weights).sum() for weights in grid])
    distance = np.square(grid - usual).sum(axis=1)
    return grid[np.argmin((costs + 1e-9) * (1 + SHRINKAGE_PENALTY * distance))]

"""The default forecast: the quantile networks, tempered by a simple model, under service control.

The simple model is the negative binomial around the point forecast. It stands alone for an item
with too little history, and wherever the settings say which models are to forecast.
"""

from dataclasses import dataclass, replace

import numpy as np

from planning.distributions import families
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.distributions.quantiles import (
    QUANTILE_LEVELS,
    quantile,
    standard_deviation,
    with_odds,
)
from planning.forecasting.probabilistic import pooled
from planning.forecasting.probabilistic.blending import blend
from planning.forecasting.probabilistic.episodes import latest_episodes
from planning.forecasting.probabilistic.features import Past
from planning.forecasting.probabilistic.interface import Forecast, ForecastInputs, labels
from planning.forecasting.probabilistic.moments import Moments, first_origin
from planning.forecasting.probabilistic.parametric import negative_binomial, skewed_errors
from planning.forecasting.probabilistic.pooled import QuantileNetworks
from planning.inventory.service_control import Service, control_service
from planning.inventory.validation import ValidationSimulation
from planning.series.panel import Panel
from planning.series.seeds import sample
from planning.settings import Settings
from planning.settings.forecasting import ForecastingSettings

CANDIDATES = POOLED, SIMPLE, BLEND = "pooled", "negative_binomial", "blend"
NETWORK_MODEL, BLENDED_MODEL = "quantile_network", "ensemble"
"""The names under which policies and models are published."""

MODEL_SETTINGS = {"candidates", "selection", "selection_measure", "fitting", "seasons"}
"""A change to one of these is a choice of the classic models, which the networks would overrule."""


FEWEST_VALIDATED, MOST_VALIDATED = 12, 2000
"""The items whose latest reviews are replayed."""


@dataclass(frozen=True)
class Ensemble:
    """What was learned across items, and how it fared on each item's latest reviews."""

    networks: QuantileNetworks | None
    costs: np.ndarray
    """Each of `CANDIDATES`' cost over that of the one in use; NaN where it was not tried."""
    service: Service | None


def fit(inputs: ForecastInputs, settings: Settings) -> Ensemble:
    """Fine-tune the networks, and replay the latest reviews, which they had not seen."""
    history = inputs.history
    cover = inputs.cover.at_most(history.periods / 2)
    networks, blind = None, None
    if _is_free(settings):
        networks, blind = pooled.fit(history, cover, inputs.panel.category)

    able = np.flatnonzero((history.values > 0).sum(axis=1) > 1)
    items = able[sample(inputs.panel.item_id[able], MOST_VALIDATED)]
    episodes = latest_episodes(history, cover, items, first_origin(inputs))
    rows, origins = (
        episodes.rows.ravel(),
        np.maximum(episodes.origins.ravel(), first_origin(inputs)),
    )
    past = Past.of(history, rows, origins)
    weight = episodes.known * (past.is_established / past.scale).reshape(episodes.rows.shape)
    if weight.any(axis=1).sum() < FEWEST_VALIDATED:
        return Ensemble(networks, np.full(len(CANDIDATES), np.nan), None)

    moments = Moments.past(inputs, cover, rows, origins)
    used = skewed_errors(moments, settings)
    tried = {SIMPLE: used}
    if blind:
        made = pooled.predict(blind, past, moments.cover, inputs.panel.category[rows])
        tried[POOLED] = made.over(moments.factors, moments.cover, moments.whole)
        tried[BLEND] = used = blend(tried[POOLED], used, past)
    simulation = ValidationSimulation(
        episodes, inputs.service_level[episodes.rows], history.whole[episodes.rows], weight
    )
    costs = np.array(
        [simulation.cost(tried[name]) if name in tried else np.nan for name in CANDIDATES]
    )
    service = control_service(simulation, used, settings.purchasing.service_measure == "fill_rate")
    return Ensemble(networks, (costs + 1e-9) / (simulation.cost(used) + 1e-9), service)


def predict(inputs: ForecastInputs, fitted: Ensemble, settings: Settings) -> Forecast:
    """The blend, recalibrated where a cycle service fell short lately."""
    forecast = simple = negative_binomial(inputs, None, settings)
    if fitted.networks:
        learned, able = _from_networks(inputs, fitted.networks)
        names = labels(BLENDED_MODEL, inputs), labels(BLEND, inputs)
        forecast = Forecast(blend(learned, simple.demand, inputs.past), *names).where(able, simple)
    if fitted.service and settings.purchasing.service_measure == "cycle":
        forecast = replace(forecast, demand=_recalibrated(forecast.demand, fitted.service))
    return forecast


def fit_networks(inputs: ForecastInputs, settings: Settings) -> QuantileNetworks | None:
    """For the policy `pooled`, which has neither blend nor service control."""
    cover = inputs.cover.at_most(inputs.history.periods / 2)
    return (
        pooled.fit(inputs.history, cover, inputs.panel.category)[0] if _is_free(settings) else None
    )


def predict_by_networks(
    inputs: ForecastInputs, networks: QuantileNetworks | None, settings: Settings
) -> Forecast:
    """The networks' distribution, and the simple model's where they have none."""
    simple = negative_binomial(inputs, None, settings)
    if networks is None:
        return simple
    learned, able = _from_networks(inputs, networks)
    return Forecast(learned, labels(NETWORK_MODEL, inputs), labels(POOLED, inputs)).where(
        able, simple
    )


def _is_free(settings: Settings) -> bool:
    chosen, usual = (
        each.model_dump(include=MODEL_SETTINGS)
        for each in (settings.forecasting, ForecastingSettings())
    )
    return settings.purchasing.model == "auto" and chosen == usual


def _from_networks(
    inputs: ForecastInputs, networks: QuantileNetworks
) -> tuple[LeadTimeDemand, np.ndarray]:
    """Their distribution, and the rows that it serves: not those whose days say more."""
    panel, able = inputs.panel, inputs.past.is_established
    learned = pooled.tonight(networks, inputs.past, inputs.cover, panel.category)
    if panel.dispersion is None:
        return learned, able
    return _with_unseen_noise(learned, panel), able & ~(
        panel.is_young & np.isfinite(panel.dispersion)
    )


def _with_unseen_noise(demand: LeadTimeDemand, panel: Panel) -> LeadTimeDemand:
    """Monthly totals look calm once spread over weeks. The variance is at least the months'."""
    dispersion = np.nan_to_num(np.asarray(panel.dispersion))
    rows = np.flatnonzero(dispersion)
    mean, quantiles = demand.expected[rows], demand.quantiles.copy()
    is_calm = standard_deviation(quantiles[rows]) ** 2 < dispersion[rows] * mean
    rows, mean = rows[is_calm], mean[is_calm]
    quantiles[rows] = families.negative_binomial(mean, dispersion[rows] * mean, demand.whole[rows])
    return replace(
        demand, quantiles=quantiles, dispersion=np.maximum(demand.dispersion, dispersion)
    )


def _recalibrated(demand: LeadTimeDemand, service: Service) -> LeadTimeDemand:
    if service.odds_multiplier == 1:
        return demand
    levels = with_odds(QUANTILE_LEVELS, service.odds_multiplier)
    quantiles = [quantile(demand.quantiles, min(level, 1)) for level in levels]
    return replace(demand, quantiles=np.column_stack(quantiles))

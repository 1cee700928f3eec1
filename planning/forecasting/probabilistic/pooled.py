"""Whole distributions of demand: a smoothed guess per item, corrected by what all items teach."""

from dataclasses import replace

import numpy as np

from planning.distributions.cover import Cover
from planning.forecasting.probabilistic import training
from planning.forecasting.probabilistic.common_trend import fit_common_trend
from planning.forecasting.probabilistic.episodes import first_of_latest, sample_episodes
from planning.forecasting.probabilistic.features import DEMAND, NEED, review
from planning.forecasting.probabilistic.history import History
from planning.forecasting.probabilistic.interface import Forecast, ForecastInputs, Quantiles
from planning.forecasting.probabilistic.parametric import negative_binomial
from planning.forecasting.probabilistic.training import QuantileNetwork, corrected
from planning.settings import Settings

MOST_RUNS = 16000

FEWEST_ITEMS, FEWEST_REVIEWS = 12, 2000
"""With less to learn from, each item's own forecast does better."""


def fit(inputs: ForecastInputs, settings: Settings) -> QuantileNetwork | None:
    history = History.of(inputs, settings)
    both = learn_and_hold_back(history, inputs.cover.at_most(history.periods / 2))
    return both[0] if both else None


def learn_and_hold_back(
    history: History, cover: Cover
) -> tuple[QuantileNetwork, QuantileNetwork] | None:
    """The network, and one blind to each item's latest run; None if there is too little."""
    if len(cover.review) < FEWEST_ITEMS:
        return None
    history, random = history.under(fit_common_trend(history)), np.random.default_rng(0)
    episodes = sample_episodes(history, cover, MOST_RUNS, random)
    reviews = review(history, cover, episodes.rows, episodes.origins)
    episodes = replace(
        episodes, known=episodes.known & reviews.experienced.reshape(episodes.known.shape)
    )
    held_back = episodes.origins >= first_of_latest(history, cover)[episodes.rows]
    earlier = episodes.known & ~held_back
    if (
        episodes.known.sum() < FEWEST_REVIEWS
        or len(np.unique(episodes.rows[earlier])) < FEWEST_ITEMS
    ):
        return None
    return training.learn(episodes, reviews, held_back, history, random)


def predict(
    inputs: ForecastInputs, network: QuantileNetwork | None, settings: Settings
) -> Forecast:
    """Items with under two demands, and portfolios too small, get the negative binomial."""
    fallback = negative_binomial(inputs, None, settings)
    if network is None:
        return fallback
    history, rows = History.of(inputs, settings), np.arange(len(inputs.panel))
    tonight = np.full(len(rows), history.periods)
    quantiles, able = predict_quantiles(network, history, inputs.cover, rows, tonight)
    return Forecast.of("pooled", inputs, quantiles).where(able, fallback)


def predict_quantiles(
    network: QuantileNetwork, history: History, cover: Cover, rows: np.ndarray, origins: np.ndarray
) -> tuple[Quantiles, np.ndarray]:
    """The quantiles at these reviews, and whether each had history enough for them."""
    reviews = review(history.under(network.trend), cover, rows, origins)
    outputs = network.outputs(reviews)
    sides = (corrected(reviews, outputs, side).astype(float) for side in (DEMAND, NEED))
    return Quantiles(*sides), reviews.experienced

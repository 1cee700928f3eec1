"""Quantile networks for the covers that hold a promotion, trained each night on the past ones.

They have the outputs and the loss of `probabilistic.quantile_loss`, so they learn how wide and
how skewed lifts are, and what it costs to have stock left after one. Each is tried on the items
that it never saw, and they have a say only as far as they beat the tracks there.
"""

from dataclasses import dataclass

import numpy as np

from planning.distributions.cover import Cover
from planning.distributions.families import negative_binomial
from planning.distributions.quantiles import QUANTILE_LEVELS
from planning.forecasting.probabilistic import quantile_loss
from planning.forecasting.probabilistic.episodes import sample_episodes
from planning.forecasting.probabilistic.features import Reviews
from planning.forecasting.probabilistic.history import History
from planning.forecasting.probabilistic.network import Network, Schedule, train
from planning.forecasting.probabilistic.training import Objective, Scaling, TrainingSet
from planning.forecasting.promotions.history import PromotedHistory
from planning.forecasting.promotions.reviews import Calendar, Covers
from planning.inventory.validation import Episodes
from planning.series.seeds import seeds


@dataclass(frozen=True)
class Training:
    """How the networks are trained and tried."""

    fewest_items: int = 8
    fewest_reviews: int = 300
    """With fewer items, or fewer past covers that held a promotion, there are no networks."""
    most_episodes: int = 4000
    folds: int = 3
    """A network for each, trained on the items of the others."""
    width: int = 32
    batch_episodes: int = 40
    targets: tuple[float, ...] = (0.8, 0.95)
    """The service levels at which they are tried."""
    least_saving: float = 0.02
    full_saving: float = 0.08
    """Their say grows from none to all between these shares of cost saved."""
    even_uplift: float = 0.1
    """A cover to which promotions add this share gives them half of that say."""


TRAINING = Training()
SCHEDULE = Schedule(steps=150, learning_rate=0.004, weight_decay=0.3)
OBJECTIVE = Objective(carry_over=0.75, usual_spread=1.0)


@dataclass(frozen=True)
class LiftNetworks:
    """`weights` has a row per network, and `scaling` the rows of a `Scaling`."""

    widths: np.ndarray
    weights: np.ndarray
    scaling: np.ndarray
    say: float

    def predict(self, reviews: Reviews) -> tuple[np.ndarray, np.ndarray]:
        """The mean `[review]` and the quantiles `[review, QUANTILE_LEVELS]`, in stock units."""
        inputs, scaled = (
            Scaling(*self.scaling)(reviews.features),
            quantile_loss.in_units(reviews, float),
        )
        mean, quantiles = np.zeros(len(inputs)), np.zeros((len(inputs), len(QUANTILE_LEVELS)))
        for weights in self.weights:
            outputs = Network(self.widths, weights).predict(inputs).astype(float)
            made = quantile_loss.moments(outputs, scaled)
            mean += made.mean
            quantiles += quantile_loss.quantiles(outputs, made, scaled)
        unit = reviews.unit / len(self.weights)
        return mean * unit, quantiles * unit[:, None]

    def weight(self, base: np.ndarray, added: np.ndarray) -> np.ndarray:
        """Their share in the forecast of covers to whose `base` demand promotions add so much."""
        return self.say * added / (added + TRAINING.even_uplift * base + 1e-12)


def fit_networks(history: PromotedHistory, cover: Cover) -> LiftNetworks | None:
    """None if there is too little to learn from, or if they save too little."""
    panel, plan, random = history.panel, TRAINING, np.random.default_rng(0)
    sold = History.of(panel.values, history.season, panel.whole, panel.period)
    cover = cover.at_most(sold.periods / 2)
    spacing = round(1 / history.weeks)
    drawn = sample_episodes(sold, cover, plan.most_episodes, random, 4 * spacing, spacing)
    covers = _past_covers(history, cover, drawn.rows.ravel(), np.maximum(drawn.origins.ravel(), 1))
    mean, added, variance = covers.moments()
    is_promoted = drawn.known.ravel() & (added > plan.even_uplift * (mean - added))
    items = np.unique(seeds(panel.item_id[np.unique(covers.rows[is_promoted])]))
    if len(items) < plan.fewest_items or is_promoted.sum() < plan.fewest_reviews:
        return None

    reviews = covers.reviews()
    weight = np.sqrt(reviews.unit / reviews.scale)
    outcomes = quantile_loss.Outcomes(drawn.over_cover, drawn.until_next, drawn.known)
    examples = TrainingSet.of(reviews, outcomes, weight / weight[drawn.known.ravel()].mean())
    scaling = Scaling.of(reviews.features[drawn.known.ravel()])
    fold = (np.searchsorted(items, seeds(panel.item_id)) % plan.folds)[drawn.rows]
    widths = np.array([reviews.features.shape[1], plan.width, quantile_loss.OUTPUTS])
    plain = negative_binomial(mean, variance, panel.whole[covers.rows])
    blended, weights = plain.copy(), []
    for held_out in range(plan.folds):
        seen = examples.only((drawn.known & (fold != held_out))[drawn.known.any(axis=1)])
        batches = seen.batches(scaling, plan.batch_episodes, OBJECTIVE, random)
        weights.append(train(Network.blank(widths.tolist(), random), batches, SCHEDULE).weights)
        network, own = (
            LiftNetworks(widths, weights[-1][None], np.array(scaling), 1.0),
            fold == held_out,
        )
        own = own.ravel()
        learned = network.predict(Reviews(*(part[own] for part in reviews)))[1]
        blended[own] += network.weight(mean - added, added)[own, None] * (learned - plain[own])

    worth = drawn.known / np.maximum(reviews.scale, reviews.unit / 10).reshape(drawn.known.shape)
    counted = worth * is_promoted.reshape(worth.shape).any(axis=1, keepdims=True)
    saving = 1 - _cost(drawn, blended, counted) / _cost(drawn, plain, counted)
    say = float(np.interp(saving, (plan.least_saving, plan.full_saving), (0, 1)))
    return LiftNetworks(widths, np.array(weights), np.array(scaling), say) if say else None


def _past_covers(
    history: PromotedHistory, cover: Cover, rows: np.ndarray, origins: np.ndarray
) -> Covers:
    shares = 1, 1 + history.dip, history.design.summed(history.design.size), history.uplift
    calendar = Calendar(*(history.season * share for share in shares))
    ends = origins[:, None] + cover.lengths[rows]
    return Covers(history, rows, origins, calendar, origins, ends, 1.0)


def _cost(episodes: Episodes, quantiles: np.ndarray, weight: np.ndarray) -> float:
    """Of the stock held and short, had these quantiles been the levels."""
    cost = 1e-12
    for target in TRAINING.targets:
        levels = quantiles[:, np.searchsorted(QUANTILE_LEVELS, target)].reshape(weight.shape)
        replay = episodes.replay(levels * episodes.known)
        cost += (weight * replay.cost(np.full(len(weight), target))).sum()
    return float(cost)

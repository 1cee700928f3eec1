"""Whole distributions of demand from the quantile networks: their priors, fine-tuned on all items.

Several networks are averaged (Lakshminarayanan, Pritzel and Blundell, 2017), since stock keeps
the highest of the errors that differ from night to night.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from planning.distributions.cover import Cover, row_mean, sum_ahead
from planning.distributions.lead_time_demand import LeadTimeDemand
from planning.forecasting.probabilistic import quantile_loss
from planning.forecasting.probabilistic.common_trend import CommonTrend
from planning.forecasting.probabilistic.episodes import first_of_latest, sample_episodes
from planning.forecasting.probabilistic.features import Past, review
from planning.forecasting.probabilistic.history import LONG, History
from planning.forecasting.probabilistic.network import Network, Schedule, anchored, train
from planning.forecasting.probabilistic.prior import load_prior
from planning.forecasting.probabilistic.quantile_loss import Outcomes
from planning.forecasting.probabilistic.training import Objective, TrainingSet
from planning.forecasting.seasonality import OFF_SEASON


@dataclass(frozen=True)
class FineTuning:
    """How far the networks may leave their priors: less far with less to learn from."""

    fewest_items: int = 12
    """With fewer, the priors stand: each item would sway the others."""
    most_episodes: int = 12_000
    """Past episodes that are drawn; more teach nothing new."""
    spacing_years: float = 1 / 26
    """The least time between an episode's reviews, so that it lasts about five months or more."""
    batch_episodes: int = 40
    passes: float = 1.5
    """How often each network sees each episode. This sets the steps."""
    learning_rate: float = 0.001
    anchor_weight: float = 5.0
    """The pull toward the prior's answers on synthetic reviews, with 1,000 items. It goes as one
    over the root of their number, and keeps what the items at hand never showed."""
    carry_over: float = 0.75
    usual_spread: float = 1.0
    """See `Objective`."""
    blind_share: float = 0.4
    """The first network takes this share of its steps without the latest reviews, and is tried on
    them."""


FINE_TUNING = FineTuning()


@dataclass(frozen=True)
class QuantileNetworks:
    """What was learned across items. `weights` has a row per network."""

    trend: CommonTrend
    weights: np.ndarray


class Distribution(NamedTuple):
    """Of the demand over the cover at each review, in stock units."""

    mean: np.ndarray
    quantiles: np.ndarray
    dispersion: np.ndarray
    expert_weights: np.ndarray
    """`[review, EXPERTS]` what each expert's forecast counts for in the mean."""

    def over(self, shape: np.ndarray, cover: Cover, whole: np.ndarray) -> LeadTimeDemand:
        """With the mean spread over the periods in proportion to `shape[review, step]`."""
        mean = shape * (self.mean / row_mean(sum_ahead(shape, cover.lengths)))[:, None]
        return LeadTimeDemand(mean, self.quantiles, self.dispersion, cover, whole)


def fit(
    history: History, cover: Cover, category: np.ndarray
) -> tuple[QuantileNetworks, QuantileNetworks]:
    """The fine-tuned networks, and one that never saw an item's latest reviews."""
    prior, plan = load_prior(), FINE_TUNING
    trend, random = CommonTrend.fit(history, category), np.random.default_rng(0)
    spacing = round(plan.spacing_years * history.year)
    drawn = sample_episodes(history, cover, plan.most_episodes, random, spacing=spacing)
    past = Past.of(history, drawn.rows.ravel(), drawn.origins.ravel())
    known = drawn.known & past.is_established.reshape(drawn.known.shape)
    earlier = known & (drawn.origins < first_of_latest(history, cover)[drawn.rows])
    if len(np.unique(drawn.rows[earlier])) < plan.fewest_items:
        return QuantileNetworks(trend, prior.weights), QuantileNetworks(trend, prior.weights)

    reviews = review(past, cover.take(past.rows), trend, trend.groups(category)[:, past.rows])
    weight = np.sqrt(reviews.unit / reviews.scale)  # Between counting reviews and items alike.
    weight /= weight[known.ravel()].mean()
    examples = TrainingSet.of(reviews, Outcomes(drawn.over_cover, drawn.until_next, known), weight)
    pull = plan.anchor_weight * np.sqrt(1000 / len(np.unique(drawn.rows[known])))
    objective = Objective(plan.carry_over, plan.usual_spread)
    steps = plan.passes * len(examples.weight) / plan.batch_episodes

    def tuned(start: Network, origin: Network, seen: TrainingSet, share: float) -> Network:
        batches = seen.batches(prior.scaling, plan.batch_episodes, objective, random)
        batches = anchored(batches, prior.anchors, origin.predict(prior.anchors), pull, random)
        return train(start, batches, Schedule(1 + int(share * steps), plan.learning_rate))

    first, *others = prior.networks(prior.weights)
    blind = tuned(first, first, examples.only(earlier[known.any(axis=1)]), plan.blind_share)
    networks = [tuned(blind, first, examples, 1 - plan.blind_share)]
    networks += [tuned(each, each, examples, 1) for each in others]
    weights = np.array([network.weights for network in networks])
    return QuantileNetworks(trend, weights), QuantileNetworks(trend, blind.weights[None])


def predict(
    fitted: QuantileNetworks, past: Past, cover: Cover, category: np.ndarray
) -> Distribution:
    """The networks' mean answer at each review. `cover` and `category` have a row for each."""
    prior, reviews = load_prior(), review(past, cover, fitted.trend, fitted.trend.groups(category))
    inputs, scaled = prior.scaling(reviews.features), quantile_loss.in_units(reviews, float)
    unit, answers = reviews.unit, []
    for network in prior.networks(fitted.weights):
        outputs = network.predict(inputs).astype(float)
        made = quantile_loss.moments(outputs, scaled)
        quantiles = quantile_loss.quantiles(outputs, made, scaled) * unit[:, None]
        answers.append((made.mean * unit, quantiles, made.noise * unit, made.weights))
    return Distribution(*(np.mean(part, axis=0) for part in zip(*answers, strict=True)))


def tonight(
    fitted: QuantileNetworks, past: Past, cover: Cover, category: np.ndarray
) -> LeadTimeDemand:
    """The distribution of every row of a history, given its `past` on this morning.

    A cover in the off season says nothing of the level, so the periods after it get the long rate.
    """
    history, made = past.history, predict(fitted, past, cover, category)
    factors = history.factors[:, history.periods :]
    shape = factors * past.path(made.expert_weights, factors.shape[1])
    demand = made.over(shape, cover, history.whole)
    is_off = row_mean(sum_ahead(factors, cover.lengths)) < OFF_SEASON * cover.length
    later = is_off[:, None] & (np.arange(factors.shape[1]) >= cover.lengths[:, -1:])
    return replace(demand, mean=np.where(later, factors * past.rates[LONG, :, None], demand.mean))

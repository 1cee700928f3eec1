"""Make the prior: train the quantile networks on synthetic demand alone.

`python -m planning.forecasting.probabilistic.pretraining` rewrites its file, in seven minutes.
That is needed after any change to the features, the outputs or the seasonal indices.
"""

from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.random import Generator

from planning.distributions.cover import Cover, running_total
from planning.forecasting.probabilistic import synthetic
from planning.forecasting.probabilistic.common_trend import CommonTrend
from planning.forecasting.probabilistic.episodes import EPISODE_REVIEWS
from planning.forecasting.probabilistic.features import Past, review
from planning.forecasting.probabilistic.history import History
from planning.forecasting.probabilistic.network import Network, Schedule, train
from planning.forecasting.probabilistic.prior import Prior, save
from planning.forecasting.probabilistic.quantile_loss import OUTPUTS, Outcomes
from planning.forecasting.probabilistic.training import Objective, Scaling, TrainingSet
from planning.forecasting.seasonality import fit_seasons, season_factors
from planning.series.classes import demand_classes
from planning.series.demand import HISTORY_PERIODS
from planning.series.outliers import without_outliers
from planning.series.panel import Panel
from planning.series.periods import periods_per_year
from planning.settings.purchasing import Period

PORTFOLIOS = 7000
ITEMS = 4, 250
"""The fewest and the most in a portfolio."""
PERIOD_SHARES: dict[Period, float] = {"week": 0.67, "month": 0.26, "day": 0.07}
SPACING_YEARS = 0.01, 0.1
"""The least and the most time between the reviews of an episode."""
ANY_DAY = date(2001, 1, 1)

NETWORKS, ANCHORS = 3, 2500
HIDDEN_WIDTHS = (96, 64)
BATCH_EPISODES = 48
OBJECTIVE = Objective(carry_over=1.0, usual_spread=0.3)
SCHEDULE = Schedule(steps=32_000, learning_rate=0.002, weight_decay=0.05)


def fit_prior(examples: TrainingSet, schedule: Schedule) -> Prior:
    """Train from random weights. Anchors are likelier where a network has most to say."""
    features = examples.reviews.features[examples.outcomes.known]
    scaling, networks = Scaling.of(features), []
    for seed in range(1, NETWORKS + 1):
        random = np.random.default_rng(seed)
        blank = Network.blank((features.shape[1], *HIDDEN_WIDTHS, OUTPUTS), random)
        batches = examples.batches(scaling, BATCH_EPISODES, OBJECTIVE, random)
        networks.append(train(blank, batches, schedule))
    weights = np.array([network.weights for network in networks])
    return Prior(scaling, blank.widths, weights, _anchors(scaling(features[::7]), networks[0]))


def _anchors(inputs: np.ndarray, network: Network) -> np.ndarray:
    chance = np.linalg.norm(network.predict(inputs).astype(float), axis=1) ** 3
    count, random = min(ANCHORS, len(inputs)), np.random.default_rng(0)
    return inputs[random.choice(len(inputs), count, replace=False, p=chance / chance.sum())]


def synthetic_examples(portfolios: int, random: Generator) -> TrainingSet:
    """Reviews of many portfolios, each seen as the nightly job would see it."""
    periods = random.choice(list(PERIOD_SHARES), portfolios, p=list(PERIOD_SHARES.values()))
    return TrainingSet.joined([_examples(period, random) for period in periods])


def _examples(period: Period, random: Generator) -> TrainingSet:
    """An episode per item. Seasons are fitted before it, so the network learns their worth."""
    year, longest = periods_per_year(period), HISTORY_PERIODS[period]
    past = max(round(longest * min(random.uniform(0.1, 1.05) ** 1.5, 1)), 3)
    spacing = int(np.ceil(year * random.uniform(*SPACING_YEARS)))
    items = round(_log_uniform(*ITEMS, random))
    last = past + spacing * EPISODE_REVIEWS
    made = synthetic.portfolio(items, last + round(1.3 * year), year, random)
    category = made.category.astype(str).astype(object)
    panel = _panel(made.demand[:, :past], category, made.whole, period)
    factors = season_factors(panel, fit_seasons(panel), made.demand.shape[1] - past)
    values = np.hstack([panel.values, made.demand[:, past:last]])
    history = History.of(values, factors, made.whole, period)

    usual = np.ceil(_log_uniform(year / 60, year * 0.8, random, (items, 1)))
    uncertain = (random.random((items, 1)) < 0.2) * random.random((items, 1))
    lengths = np.maximum(np.rint(usual * (1 + uncertain * [-0.5, 0, 0.5])), 1)
    rows, origins = np.meshgrid(np.arange(items), np.arange(past, last, spacing), indexing="ij")
    ends = origins + lengths[rows, random.integers(3, size=rows.shape)].astype(int)
    totals = running_total(made.demand)
    then, trend = (
        Past.of(history, rows.ravel(), origins.ravel()),
        CommonTrend.fit(history, category),
    )
    cover = Cover(lengths - 1, np.ones(items)).take(then.rows)
    reviews = review(then, cover, trend, trend.groups(category)[:, then.rows])
    before = totals[rows, origins]
    demand, until_next = totals[rows, ends] - before, totals[rows, origins + spacing] - before
    outcomes = Outcomes(demand, until_next, then.is_established.reshape(rows.shape))
    return TrainingSet.of(reviews, outcomes, np.ones(rows.size))


def _panel(demand: np.ndarray, category: np.ndarray, whole: np.ndarray, period: Period) -> Panel:
    """With the zeros before a late launch left out, and the outliers cut."""
    sold = demand > 0
    is_late = ~sold[:, : sold.shape[1] // 4].any(axis=1) & (sold.sum(axis=1) > 6)
    unlaunched = is_late[:, None] & ~np.logical_or.accumulate(sold, axis=1)
    values = without_outliers(np.where(unlaunched, np.nan, demand), periods_per_year(period))
    none, classes = np.full(len(values), "", object), demand_classes(values)
    return Panel(ANY_DAY, period, none, none, category, values, whole, classes, pd.DataFrame())


def _log_uniform(low: float, high: float, random: Generator, shape: tuple | None = None) -> Any:
    return np.exp(random.uniform(np.log(low), np.log(high), shape))


if __name__ == "__main__":
    save(fit_prior(synthetic_examples(PORTFOLIOS, np.random.default_rng(0)), SCHEDULE))

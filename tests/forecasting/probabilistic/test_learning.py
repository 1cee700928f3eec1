"""Each learned part earns its place: every test here fails if that part is switched off."""

from dataclasses import replace

import numpy as np
import pytest

from planning.distributions.cover import Cover
from planning.distributions.quantiles import quantile
from planning.forecasting.probabilistic import pooled, pretraining, prior, quantile_loss
from planning.forecasting.probabilistic.common_trend import CommonTrend
from planning.forecasting.probabilistic.features import Past, Reviews
from planning.forecasting.probabilistic.history import LONG, History
from planning.forecasting.probabilistic.network import Schedule
from planning.forecasting.probabilistic.pooled import QuantileNetworks


def history_of(values):
    factors = np.ones((len(values), values.shape[1] + 12))
    return History.of(values.astype(float), factors, np.ones(len(values), bool), "week")


def terms(values, lead=0):
    each = np.ones(len(values))
    return Cover(lead * each[:, None], each), np.full(len(values), "", object)


def tonight(networks, values, lead=0):
    rows = np.arange(len(values))
    past = Past.of(history_of(values), rows, np.full(len(rows), values.shape[1]))
    return pooled.tonight(networks, past, *terms(values, lead))


def untuned(values):
    trend = CommonTrend.fit(history_of(values), terms(values)[1])
    return QuantileNetworks(trend, prior.load_prior().weights)


@pytest.fixture(scope="module")
def examples():
    return pretraining.synthetic_examples(40, np.random.default_rng(7))


def predictions(outputs_of, examples):
    """The 90% quantiles and the outcomes of the known reviews, in their units."""
    known = examples.outcomes.known
    reviews = Reviews(*(part[known] for part in examples.reviews))
    outputs = outputs_of(reviews.features)
    quantiles = quantile_loss.quantiles(outputs, quantile_loss.moments(outputs, reviews), reviews)
    return quantile(quantiles, 0.9), np.minimum(examples.outcomes.demand[known], 30)


def relative_tick_loss(scaling, network, examples):
    """Over that of a network whose outputs are all 0."""

    def tick(outputs_of):
        level, demand = predictions(outputs_of, examples)
        return np.maximum(0.9 * (demand - level), 0.1 * (level - demand)).mean()

    learned = tick(lambda features: network.predict(scaling(features)))
    return learned / tick(lambda features: np.zeros((len(features), quantile_loss.OUTPUTS)))


def test_every_shipped_network_fits_the_features_of_today(examples):
    shipped = prior.load_prior()
    for network in shipped.networks(shipped.weights):
        assert relative_tick_loss(shipped.scaling, network, examples) < 0.85


def test_the_script_learns_a_prior_that_can_be_stored(examples, monkeypatch, tmp_path):
    monkeypatch.setattr(prior, "FILE", tmp_path / "prior.npz")
    monkeypatch.setattr(pretraining, "NETWORKS", 1)
    prior.save(pretraining.fit_prior(examples, Schedule(300, 0.002)))
    made = prior.load_prior.__wrapped__()
    assert relative_tick_loss(made.scaling, made.networks(made.weights)[0], examples) < 0.9


def test_fine_tuning_learns_a_habit_that_the_prior_never_saw():
    """Each item sells a lot every other week."""
    busy = (np.arange(81) + np.arange(600)[:, None]) % 2
    demand = np.random.default_rng(0).poisson(10 + 30 * busy)
    values, following = demand[:, :-1], 10 + 30 * busy[:, -1]
    tuned, blind = pooled.fit(history_of(values), *terms(values))
    before, half_way, after = (
        np.abs(tonight(each, values).expected - following).mean()
        for each in (untuned(values), blind, tuned)
    )
    assert after < 0.5 * before and half_way < 0.9 * before


def test_anchors_keep_a_season_that_the_other_items_never_showed(monkeypatch):
    values = np.random.default_rng(0).poisson(20, (300, 72))
    values[0] = np.where((np.arange(72) >= 21) & (np.arange(72) < 29), 200, 0)

    def drift():
        tuned, _ = pooled.fit(history_of(values), *terms(values, 8))
        points = (tonight(each, values, 8).quantiles[0, 11] for each in (tuned, untuned(values)))
        return abs(np.log(np.divide(*points)))

    anchored = drift()
    monkeypatch.setattr(pooled, "FINE_TUNING", replace(pooled.FINE_TUNING, anchor_weight=0))
    assert anchored < min(0.3, 0.5 * drift())


def test_a_slow_item_rises_with_the_others():
    random, week = np.random.default_rng(0), np.arange(100)
    own = random.poisson(0.3, (50, 100))

    def forecast(rise):
        values = np.vstack([own, random.poisson(np.where(week < 92, 1, rise), (300, 100))])
        return tonight(untuned(values), values).expected[:50].sum()

    assert forecast(2) > 1.1 * forecast(1)


def test_smoothing_gives_the_weighted_least_squares_line():
    values = np.random.default_rng(0).poisson(np.linspace(20, 60, 70))[None]
    past = Past.of(history_of(values), np.array([0]), np.array([70]))
    age = np.arange(70, 0, -1)
    slope, level = np.polyfit(-age * 7 / 365.25, values[0], 1, w=0.5 ** (age / 80))
    assert np.ravel(past.line(LONG)[:2]) == pytest.approx([level, slope], rel=1e-3)

"""The hand-derived gradients, against central differences of losses that are written out here."""

import numpy as np
import pytest

from planning.forecasting.probabilistic import quantile_loss as loss
from planning.forecasting.probabilistic.features import EXPERTS, Reviews
from planning.forecasting.probabilistic.network import Network, anchored

EPISODES, LENGTH = 6, 5


def differences(function, point, step=1e-6):
    slopes = np.zeros(point.size)
    for k in range(point.size):
        move = step * np.eye(1, point.size, k).reshape(point.shape)
        slopes[k] = (function(point + move) - function(point - move)) / (2 * step)
    return slopes.reshape(point.shape)


def tick_loss(level, demand, width):
    """Up to a constant, for demand spread evenly over `width`; and none of it below zero."""
    low = demand - width / 2
    over = np.clip(level - low, 0, width) ** 2 / (2 * width) + np.maximum(level - low - width, 0)
    return loss.LEVEL_WEIGHT * (np.where(low < 0, level, over) - loss.LEVELS * level)


def cost(outputs, reviews, outcomes, carry_over):
    """In stock units: order up to each quantile, review after review."""
    made = loss.moments(outputs, reviews)
    levels = loss.learned_quantiles(outputs, made, reviews).value * reviews.unit[:, None]
    demand, sold = (each.ravel() * reviews.unit for each in outcomes[:2])
    width = np.maximum(reviews.grain, loss.SMALLEST_GRAIN) * reviews.unit
    total = loss.MEAN_WEIGHT * (made.mean * reviews.unit - demand * np.log(made.mean)).sum()
    left = 0
    for now, level in enumerate(levels):
        position = np.maximum(level, left if now % LENGTH else 0)
        alone, carried = (tick_loss(each, demand[now], width[now]) for each in (level, position))
        total += ((1 - carry_over) * alone + carry_over * carried).sum()
        left = position - sold[now]
    return total


@pytest.mark.parametrize(("grain", "carry_over"), [(0.0, 0.0), (0.0, 0.85), (0.7, 0.0)])
def test_the_slope_of_the_loss_in_the_outputs(grain, carry_over):
    random, count = np.random.default_rng(0), EPISODES * LENGTH
    each = random.uniform(0.2, 2, (4, count))
    experts = random.gamma(2, 1, (count, EXPERTS))
    reviews = Reviews(None, experts, each[0], each[1] / 10, grain * each[2], None, each[3])
    demand = random.gamma(2, 1, (EPISODES, LENGTH)) * (random.random((EPISODES, LENGTH)) < 0.7)
    outcomes = loss.Outcomes(demand, demand / 3, np.ones(demand.shape, bool))
    outputs = random.normal(0, 0.6, (count, loss.OUTPUTS))

    slopes = loss.gradient(outputs, loss.moments(outputs, reviews), reviews, outcomes, carry_over)
    expected = differences(lambda moved: cost(moved, reviews, outcomes, carry_over), outputs)
    assert slopes * reviews.unit[:, None] == pytest.approx(expected, rel=1e-4, abs=1e-4)


def forward(network, inputs):
    *hidden, (matrix, bias) = network.layers()
    for weights, offsets in hidden:
        inputs = np.maximum(inputs @ weights + offsets, 0)
    return inputs @ matrix + bias


def test_backpropagation_with_an_anchor():
    random, widths = np.random.default_rng(0), np.array([4, 6, 5, 3])
    network = Network(widths, random.normal(size=83))
    inputs, anchor, wanted = random.normal(size=(7, 4)), np.ones((1, 4)), np.zeros((1, 3))
    batch, slopes = anchored(lambda: (inputs, np.cos), anchor, wanted, 0.25, random)()

    def total(weights):
        outputs = forward(Network(widths, weights), batch)
        return np.sin(outputs[:7]).sum() + 0.25 / 2 * np.square(outputs[7:]).sum()

    expected = differences(total, network.weights)
    assert network.gradient(batch, slopes) == pytest.approx(expected, rel=1e-4, abs=1e-4)
    assert network.predict(inputs) == pytest.approx(forward(network, inputs), abs=1e-4)

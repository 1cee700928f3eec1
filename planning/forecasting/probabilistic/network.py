"""A small network of rectified units, trained by Adam (Kingma and Ba, 2015) on any loss.

The loss here runs through a distribution's quantiles, which no library's estimator takes.
Training runs on one thread, and prediction treats each row alone, so neither depends on threads
or shards.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np
from threadpoolctl import ThreadpoolController

from planning.kernels import kernel

BLOCK = 256
"""Rows predicted together, few enough to stay in the processor's cache."""

ANCHORS_PER_BATCH = 96

Batch = tuple[np.ndarray, Callable[[np.ndarray], np.ndarray]]
"""Inputs `[row, input]`, and what turns their outputs into the loss's gradient."""


class Schedule(NamedTuple):
    """How to train. The learning rate rises for a twentieth of the steps, and later falls to 0."""

    steps: int
    learning_rate: float
    weight_decay: float = 0.0
    """Per unit of learning rate (Loshchilov and Hutter, 2019)."""


@dataclass(frozen=True)
class Network:
    """The width of each layer, inputs first, and each layer's weights and biases in a row."""

    widths: np.ndarray
    weights: np.ndarray

    @classmethod
    def blank(cls, widths: Sequence[int], random: np.random.Generator) -> Self:
        """Random hidden layers, and outputs of 0."""
        size = sum((fan_in + 1) * fan_out for fan_in, fan_out in pairwise(widths))
        blank = cls(np.array(widths, np.int64), np.zeros(size, np.float32))
        for matrix, _ in blank.layers()[:-1]:
            matrix[:] = random.normal(0, len(matrix) ** -0.5, matrix.shape)
        return blank

    def layers(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """Views of the weights as a matrix and a bias per layer."""
        layers, start = [], 0
        for fan_in, fan_out in pairwise(self.widths):
            block = self.weights[start : start + (fan_in + 1) * fan_out].reshape(-1, fan_out)
            layers.append((block[:-1], block[-1]))
            start += block.size
        return layers

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        """`[row, output]` for `inputs[row, input]`."""
        outputs = np.empty((len(inputs), self.widths[-1]), np.float32)
        _predict(self.widths, self.weights, np.ascontiguousarray(inputs, np.float32), outputs)
        return outputs

    def gradient(
        self, inputs: np.ndarray, of_loss: Callable[[np.ndarray], np.ndarray]
    ) -> np.ndarray:
        """The loss's slope in each weight, by backpropagation."""
        slopes = Network(self.widths, np.empty_like(self.weights))
        layers, signals = self.layers(), [inputs]
        for matrix, bias in layers[:-1]:
            signals.append(np.maximum(signals[-1] @ matrix + bias, 0))
        error = of_loss(signals[-1] @ layers[-1][0] + layers[-1][1])
        for depth, (matrix, bias) in reversed(list(enumerate(slopes.layers()))):
            matrix[:], bias[:] = signals[depth].T @ error, error.sum(axis=0)
            if depth:
                error = (error @ layers[depth][0].T) * (signals[depth] > 0)
        return slopes.weights


def anchored(
    next_batch: Callable[[], Batch],
    inputs: np.ndarray,
    outputs: np.ndarray,
    pull: float,
    random: np.random.Generator,
) -> Callable[[], Batch]:
    """Batches whose loss adds `pull` / 2 times the squared miss of `outputs` at some `inputs`.

    This regularises the function, and not the weights (Benjamin, Rolnick and Kording, 2019).
    """

    def with_anchors() -> Batch:
        (own, of_loss), picked = next_batch(), random.integers(len(inputs), size=ANCHORS_PER_BATCH)

        def slopes(made: np.ndarray) -> np.ndarray:
            misses = made[len(own) :] - outputs[picked]
            return np.vstack([of_loss(made[: len(own)]), float(pull) * misses])

        return np.vstack([own, inputs[picked]]), slopes

    return with_anchors


def train(start: Network, next_batch: Callable[[], Batch], schedule: Schedule) -> Network:
    """The network with its weights averaged over the last steps."""
    network, steps = Network(start.widths, start.weights.copy()), schedule.steps
    weights = network.weights
    momentum, energy, average = np.zeros((3, len(weights)), np.float32)
    with _threads().limit(limits=1, user_api="blas"):
        for step in range(1, steps + 1):
            gradient = network.gradient(*next_batch())
            momentum += 0.1 * (gradient - momentum)
            energy += 0.01 * (gradient * gradient - energy)
            rate = schedule.learning_rate * min(1, 20 * step / steps, 2.02 - 2 * step / steps)
            weights -= rate * schedule.weight_decay * weights
            weights -= rate * momentum / (np.sqrt(energy / (1 - 0.99**step)) + 1e-8)
            average += max(1 / step, min(8 / steps, 1)) * (weights - average)
    return Network(start.widths, average.copy())


@cache
def _threads() -> ThreadpoolController:
    return ThreadpoolController()


@kernel
def _predict(
    widths: np.ndarray, weights: np.ndarray, inputs: np.ndarray, outputs: np.ndarray
) -> None:
    """Plain loops, because a BLAS product may round a row by where it lies in the matrix."""
    signal = np.zeros((widths.max(), BLOCK), np.float32)
    result = np.zeros((widths.max(), BLOCK), np.float32)
    for first in range(0, len(inputs), BLOCK):
        rows = min(BLOCK, len(inputs) - first)
        for row in range(rows):
            for i in range(widths[0]):
                signal[i, row] = inputs[first + row, i]
        start = 0
        for depth in range(1, len(widths)):
            fan_in, fan_out = widths[depth - 1], widths[depth]
            floor = np.float32(0.0 if depth < len(widths) - 1 else -np.inf)
            for j in range(fan_out):
                total, bias = result[j], weights[start + fan_in * fan_out + j]
                for row in range(rows):
                    total[row] = bias
                for i in range(fan_in):
                    source, weight = signal[i], weights[start + i * fan_out + j]
                    for row in range(rows):
                        total[row] += weight * source[row]
                for row in range(rows):
                    total[row] = max(total[row], floor)
            start += (fan_in + 1) * fan_out
            signal, result = result, signal
        for row in range(rows):
            for j in range(widths[-1]):
                outputs[first + row, j] = signal[j, row]

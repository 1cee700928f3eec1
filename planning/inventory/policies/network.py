"""A small network of rectified units, trained by Adam (Kingma and Ba 2015) on any loss.

The loss here is a replay of stock, which no library's estimator takes. Training runs on one
thread, and prediction treats each row alone, so neither depends on threads or shards.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Self

import numpy as np
from numba import njit
from threadpoolctl import ThreadpoolController

LEARNING_RATE = 0.006
WARM_UP_STEPS = 20

BLOCK = 256
"""Rows predicted together, few enough to stay in the processor's cache."""

Batch = tuple[np.ndarray, Callable[[np.ndarray], np.ndarray]]
"""Inputs [rows, inputs], and what turns their outputs into the loss's gradient."""


@dataclass(frozen=True)
class Scaling:
    """Standardises features, and keeps them within the range that was learned from."""

    lowest: np.ndarray
    highest: np.ndarray
    centre: np.ndarray
    spread: np.ndarray

    @classmethod
    def of(cls, features: np.ndarray) -> Self:
        return cls(features.min(0), features.max(0), features.mean(0), features.std(0) + 0.05)

    def __call__(self, features: np.ndarray) -> np.ndarray:
        return (np.clip(features, self.lowest, self.highest) - self.centre) / self.spread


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
        for matrix, _ in _layers(blank.widths, blank.weights)[:-1]:
            matrix[:] = random.normal(0, len(matrix) ** -0.5, matrix.shape)
        return blank

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        """[rows, outputs] for `inputs` [rows, inputs]."""
        outputs = np.empty((len(inputs), self.widths[-1]), np.float32)
        _predict(self.widths, self.weights, np.ascontiguousarray(inputs, np.float32), outputs)
        return outputs


def train(start: Network, next_batch: Callable[[], Batch], steps: int, decay: float) -> Network:
    """The weights averaged over the last steps. `decay` pulls every output toward 0."""
    widths, weights = start.widths, start.weights.copy()
    gradient, momentum, energy, average = np.zeros((4, len(weights)), np.float32)
    layers, slopes = _layers(widths, weights), _layers(widths, gradient)
    with _threads().limit(limits=1, user_api="blas"):
        for step in range(1, steps + 1):
            _backpropagate(layers, slopes, *next_batch())
            momentum += 0.1 * (gradient - momentum)
            energy += 0.01 * (gradient * gradient - energy)
            rate = LEARNING_RATE * min(1, step / WARM_UP_STEPS, 2.02 - 2 * step / steps)
            weights *= 1 - rate * decay
            weights -= rate * momentum / (np.sqrt(energy / (1 - 0.99**step)) + 1e-8)
            average += max(1 / step, min(4 / steps, 1)) * (weights - average)
    return Network(widths, average.copy())


@cache
def _threads() -> ThreadpoolController:
    return ThreadpoolController()


def _layers(widths: np.ndarray, weights: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
    """Views of `weights` as a matrix and a bias per layer."""
    layers, start = [], 0
    for fan_in, fan_out in pairwise(widths):
        block = weights[start : start + (fan_in + 1) * fan_out].reshape(fan_in + 1, fan_out)
        layers.append((block[:-1], block[-1]))
        start += block.size
    return layers


def _backpropagate(
    layers: list[tuple[np.ndarray, np.ndarray]],
    slopes: list[tuple[np.ndarray, np.ndarray]],
    inputs: np.ndarray,
    loss_gradient: Callable[[np.ndarray], np.ndarray],
) -> None:
    signals = [inputs]
    for matrix, bias in layers[:-1]:
        signals.append(np.maximum(signals[-1] @ matrix + bias, 0))
    error = loss_gradient(signals[-1] @ layers[-1][0] + layers[-1][1])
    ones = np.ones(len(inputs), np.float32)
    for depth in reversed(range(len(layers))):
        np.matmul(signals[depth].T, error, out=slopes[depth][0])
        np.matmul(ones, error, out=slopes[depth][1])
        if depth:
            error = (error @ layers[depth][0].T) * (signals[depth] > 0)


@njit(cache=True)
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

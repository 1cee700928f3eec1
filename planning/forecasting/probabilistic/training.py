"""Past reviews with the demand that followed them, in batches for the quantile network."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.random import Generator

from planning.forecasting.probabilistic.features import Reviews
from planning.forecasting.probabilistic.network import Batch
from planning.forecasting.probabilistic.quantile_loss import Outcomes, gradient, in_units, moments


class Scaling(NamedTuple):
    """Standardises features, and keeps them within the range that was learned from."""

    lowest: np.ndarray
    highest: np.ndarray
    centre: np.ndarray
    spread: np.ndarray

    @classmethod
    def of(cls, features: np.ndarray) -> Self:
        sample = features[:: 1 + len(features) // 200_000]
        lowest, highest = np.quantile(sample, [0.0005, 0.9995], axis=0).astype(np.float32)
        return cls(lowest, highest, sample.mean(axis=0), sample.std(axis=0) + 0.05)

    def __call__(self, features: np.ndarray) -> np.ndarray:
        return (np.clip(features, self.lowest, self.highest) - self.centre) / self.spread


class Objective(NamedTuple):
    """What training minimises."""

    carry_over: float
    """How far a level answers for the later reviews at which its stock is still there."""
    usual_spread: float
    """A review whose predicted deviation passes so many units weighs less in proportion, so that
    a few wild items cannot throw the network. The weight does not depend on the outcome."""


class TrainingSet(NamedTuple):
    """Episodes of consecutive reviews. Every array is `[episode, review, ...]`."""

    reviews: Reviews
    outcomes: Outcomes
    weight: np.ndarray

    @classmethod
    def of(cls, reviews: Reviews, outcomes: Outcomes, weight: np.ndarray) -> Self:
        """From a row per review and `outcomes` in stock units. Episodes of no use are left out."""
        shape, known = outcomes.known.shape, outcomes.known
        unit = reviews.unit.reshape(shape)
        demand, until_next = ((each / unit).astype(np.float32) for each in outcomes[:2])
        stacked = Reviews(*(part.reshape(shape + part.shape[1:]) for part in in_units(reviews)))
        weight = (weight.reshape(shape) * known).astype(np.float32)
        return cls(stacked, Outcomes(demand, until_next, known), weight).take(
            np.flatnonzero(known.any(axis=1))
        )

    @classmethod
    def joined(cls, sets: Sequence[Self]) -> Self:
        reviews, outcomes, weight = zip(*sets, strict=True)
        return cls(
            Reviews(*map(np.concatenate, zip(*reviews, strict=True))),
            Outcomes(*map(np.concatenate, zip(*outcomes, strict=True))),
            np.concatenate(weight),
        )

    def take(self, episodes: np.ndarray) -> Self:
        return type(self)(
            Reviews(*(part.take(episodes, axis=0) for part in self.reviews)),
            Outcomes(*(part.take(episodes, axis=0) for part in self.outcomes)),
            self.weight.take(episodes, axis=0),
        )

    def only(self, known: np.ndarray) -> Self:
        """With no outcomes but the `known[episode, review]`."""
        rest = type(self)(self.reviews, self.outcomes._replace(known=known), self.weight * known)
        return rest.take(np.flatnonzero(known.any(axis=1)))

    def batches(
        self, scaling: Scaling, episodes: int, objective: Objective, random: Generator
    ) -> Callable[[], Batch]:
        """Each call draws so many `episodes` at random."""

        def next_batch() -> Batch:
            stacked, outcomes, weight = self.take(random.integers(len(self.weight), size=episodes))
            reviews = Reviews(*(part.reshape(-1, *part.shape[2:]) for part in stacked))

            def slopes(outputs: np.ndarray) -> np.ndarray:
                made = moments(outputs, reviews)
                share = weight.ravel() / np.sqrt(made.variance + objective.usual_spread**2)
                return share[:, None] * gradient(
                    outputs, made, reviews, outcomes, objective.carry_over
                )

            return scaling(reviews.features), slopes

        return next_batch

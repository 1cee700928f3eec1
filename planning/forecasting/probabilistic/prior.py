"""The quantile networks as they start each night. `pretraining` makes the file."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from planning.forecasting.probabilistic.network import Network
from planning.forecasting.probabilistic.training import Scaling

FILE = Path(__file__).with_name("prior.npz")


class Prior(NamedTuple):
    """Networks of one shape, a row of `weights` each, and the scaling of their features."""

    scaling: Scaling
    widths: np.ndarray
    weights: np.ndarray
    anchors: np.ndarray
    """Scaled features of synthetic reviews, at which fine-tuning keeps near the prior."""

    def networks(self, weights: np.ndarray) -> list[Network]:
        return [Network(self.widths, row) for row in weights]


@cache
def load_prior() -> Prior:
    with np.load(FILE, allow_pickle=False) as stored:
        anchors = stored["anchors"].astype(np.float32)
        return Prior(Scaling(*stored["scaling"]), stored["widths"], stored["weights"], anchors)


def save(prior: Prior) -> None:
    scaling, anchors = np.array(prior.scaling), prior.anchors.astype(np.float16)
    np.savez_compressed(
        FILE, scaling=scaling, widths=prior.widths, weights=prior.weights, anchors=anchors
    )

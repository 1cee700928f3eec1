"""The distribution of demand over an item's cover, held as a row of quantiles.

The distribution function runs straight from one quantile to the next. Demand in whole units is
held with each unit's chance spread over the half unit on either side of it, so that a few
quantiles can tell a 12% chance of any demand from a 19% one.
"""

import numpy as np
from scipy.special import ndtri

CHANCES = np.array(
    [0, 0.02, 0.1, 0.2, 0.35, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99, 0.997, 0.9995, 1]
)
"""The chance that demand is at most each quantile; closest where service targets lie."""

SCORES = ndtri(np.clip(CHANCES, 1e-5, 1 - 1e-5))
"""The same on the normal scale. A tail is cut where one cover in 100,000 would pass it."""


def quantile(quantiles: np.ndarray, chance: np.ndarray) -> np.ndarray:
    """Each row's demand that is not exceeded with its `chance`; exact for a normal."""
    place = np.interp(ndtri(chance), SCORES, np.arange(len(CHANCES)))
    below = np.minimum(place.astype(int), len(CHANCES) - 2)
    rows = np.arange(len(quantiles))
    low, high = quantiles[rows, below], quantiles[rows, below + 1]
    return low + (place - below) * (high - low)


def stockout_risk(quantiles: np.ndarray, position: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """The chance that demand over the cover exceeds each row's stock position."""
    reach = np.where(whole, np.floor(position) + 0.5, position)
    risk = (np.diff(CHANCES) * _share_above(quantiles, reach)).sum(axis=1)
    return np.where(position < 0, 1.0, np.minimum(risk, 1.0))


def expected_shortage(quantiles: np.ndarray, position: np.ndarray) -> np.ndarray:
    """The mean of max(demand − position, 0): the loss function of each row."""
    stock = np.maximum(position, 0.0)[:, None]
    excess = (np.maximum(quantiles[:, :-1], stock) + quantiles[:, 1:]) / 2 - stock
    shortage = (np.diff(CHANCES) * _share_above(quantiles, stock[:, 0]) * excess).sum(axis=1)
    return shortage + np.maximum(-position, 0.0)


def deviation(quantiles: np.ndarray) -> np.ndarray:
    """Each row's standard deviation."""
    middles = (quantiles[:, :-1] + quantiles[:, 1:]) / 2
    mean = (np.diff(CHANCES) * middles).sum(axis=1, keepdims=True)
    squares = (middles - mean) ** 2 + np.diff(quantiles, axis=1) ** 2 / 12
    return np.sqrt((np.diff(CHANCES) * squares).sum(axis=1))


def _share_above(quantiles: np.ndarray, level: np.ndarray) -> np.ndarray:
    """How much of each span between neighbouring quantiles lies above the row's level."""
    above = quantiles[:, 1:] - level[:, None]
    width = np.diff(quantiles, axis=1)
    return np.clip(np.divide(above, width, out=np.sign(above), where=width > 0), 0.0, 1.0)

"""What a stock position risks, given `quantiles[row, QUANTILE_LEVELS]` of the demand upon it."""

import numpy as np

from planning.distributions.quantiles import QUANTILE_LEVELS


def stockout_risk(quantiles: np.ndarray, position: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """`[row]` P(demand > position). Demand in `whole` units cannot use a fraction of one."""
    reach = np.where(whole, np.floor(position) + 0.5, position)
    risk = (np.diff(QUANTILE_LEVELS) * _share_above(quantiles, reach)).sum(axis=1)
    return np.where(position < 0, 1.0, np.minimum(risk, 1.0))


def expected_shortage(quantiles: np.ndarray, position: np.ndarray) -> np.ndarray:
    """`[row]` the first-order loss function E[max(demand − position, 0)], in stock units."""
    stock = np.maximum(position, 0.0)[:, None]
    excess = (np.maximum(quantiles[:, :-1], stock) + quantiles[:, 1:]) / 2 - stock
    shares = np.diff(QUANTILE_LEVELS) * _share_above(quantiles, stock[:, 0])
    return (shares * excess).sum(axis=1) + np.maximum(-position, 0.0)


def _share_above(quantiles: np.ndarray, level: np.ndarray) -> np.ndarray:
    """How much of each span between neighbouring quantiles lies above the row's level."""
    above = quantiles[:, 1:] - level[:, None]
    width = np.diff(quantiles, axis=1)
    return np.clip(np.divide(above, width, out=np.sign(above), where=width > 0), 0.0, 1.0)

"""The rise and fall that all items share, seasons aside. A slow item cannot see it by itself."""

import numpy as np

from planning.forecasting.probabilistic.history import MEDIUM, History

CALM = 20.0
"""The trend is taken to be 1 on the word of so many demands."""


def fit_common_trend(history: History) -> np.ndarray:
    """[periods + 1] all items' smoothed demand over their own means, before each period.

    An item counts by its mean over its mean square, so each of its demands counts about once. A
    first sale is left out, since it is why the item's history begins there.
    """
    periods = np.arange(history.periods)
    demand = history.values / history.factors[:, : history.periods]
    seen = np.isfinite(demand) & (periods > history.first_sale[:, None])
    demand = np.where(seen, demand, 0.0)
    total = demand.sum(axis=1, keepdims=True)
    weight = total / (np.square(demand).sum(axis=1, keepdims=True) + 1e-12)
    usual = seen * total / np.maximum(seen.sum(axis=1, keepdims=True), 1)
    age = np.arange(history.periods + 1)[:, None] - periods
    memory = (age > 0) * 0.5 ** (np.maximum(age - 1, 0) / history.half_lives[MEDIUM])
    found, expected = ((memory * (weight * each).sum(axis=0)).sum(1) for each in (demand, usual))
    return (found + CALM) / (expected + CALM)

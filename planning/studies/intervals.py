"""How sure a saving is."""

import numpy as np

RESAMPLES = 1000


def saving(ours: np.ndarray, theirs: np.ndarray) -> tuple[float, float, float]:
    """1 − Σ ours / Σ theirs, and its 95% interval from resampling the subjects in pairs.

    The interval says how much the saving owes to which subjects were replayed, not to which
    months. One subject gives none.
    """
    if theirs.sum() <= 0:
        return np.nan, np.nan, np.nan
    estimate = 1 - ours.sum() / theirs.sum()
    if len(ours) < 2:
        return estimate, np.nan, np.nan
    draws = np.random.default_rng(0).integers(len(ours), size=(RESAMPLES, len(ours)))
    top, bottom = ours[draws].sum(axis=1), theirs[draws].sum(axis=1)
    low, high = np.quantile(1 - top[bottom > 0] / bottom[bottom > 0], [0.025, 0.975])
    return estimate, low, high

"""How sure a saving is."""

import numpy as np

from planning.text.phrases import percent

RESAMPLES = 1000
WORTH_CHANGING = 0.01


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


def advice(best: np.ndarray, present: np.ndarray, name: str) -> tuple[str, bool]:
    """Whether to leave the present setting `name`, in words and as a flag, from each one's costs.

    A change is advised only if it is worth making, with 95% confidence.
    """
    saved, low, high = saving(best, present)
    if not low > WORTH_CHANGING:
        margin = f"{percent(WORTH_CHANGING)} cheaper than the present `{name}`"
        return f"It is not surely {margin}: keep that.", False
    interval = f"{percent(low)} to {percent(high)}"
    return f"It saves {percent(saved)} ({interval}) on the present `{name}`.", True

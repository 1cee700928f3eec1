"""Croston's method and its heirs, which smooth the size of demands apart from their timing.

The first interval runs from the first period observed. A negative value counts as no demand.
With no demand at all there is nothing to smooth, and the fallback serves.
"""

import numpy as np

from planning.forecasting.models import recursions
from planning.forecasting.models.interface import Options, Predict, flat


def _predictor(method: int) -> Predict:
    def predict(
        values: np.ndarray, origins: np.ndarray, horizon: int, options: Options
    ) -> np.ndarray:
        return flat(recursions.fixed_levels(method, values, options.weight), origins)

    return predict


croston = _predictor(recursions.CROSTON)
"""Smoothed size over smoothed interval, both updated only at a demand (Croston, 1972)."""

sba = _predictor(recursions.SBA)
"""Croston times 1 − α/2, which takes out most of its bias (Syntetos and Boylan, 2005)."""

sbj = _predictor(recursions.SBJ)
"""Croston times 1 − α/(2 − α), for Poisson arrivals (Shale, Boylan and Johnston, 2006)."""

tsb = _predictor(recursions.TSB)
"""Smoothed size times the chance of a demand, which is updated every period and so fades when
an item stops selling (Teunter, Syntetos and Babai, 2011)."""

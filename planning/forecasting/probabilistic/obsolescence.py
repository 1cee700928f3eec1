"""Items whose demand has ended."""

import numpy as np

from planning.series.panel import Panel
from planning.series.periods import periods_per_year

DORMANT = "dormant"

SIGNIFICANCE = 0.001
"""An item is dormant after a year with no demand, if so long a wait had less than this chance."""


def is_dormant(panel: Panel) -> np.ndarray:
    """After k demands in n periods, a wait of g more has the chance (n / (n + g))^(k − ½)."""
    sold, seen = panel.values > 0, np.isfinite(panel.values)
    since_first = np.logical_or.accumulate(sold, axis=1)
    until_last = np.logical_or.accumulate(sold[:, ::-1], axis=1)[:, ::-1]
    active = (seen & since_first & until_last).sum(axis=1) + 1
    silent = (seen & ~until_last).sum(axis=1)
    unlikely = (active / (active + silent)) ** (sold.sum(axis=1) - 0.5) < SIGNIFICANCE
    return unlikely & (silent >= int(periods_per_year(panel.period)))

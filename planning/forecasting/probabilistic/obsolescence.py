"""Items whose demand has ended."""

import numpy as np

from planning.forecasting.probabilistic.interface import Forecast
from planning.series.observation import chance_of_wait
from planning.series.panel import Panel
from planning.series.periods import periods_per_year

DORMANT = "dormant"

SIGNIFICANCE = 0.001
"""An item is dormant after a year with no demand, if so long a wait had less than this chance."""


def without_dormant(forecast: Forecast, panel: Panel) -> Forecast:
    """`forecast` with no demand for the dormant rows, whose method then says so."""
    sold, seen = panel.values > 0, np.isfinite(panel.values)
    since_first = np.logical_or.accumulate(sold, axis=1)
    until_last = np.logical_or.accumulate(sold[:, ::-1], axis=1)[:, ::-1]
    active = (seen & since_first & until_last).sum(axis=1) + 1
    silent = (seen & ~until_last).sum(axis=1)
    dormant = chance_of_wait(sold.sum(axis=1), active, silent) < SIGNIFICANCE
    dormant &= silent >= int(periods_per_year(panel.period))
    method = np.where(dormant, DORMANT, forecast.method)
    return Forecast(forecast.demand.scaled(1.0 * ~dormant), forecast.model, method)

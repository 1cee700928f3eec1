"""Cold start: a young item is drawn toward the typical demand of its category.

That fades within weeks, since items of one category differ too much for more.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.forecasting.metrics import observed_mean
from planning.series.panel import YOUNG_DAYS, Panel
from planning.series.periods import PERIOD_DAYS

RATE_DAYS = 365
"""Established items are judged by their mean over this many of the latest days."""


@dataclass(frozen=True)
class CategoryRates:
    """The median demand per period of each category's established items that still sell."""

    categories: np.ndarray
    rate: np.ndarray


def fit_category_rates(panel: Panel, values: np.ndarray) -> CategoryRates:
    """`values` are the panel's, without their seasons."""
    rate = observed_mean(values[:, -round(RATE_DAYS / PERIOD_DAYS[panel.period]) :])
    established = (rate > 0) & (_own_share(panel) == 1) & (panel.category != "")
    medians = pd.Series(rate[established]).groupby(panel.category[established]).median()
    return CategoryRates(medians.index.to_numpy().astype(str), medians.to_numpy())


def borrow(panel: Panel, mean: np.ndarray, rates: CategoryRates) -> tuple[np.ndarray, np.ndarray]:
    """`mean[row, step]` drawn toward the category's rate, and which rows were.

    Once an item has sold, the two are averaged on a log scale, on which a category of much
    larger items cannot swamp it. It then has at least half the say, and k / (k + 1) of it after
    sales that are worth k independent demands.
    """
    place = pd.Index(rates.categories, dtype=object).get_indexer(panel.category)
    own = _own_share(panel)
    sold = mean[:, 0] > 0
    new = np.isnan(panel.values[:, 0]) & (own < 1) & (place >= 0)
    rate, share, mean = rates.rate[place[new], None], own[new, None], mean.copy()
    say = (1 + share) / 2
    if panel.dispersion is not None:
        demands = np.nansum(panel.values[new], axis=1) / panel.dispersion[new]
        say = np.fmax(say, (demands / (demands + 1))[:, None])
    mean[new] = np.where(sold[new, None], mean[new] ** say * rate ** (1 - say), (1 - share) * rate)
    return mean, new


def _own_share(panel: Panel) -> np.ndarray:
    days = (~np.isnan(panel.values)).sum(axis=1) * PERIOD_DAYS[panel.period]
    return np.minimum(days / YOUNG_DAYS, 1.0)

"""Planned tank deliveries as demand at the location that supplies them."""

import numpy as np
import pandas as pd

from planning.purchasing.position import KEY
from planning.purchasing.rows import days_after, locate, total
from planning.series.panel import Panel


def unforecast_deliveries(
    items: pd.DataFrame, panel: Panel, deliveries: pd.DataFrame, expected_demand: np.ndarray
) -> np.ndarray:
    """What the deliveries planned over each row's cover add to its forecast.

    Past deliveries were sales too, so the forecast already holds the tanks' share of past demand.
    Only what is planned beyond that share is added. Rows dated before `as_of` are the past ones.
    """
    if deliveries.empty:
        return np.zeros(len(items))
    row = locate(deliveries, items, KEY)
    day, quantity = days_after(deliveries["date"], panel.as_of), deliveries["quantity"].to_numpy()
    in_cover = (day >= 0) & (day < items["cover_days"].to_numpy()[row])
    planned = total(quantity * in_cover, row, len(items))
    return np.maximum(planned - _tank_share(panel, row, day, quantity) * expected_demand, 0)


def _tank_share(panel: Panel, row: np.ndarray, day: np.ndarray, quantity: np.ndarray) -> np.ndarray:
    """The share of the last year's demand that went into tanks."""
    starts = days_after(panel.edges()[:-1], panel.as_of)
    recent = starts >= -365
    sold = np.nansum(panel.values[:, recent], axis=1)
    delivered = total(quantity * ((day < 0) & (day >= starts[recent][0])), row, len(panel))
    return np.divide(delivered, sold, out=np.ones_like(sold), where=sold > delivered)

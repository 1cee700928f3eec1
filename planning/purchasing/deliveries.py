"""Planned tank deliveries as demand at the location that supplies them."""

import numpy as np
import pandas as pd

from planning.purchasing.position import KEY
from planning.purchasing.rows import ABSENT, days_after, locate, pick, total
from planning.series.panel import Panel
from planning.series.periods import DAYS_PER_YEAR, PERIOD_DAYS
from planning.tables.frames import Frames


def unforecast_deliveries(
    items: pd.DataFrame,
    panel: Panel,
    tables: Frames,
    deliveries: pd.DataFrame,
    expected_demand: np.ndarray,
) -> np.ndarray:
    """What the deliveries planned over each row's cover add to its forecast.

    Past deliveries were sales too, so the forecast already holds the tanks' share of past demand.
    Only what is planned beyond that share is added.
    """
    if deliveries.empty or items.empty:
        return np.zeros(len(items))
    row = locate(deliveries, items, KEY)
    in_cover = days_after(deliveries["date"], panel.as_of) < pick(items["cover_days"], row)
    planned = total(deliveries["quantity"] * in_cover, row, len(items))
    return np.maximum(planned - _tank_share(items, panel, tables) * expected_demand, 0)


def _tank_share(items: pd.DataFrame, panel: Panel, tables: Frames) -> np.ndarray:
    """The share of the last year's demand that went into tanks."""
    sites, visits = tables["sites"], tables["visits"]
    supplied_from = np.where(sites["direction"] == "delivery", locate(sites, items, KEY), ABSENT)
    row = pick(supplied_from, locate(visits, sites, ["site_id"]), ABSENT)
    year = min(panel.values.shape[1], round(DAYS_PER_YEAR / PERIOD_DAYS[panel.period]))
    is_recent = days_after(visits["date"], panel.edges()[-1 - year]) >= 0
    moved = visits["quantity"].where(visits["status"] != "booked").fillna(0.0)
    delivered = total(moved * is_recent, row, len(items))
    sold = np.nansum(panel.values[:, -year:], axis=1)
    return np.divide(delivered, sold, out=np.ones_like(sold), where=sold > delivered)

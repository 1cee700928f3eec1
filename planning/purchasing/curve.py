"""The service curve: each shard adds up its own rows, and the shards are added in turn."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from planning.inventory.frontiers import Choices
from planning.settings.purchasing import PurchasingSettings

PARTS = 1000
"""Each row is rounded to a thousandth, so that the sums are the same in any order."""


def curve_parts(
    levels: np.ndarray, chosen: Sequence[Choices], items: pd.DataFrame, settings: PurchasingSettings
) -> pd.DataFrame:
    """Sums in `PARTS` by level, over the rows of `chosen` that are in the index of `items`."""
    stock = np.array([each.stock[items.index] for each in chosen]) * items["valued_at"].to_numpy()
    orders = np.array([each.orders[items.index] for each in chosen])
    cost = settings.holding_rate * stock + orders * items["line_cost"].to_numpy()
    figures = {"stock_value": stock, "yearly_cost": cost, "yearly_orders": orders}
    sums = {name: np.rint(PARTS * each).sum(axis=1) for name, each in figures.items()}
    return pd.DataFrame({"service_level": levels, **sums})


def service_curve(parts: Iterable[pd.DataFrame], target: float) -> pd.DataFrame:
    """The `service_curve` table, from the `curve_parts` of all shards; empty if nothing sells."""
    curve = (pd.concat(parts).groupby("service_level").sum() / PARTS).round(2).reset_index()
    curve["is_target"] = curve["service_level"] == target
    return curve if curve["stock_value"].any() else curve[:0]

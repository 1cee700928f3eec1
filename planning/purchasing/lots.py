"""Order cost against holding cost.

Alone, an item would be ordered every T = √(2K / (h·p·D)) years: the economic order quantity for
order cost K, holding rate h, price p and yearly demand D. But the m lines of one order share K,
which shortens each cycle to T/√m. With a chance to order every R years, the lines expected on
an order are m = R·Σ√m/T over the supplier's items, so √m = R·Σ1/T.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planning.purchasing.rows import pick, total
from planning.series.periods import DAYS_PER_YEAR
from planning.settings import Settings

LONGEST_CYCLE_YEARS = 1.0
"""No forecast is good enough to buy further ahead."""


@dataclass(frozen=True)
class Baskets:
    """The number of lines expected on an order, for each supplier that has an order cost."""

    supplier_id: np.ndarray
    lines: np.ndarray


def fit_baskets(
    items: pd.DataFrame, daily_demand: np.ndarray, sampled_share: float, settings: Settings
) -> Baskets:
    chance = _orders_a_year(items, daily_demand, settings) * items["review_days"] / DAYS_PER_YEAR
    supplier_of, suppliers = pd.factorize(items["supplier_id"].where(chance > 0), sort=True)
    root = total(chance, supplier_of, len(suppliers)) / sampled_share
    every_item = total(chance > 0, supplier_of, len(suppliers)) / sampled_share
    return Baskets(np.asarray(suppliers, str), np.clip(root**2, 1, every_item))


def lot_sizes(
    items: pd.DataFrame, daily_demand: np.ndarray, baskets: Baskets, settings: Settings
) -> np.ndarray:
    """Each row's economic order quantity; 0 where the order cost or the price is unknown."""
    frequency = _orders_a_year(items, daily_demand, settings) * np.sqrt(_lines(items, baskets))
    lot = daily_demand * DAYS_PER_YEAR / np.maximum(frequency, 1 / LONGEST_CYCLE_YEARS)
    return np.where(frequency > 0, lot, 0.0)


def line_costs(items: pd.DataFrame, baskets: Baskets) -> np.ndarray:
    """Each row's share of the cost of an order."""
    return items["order_cost"].to_numpy() / _lines(items, baskets)


def _lines(items: pd.DataFrame, baskets: Baskets) -> np.ndarray:
    return pick(baskets.lines, pd.Index(baskets.supplier_id).get_indexer(items["supplier_id"]), 1)


def _orders_a_year(items: pd.DataFrame, daily_demand: np.ndarray, settings: Settings) -> np.ndarray:
    spend = np.nan_to_num(items["price"].to_numpy()) * daily_demand * DAYS_PER_YEAR
    cost = items["order_cost"].to_numpy()
    holding = settings.purchasing.holding_rate * spend
    return np.sqrt(np.divide(holding, 2 * cost, out=np.zeros_like(spend), where=cost > 0))

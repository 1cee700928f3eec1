"""What an ordering rule is given besides the distribution of demand, and what it answers."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np


@dataclass(frozen=True)
class PolicyInputs:
    """Each row's target, terms of supply and stock on one morning. Quantities are stock units."""

    service_level: np.ndarray
    lot_size: np.ndarray
    """The economic order quantity; 0 where ordering costs nothing."""
    min_order: np.ndarray
    """The least that the supplier sells at once; 0 where there is no such rule."""
    on_hand: np.ndarray
    """Less backorders."""
    arrivals: np.ndarray
    """`[row, period]` open orders by the coming period in which they are due; any width."""
    fill_rate: bool = False
    """Whether the target is a fill rate, and not a cycle service."""
    lost_sales: bool = False


class Levels(NamedTuple):
    """`[row]` an order is due when the position is below s, and lifts it to at least S."""

    reorder_point: np.ndarray
    order_up_to: np.ndarray

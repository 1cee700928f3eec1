"""The inventory simulator that fitting, selection, learning and backtests share.

In each period, in this order: the position is reviewed and an order perhaps placed; orders that
are due arrive (one placed in period t with lead time L arrives in t + L); demand draws on stock.
Any number of orders may be open, and a later one may overtake an earlier one.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from planning.kernels import kernel

CLOSING, MISSED, ORDERED, ARRIVED = range(4)
"""The rows of a trace."""
TRACE_ROWS = 4

TOLERANCE = 1e-9
"""Differences smaller than this are rounding, not stock."""


@kernel
def serve(available: float, demand: float, lost: bool) -> tuple[float, float]:
    """One period's closing net stock, and its demand that was not served at once.

    Takes numbers or arrays, so that a backtest can step all its items together.
    """
    missed = np.maximum(demand - np.maximum(available, 0.0), 0.0)
    return available - demand + lost * missed, missed


@kernel
def simulate_item(
    demand: np.ndarray,
    reorder_point: np.ndarray,
    order_up_to: np.ndarray,
    lead: np.ndarray,
    multiple: float,
    opening: float,
    lost: bool,
    trace: np.ndarray,
) -> None:
    """Fill `trace` [TRACE_ROWS, periods] for one item; other kernels may call this.

    The first four arguments have a value per period. A position below the reorder point is lifted
    to at least `order_up_to`, in multiples of `multiple` unless that is 0: equal levels with a
    multiple Q are the (s, Q) policy. A NaN reorder point means no review, a NaN demand none.
    """
    trace[ARRIVED] = 0.0
    net, on_order = opening, 0.0
    for t in range(len(demand)):
        order = 0.0
        if net + on_order < reorder_point[t] - TOLERANCE:
            order = max(order_up_to[t], reorder_point[t]) - net - on_order
            if multiple > 0:
                order = multiple * np.ceil(order / multiple - TOLERANCE)
            if t + lead[t] < len(demand):
                trace[ARRIVED, t + lead[t]] += order
        on_order += order - trace[ARRIVED, t]
        wanted = 0.0 if np.isnan(demand[t]) else demand[t]
        net, missed = serve(net + trace[ARRIVED, t], wanted, lost)
        trace[CLOSING, t], trace[MISSED, t], trace[ORDERED, t] = net, missed, order


@dataclass(frozen=True)
class Replay:
    """What happened, per item and period. `closing` is negative while demand waits."""

    demand: np.ndarray
    closing: np.ndarray
    missed: np.ndarray
    ordered: np.ndarray

    @property
    def held(self) -> np.ndarray:
        """Stock on hand at the end of the period."""
        return np.maximum(self.closing, 0.0)

    @property
    def short(self) -> np.ndarray:
        """Units owed at the end of the period, or lost during it."""
        return np.maximum(-self.closing, self.missed)

    @property
    def served(self) -> np.ndarray:
        """Whether the period ended with no shortage: its mean is the cycle service."""
        return self.short < TOLERANCE

    def cost(self, service_level: ArrayLike) -> np.ndarray:
        """Stock held and short, priced so that each item's target p is its cheapest service.

        ((1 − p) held + p short) / √(p (1 − p)); the divisor lets different targets count alike.
        """
        target = np.reshape(service_level, (-1, 1))
        return ((1 - target) * self.held + target * self.short) / np.sqrt(target * (1 - target))


def simulate(
    demand: np.ndarray,
    reorder_point: ArrayLike,
    order_up_to: ArrayLike,
    lead: ArrayLike,
    *,
    multiple: ArrayLike = 0.0,
    opening: ArrayLike = 0.0,
    lost: bool = False,
) -> Replay:
    """Run `simulate_item` on each row of `demand` [items, periods].

    The levels and `lead` broadcast against `demand`; `multiple` and `opening` are per item.
    """
    items, periods = demand.shape
    traces = np.empty((items, TRACE_ROWS, periods))
    _simulate_items(
        _spread(demand, demand.shape),
        _spread(reorder_point, demand.shape),
        _spread(order_up_to, demand.shape),
        _spread(lead, demand.shape).astype(np.int64),
        _spread(multiple, (items,)),
        _spread(opening, (items,)),
        lost,
        traces,
    )
    return Replay(np.nan_to_num(demand), traces[:, CLOSING], traces[:, MISSED], traces[:, ORDERED])


def _spread(values: ArrayLike, shape: tuple[int, ...]) -> np.ndarray:
    """A writable, contiguous copy, so that the kernel is compiled for one layout only."""
    return np.array(np.broadcast_to(values, shape), dtype=np.float64, order="C")


@kernel
def _simulate_items(
    demand: np.ndarray,
    reorder_point: np.ndarray,
    order_up_to: np.ndarray,
    lead: np.ndarray,
    multiple: np.ndarray,
    opening: np.ndarray,
    lost: bool,
    traces: np.ndarray,
) -> None:
    for i in range(len(demand)):
        simulate_item(
            demand[i],
            reorder_point[i],
            order_up_to[i],
            lead[i],
            multiple[i],
            opening[i],
            lost,
            traces[i],
        )

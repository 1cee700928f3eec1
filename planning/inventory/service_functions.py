"""The service that each stock position gives, under each measure of service.

Every measure asks whether the position after a review reaches some random amount:

    cycle            the demand over the cover
    fill_rate        the demand up to a unit drawn at random
    line_fill_rate   the demand over the lead time, and then up to and including a line
"""

from typing import NamedTuple

import numpy as np

from planning.distributions.quantiles import QUANTILE_LEVELS
from planning.kernels import kernel

POSITIONS = 40
"""A service function is tabled at so many positions, which are also the reorder points tried."""


class ServiceFunction(NamedTuple):
    """`[row, POSITIONS]` rising stock positions from 0, and the service that each would give."""

    positions: np.ndarray
    service: np.ndarray

    def quantiles(self) -> np.ndarray:
        """`[row, QUANTILE_LEVELS]` the position that gives each level of service."""
        above = (self.service[:, None, :] <= QUANTILE_LEVELS[:, None]).sum(axis=2)
        above = np.clip(above, 1, POSITIONS - 1)
        (start, end), (low, high) = (
            [np.take_along_axis(each, place, axis=1) for place in (above - 1, above)]
            for each in self
        )
        share = np.clip((QUANTILE_LEVELS - low) / np.maximum(high - low, 1e-12), 0, 1)
        return start + share * (end - start)


def service_function(
    quantiles: np.ndarray,
    step: np.ndarray,
    sizes: np.ndarray | None = None,
    chances: np.ndarray | None = None,
) -> ServiceFunction:
    """F(y) = P(D + Z ≤ y), in stock units, for independent D and Z.

    D has `quantiles[row, QUANTILE_LEVELS]`. Z takes the `sizes[row, k]` with `chances[row, k]`,
    and is 0 without them. Demand comes in multiples of `step[row]`, or in any amount if that is 0.
    """
    if sizes is None or chances is None:
        sizes, chances = np.zeros((len(step), 1)), np.ones((len(step), 1))
    table = np.zeros((2, len(step), POSITIONS))
    _tabulate(np.ascontiguousarray(quantiles), step, sizes, chances, table[0], table[1])
    return ServiceFunction(*table)


@kernel
def _tabulate(
    quantiles: np.ndarray,
    step: np.ndarray,
    sizes: np.ndarray,
    chances: np.ndarray,
    positions: np.ndarray,
    service: np.ndarray,
) -> None:
    last = len(QUANTILE_LEVELS) - 1
    for row in range(len(step)):
        demand, at = quantiles[row], positions[row]
        _place(demand, step[row], sizes[row], at)
        for k in range(sizes.shape[1]):
            if chances[row, k] == 0:
                continue
            span = 0
            for g in range(POSITIONS):
                left = at[g] - sizes[row, k]
                if left < -1e-9:
                    continue
                left += step[row] / 2 + 1e-9
                while span <= last and demand[span] <= left:
                    span += 1
                if span > last:
                    service[row, g] += chances[row, k]
                elif span > 0:
                    share = (left - demand[span - 1]) / (demand[span] - demand[span - 1])
                    low, high = QUANTILE_LEVELS[span - 1], QUANTILE_LEVELS[span]
                    service[row, g] += chances[row, k] * (low + share * (high - low))


@kernel
def _place(demand: np.ndarray, step: float, sizes: np.ndarray, positions: np.ndarray) -> None:
    """Positions a constant ratio apart, and at least a step. One near a size moves onto it."""
    smallest, largest = np.inf, 0.0
    for size in sizes:
        smallest, largest = min(smallest, size), max(largest, size)
    highest = max((demand[-2] + demand[-1]) / 2 + largest, step, 1e-6)
    positions[1] = max(demand[1] + smallest, step if step else highest / 100)
    if step:
        positions[1] = step * np.rint(positions[1] / step)
    for g in range(2, POSITIONS):
        before = positions[g - 1]
        at = before * max((highest / before) ** (1 / (POSITIONS - g)), 1.001)
        if step:
            at = max(step * np.rint(at / step), before + step)
        snapped = 0.0
        for size in sizes:
            if (before + at) / 2 < size <= at:
                snapped = max(snapped, size)
        positions[g] = snapped or at

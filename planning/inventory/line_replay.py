"""Run (s, S) levels over past demand line by line, and count what they would have missed."""

from typing import NamedTuple

import numpy as np

from planning.inventory.simulation import TOLERANCE
from planning.kernels import kernel
from planning.series.lines import DemandLines

GOLDEN_RATIO = 0.6180339887498949
"""Its multiples spread evenly over the unit interval."""

MEASURES = ("cycle", "fill_rate", "line_fill_rate")


class Hindsight(NamedTuple):
    """The rows of `DemandLines` that are replayed. Times are in periods."""

    rows: np.ndarray
    origins: np.ndarray
    """`[origin]` when each set of levels came into force. The replay starts at the first."""
    counts: np.ndarray
    """`[row, period]` what demand in each period counts for. The replay ends with the last."""
    leads: np.ndarray
    """`[row, k]` equally likely lead times, which the orders take in turn."""
    review: np.ndarray
    min_order: np.ndarray


def replay_lines(
    lines: DemandLines, past: Hindsight, low: np.ndarray, high: np.ndarray, measure: str, lost: bool
) -> tuple[np.ndarray, np.ndarray]:
    """`[row]` the lines, units or reviews that were short, and how many there were in all.

    `low` and `high` are s and S by `[row, origin]`. A row opens somewhere within its lot, as it
    would after many orders, and counts from one mean lead time on.
    """
    found = np.zeros((2, len(past.rows)))
    _replay(lines, past, low, high, MEASURES.index(measure), lost, found)
    return found[0], found[1]


@kernel
def _replay(
    lines: DemandLines,
    past: Hindsight,
    low: np.ndarray,
    high: np.ndarray,
    measure: int,
    lost: bool,
    found: np.ndarray,
) -> None:
    end = past.counts.shape[1]
    for i, row in enumerate(past.rows):
        review, start, leads = past.review[i], past.origins[0], past.leads[i]
        reviews = int(np.ceil((end - start) / review - TOLERANCE))
        due, quantity, placed, waiting = np.empty(reviews), np.empty(reviews), 0, 0
        counts_from = start + leads.sum() / len(leads) - TOLERANCE
        lot = max(high[i, 0], past.min_order[i] * (low[i, 0] > 0)) - low[i, 0]
        net = position = low[i, 0] + np.rint(lot * (i * GOLDEN_RATIO % 1))
        line, origin = lines.offsets[row], 0
        for turn in range(reviews):
            now, is_short = start + turn * review, False
            while origin + 1 < len(past.origins) and past.origins[origin + 1] <= now + TOLERANCE:
                origin += 1
            if position < low[i, origin] - TOLERANCE:
                quantity[placed] = max(high[i, origin] - position, past.min_order[i])
                due[placed] = now + leads[int((i + placed) * GOLDEN_RATIO % 1 * len(leads))]
                position, placed = position + quantity[placed], placed + 1
            while line < lines.offsets[row + 1] and lines.time[line] < now + review - TOLERANCE:
                time, wanted = lines.time[line], lines.quantity[line]
                line += 1
                if time < start:
                    continue
                for order in range(waiting, placed):
                    if due[order] <= time + TOLERANCE:
                        net, quantity[order] = net + quantity[order], 0.0
                        waiting += order == waiting
                missed = max(wanted - max(net, 0.0), 0.0)
                is_short |= missed > TOLERANCE
                net, position = net - wanted + lost * missed, position - wanted + lost * missed
                if measure and time >= counts_from:
                    weight = past.counts[i, int(time)] * (wanted if measure == 1 else 1.0)
                    found[0, i] += weight * (
                        missed / wanted if measure == 1 else missed > TOLERANCE
                    )
                    found[1, i] += weight
            if not measure and now >= counts_from:
                found[0, i] += past.counts[i, int(now)] * is_short
                found[1, i] += past.counts[i, int(now)]

import numpy as np
import pytest

from planning.inventory.line_replay import Hindsight, replay_lines
from planning.series.lines import DemandLines


@pytest.mark.parametrize(
    ("measure", "lost", "short", "wanted"),
    [
        ("line_fill_rate", False, 3, 4),
        ("line_fill_rate", True, 2, 4),
        ("fill_rate", False, 2 + 1 + 1, 13),
        ("fill_rate", True, 2 + 1, 13),
        ("cycle", False, 3, 4),
    ],
)
def test_a_replay_worked_by_hand(measure, lost, short, wanted):
    """At a level of 5, period 1 sells 3 and 4. What is then ordered comes in period 3."""
    time, quantity = np.array([1.1, 1.5, 2.5, 3.5]), np.array([3.0, 4, 1, 5])
    lines, one = DemandLines.of(np.zeros(4, int), time, quantity, 1), np.ones((1, 1))
    start = np.zeros(1, np.int64)
    past = Hindsight(start, start, np.ones((1, 5)), one, one[0], 0 * one[0])
    found = replay_lines(lines, past, 5 * one, 5 * one, measure, lost)
    assert np.ravel(found) == pytest.approx([short, wanted])

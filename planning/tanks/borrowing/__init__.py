"""Daily usage for sites with no sensor, borrowed from similar sites that have one.

After Ducharme (2021), chapter 4. The number of donors is bounded, so the cost is linear in the
size of the fleet.
"""

from planning.tanks.borrowing.loan import Borrowed, borrow

__all__ = ["Borrowed", "borrow"]

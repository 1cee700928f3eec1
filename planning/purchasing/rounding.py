"""Quantities that a supplier will sell, free of the noise of binary fractions."""

from fractions import Fraction
from math import gcd, lcm

import numpy as np

DECIMALS = 6
"""Quantities are exact to a millionth of a stock unit."""

_NOISE = 0.5 * 10.0**-DECIMALS
FINEST_STEP = 0.001
"""What a divisible item with no multiple is rounded to: a gram in a kilogram."""


def exact(quantity: np.ndarray) -> np.ndarray:
    """Make 0.1 + 0.2 equal 0.3. Adding zero turns −0 into 0."""
    return np.round(quantity, DECIMALS) + 0.0


def round_up(quantity: np.ndarray, step: np.ndarray) -> np.ndarray:
    return exact(np.ceil((quantity - _NOISE) / step) * step)


def round_down(quantity: np.ndarray, step: np.ndarray) -> np.ndarray:
    return exact(np.floor((quantity + _NOISE) / step) * step)


def legible_step(quantity: np.ndarray) -> np.ndarray:
    """The step that leaves four figures of an estimate, or else its whole units."""
    return 10.0 ** np.floor(np.log10(np.clip(quantity / 1000, FINEST_STEP, 1)))


def order_step(multiple: np.ndarray, pack: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """The least quantity that is both a multiple and a whole number of packs; either may be NaN.

    A pack of 1 is what an ERP holds when there is no pack, and is no rule.
    """
    multiple, pack = np.nan_to_num(multiple), np.where(pack == 1, 0, np.nan_to_num(pack))
    step = np.maximum(multiple, pack)
    both = np.minimum(multiple, pack) > _NOISE
    pairs, pair_of = np.unique(np.column_stack([multiple, pack])[both], axis=0, return_inverse=True)
    step[both] = np.array([_common_multiple(*pair) for pair in pairs])[pair_of]
    return np.where(step > 0, step, np.where(whole, 1.0, FINEST_STEP))


def _common_multiple(first: float, second: float) -> float:
    a, b = (Fraction(size).limit_denominator(10**DECIMALS) for size in (first, second))
    return lcm(a.numerator, b.numerator) / gcd(a.denominator, b.denominator)

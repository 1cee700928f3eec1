"""Figures as people write them."""

import math
import re

_UNCOUNTED = {"each", "dozen", "doz", "gal", "gross", "pcs"}


def amount(quantity: float) -> str:
    """`1,200`, `5.1` or `0.033`: at most three decimals, and none that are zero."""
    return f"{round(quantity, 3) + 0.0:,.3f}".rstrip("0").rstrip(".")


def roughly(quantity: float) -> str:
    """An estimate, to three figures or to the unit."""
    return amount(round(quantity, 0) if abs(quantity) >= 100 else float(f"{quantity:.3g}"))


def brief(quantity: float) -> str:
    """`250,000` or `2.5 M`: short enough for an axis."""
    for size, symbol in ((1e9, "bn"), (1e6, "M")):
        if quantity >= size:
            return f"{amount(quantity / size)} {symbol}"
    return amount(quantity)


def percent(share: float) -> str:
    return f"{amount(round(100 * share, 1))}%"


def whole_percent(share: float) -> str:
    """A risk, or a measured share: more figures would claim too much."""
    return f"{_half_up(100 * share, 0):z,.0f}%"


def money(value: float, currency: str, decimals: int = 0) -> str:
    """`EUR 1,200` or `$1,200`; the bare figure if `currency` is blank."""
    return f"{currency}{' ' * currency[-1:].isalpha()}{_half_up(value, decimals):,.{decimals}f}"


def _half_up(quantity: float, decimals: int) -> float:
    """As spreadsheets and browsers round, so that a figure reads the same in each."""
    if not math.isfinite(quantity):
        return quantity
    return (
        math.copysign(math.floor(abs(quantity) * 10**decimals + 0.5 + 1e-9), quantity)
        / 10**decimals
    )


def counted(quantity: float, unit: str) -> str:
    """`1 box` or `4 boxes`. Symbols and codes, such as `kg` or `BX10`, take no plural."""
    if quantity != 1 and re.fullmatch(r"[A-Z]?[a-z]{2,}", unit) and len(unit) > 2:
        unit = _plural(unit)
    return f"{amount(quantity)} {unit}"


def duration(days: float) -> str:
    """`12 days`, `5 months` or `110 years`: in the largest unit that keeps it clear."""
    if days < 100:
        return counted(round(days), "day")
    return (
        counted(round(days / 30.44), "month")
        if days < 730
        else counted(round(days / 365.25), "year")
    )


def _plural(noun: str) -> str:
    if noun.lower() in _UNCOUNTED or re.search(r"[^s]s$", noun):
        return noun
    if re.search(r"[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    return f"{noun}es" if noun.endswith(("s", "x", "ch", "sh")) else f"{noun}s"

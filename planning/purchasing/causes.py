"""What is known ahead of each item, in a buyer's words."""

from typing import Any

import numpy as np
import pandas as pd

from planning.purchasing.rows import each_row
from planning.text.phrases import amount, roughly

NOTABLE = 0.05
"""A cause is named if it moves the demand over the cover by this share."""

_WORDS = {
    "booked_demand": ("{} booked", ""),
    "promoted_demand": ("{} for a promotion", ""),
    "dip_demand": ("{} more after a promotion", "{} less after a promotion"),
    "overridden_demand": ("{} more by an override", "{} less by an override"),
    "closed_demand": ("", "{} less for closed days"),
    "unbooked_demand": ("", "{} less as little is booked"),
}
"""For a rise, and for a fall."""


def known_ahead(items: pd.DataFrame) -> np.ndarray:
    """For each of the planned `items`, such as `900 booked and 210 for a promotion`; or None."""
    least = np.maximum(NOTABLE * items["expected_demand"], 0.5 * items["whole_units"])
    is_notable = items[list(_WORDS)].abs().gt(least, axis=0)
    is_notable["unbooked_demand"] &= -items["unbooked_demand"] > items["expected_demand"] / 4
    shutdowns = items[["supplier_opens_on", "closed_supplier"]]
    rows = np.flatnonzero(is_notable.any(axis=1) | shutdowns.notna().any(axis=1))
    changes = items[[*_WORDS]].where(is_notable, 0.0)
    named = changes.mask(items["whole_units"], changes.round(), axis=0).join(shutdowns)
    texts = np.full(len(items), None)
    texts[rows] = [_listed(item) for item in each_row(named.iloc[rows])]
    return texts


def _listed(item: Any) -> str | None:
    parts = [
        words[change < 0].format((amount if name == "booked_demand" else roughly)(abs(change)))
        for name, words in _WORDS.items()
        if (change := getattr(item, name)) and words[change < 0]
    ]
    if pd.notna(opens := item.supplier_opens_on):
        parts.append(f"a supplier shutdown (reopens {opens.day} {opens:%b})")
    if pd.notna(item.closed_supplier):
        parts.append(f"the usual supplier {item.closed_supplier} closed")
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:]))) or None

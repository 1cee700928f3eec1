"""What a unit of each item is worth, with a stand-in where the data does not say."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from planning.purchasing.rows import alerts_about, pick
from planning.text.phrases import roughly

KIND = "no_cost"


def known_values(items: pd.DataFrame) -> np.ndarray:
    """`[row]` the item's cost, or else the price of its offer; NaN where neither is above 0."""
    cost, price = items["unit_value"].to_numpy(), items["price"].to_numpy()
    return np.where(cost > 0, cost, np.where(price > 0, price, np.nan))


@dataclass(frozen=True)
class StandIns:
    """The median value in each of `categories`, and `overall`, which is NaN if no item has one."""

    categories: np.ndarray
    medians: np.ndarray
    overall: float

    @classmethod
    def fit(cls, items: pd.DataFrame, category: np.ndarray) -> Self:
        values = pd.Series(known_values(items), category).dropna()
        medians = values.groupby(level=0).median().drop("", errors="ignore")
        return cls(np.asarray(medians.index, str), medians.to_numpy(float), float(values.median()))

    @property
    def has_costs(self) -> bool:
        return bool(np.isfinite(self.overall))

    def values(self, items: pd.DataFrame, category: np.ndarray) -> np.ndarray:
        """`[row]` the known value, or else its stand-in, which is 1 if no item has a value."""
        place = pd.Index(self.categories, dtype=object).get_indexer(category)
        stand_in = pick(self.medians, place, self.overall if self.has_costs else 1.0)
        known = known_values(items)
        return np.where(np.isnan(known), stand_in, known)

    def item_alerts(self, items: pd.DataFrame) -> pd.DataFrame:
        """One for each of the planned `items` that is bought on a stand-in `valued_at`."""
        is_bought = (items["buying"] == "active") & (items["pace"] > 0)
        rows = items[is_bought & np.isnan(known_values(items)) & self.has_costs]
        messages = [
            f"It has no cost or price, so {roughly(value)}, the usual cost, stands in. "
            "It gets at least the overall target, and no budget limits it."
            for value in rows["valued_at"]
        ]
        return alerts_about(rows, KIND, messages)

    def alerts(self) -> pd.DataFrame:
        """One about all items, if none has a value."""
        message = (
            "No item has a cost or price, so 1 stands in for each: the target is met with the "
            "fewest units, and the service curve counts units."
        )
        return pd.DataFrame({"kind": [] if self.has_costs else [KIND], "message": message})

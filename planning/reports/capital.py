"""The money in stock: today's, the service curve, and the surplus."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd

from planning.warehouse import PublishedPlan

SURPLUS_KINDS = {
    "dead": "Dead stock",
    "excess": "Excess stock",
    "expiring": "Stock that will expire",
    "cancel": "Orders to cancel",
    "defer": "Orders to put off",
}

LEFT, RIGHT, TOP, BOTTOM = 76, 620, 14, 262
"""The edges of the curve's plot, in the units of its drawing."""


@dataclass(frozen=True)
class Capital:
    """`stock_value` is what is on hand, at cost. `surplus` has the most valuable first."""

    stock_value: float
    curve: pd.DataFrame
    surplus: pd.DataFrame

    @classmethod
    def of(cls, plan: PublishedPlan, items: pd.DataFrame, suppliers: pd.DataFrame) -> Self:
        """`items` and `suppliers` are the plan's details, for their names."""
        surplus = plan.table("surplus").merge(items, how="left", on="item_id")
        names = suppliers.set_index("supplier_id")["name"]
        surplus["supplier_name"] = surplus["supplier_id"].map(names).astype("str")
        surplus = surplus.sort_values("value", ascending=False, kind="stable", ignore_index=True)
        return cls(plan.stock_value(), plan.table("service_curve"), surplus)

    @property
    def unwanted_orders(self) -> pd.DataFrame:
        return self.surplus[self.surplus["order_id"].notna()]

    @property
    def unwanted_stock(self) -> pd.DataFrame:
        return self.surplus[self.surplus["order_id"].isna()]

    @property
    def target(self) -> Any:
        """The curve's row for tonight's levels; None if there is no curve."""
        return next(self.curve[self.curve["is_target"].fillna(False)].itertuples(), None)

    @property
    def surplus_values(self) -> dict[str, float]:
        """The value of each kind of surplus that has any, by its name in words."""
        values = self.surplus.groupby("kind")["value"].sum()
        return {words: values[kind] for kind, words in SURPLUS_KINDS.items() if values.get(kind)}

    def drawing(self) -> dict[str, Any]:
        """Where the curve's points, its ticks and today's stock lie in the plot."""
        levels, values = self.curve["service_level"], self.curve["stock_value"]
        highest = max(values.max(), self.stock_value)
        magnitude = 10 ** np.floor(np.log10(highest / 5))
        step = next(k * magnitude for k in (1, 2, 5, 10) if 5 * k * magnitude >= highest)
        ticks = step * np.arange(np.ceil(highest / step) + 1)
        lowest = np.floor(levels.min() * 20 + 1e-9) / 20
        marks = np.arange(1, lowest - 1e-9, -0.05 if lowest >= 0.6 else -0.1)

        def x(level: Any) -> Any:
            return np.interp(level, [lowest, 1], [LEFT, RIGHT]).round(1)

        def y(value: Any) -> Any:
            return np.interp(value, [0, ticks[-1]], [BOTTOM, TOP]).round(1)

        return {
            "edges": (LEFT, RIGHT, BOTTOM),
            "points": list(self.curve.assign(x=x(levels), y=y(values)).itertuples()),
            "levels": list(zip(marks, x(marks), strict=True)),
            "values": list(zip(ticks, y(ticks), strict=True)),
            "today": y(self.stock_value),
        }
